# Two interleaved half circles with their labels: examples, with no time axis.
batch_size: 500

generator:
  _target_: startorch.example.MoonsClassification
  noise_std: 0.08
