# Trend + season + noise. Swap a part with trend=walk, season=profile or noise=autoregressive.
defaults:
  - trend: linear
  - season: sine
  - noise: white
  - _self_

batch_size: 16
seq_len: 168
period: 24

generator:
  _target_: startorch.sequence.Add
  sequences: ["${trend}", "${season}", "${noise}"]
