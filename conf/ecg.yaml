# An electrocardiogram (ECG) at 250 samples a second, in mV. Each heartbeat is five bumps, the P, Q,
# R, S and T waves, and the pulse varies with breathing.
_target_: datagen.Formula
batch_size: 8
seq_len: 2500
fields:
  _breath: sin(2 * pi * t / 1000 + per_series(uniform(0, 2 * pi)))
  _pulse: per_series(uniform(55, 90)) * (1 + 0.05 * _breath) # Beats a minute.
  # How far the beat has come, from -0.4 to 0.6. R peaks at 0.
  _x: (per_series(uniform(0, 1)) + cumsum(_pulse / 60 / 250)) % 1 - 0.4
  _p: 0.15 * exp(-((_x + 0.2) / 0.04) ** 2)
  _q: -0.15 * exp(-((_x + 0.035) / 0.014) ** 2)
  _r: 1.1 * exp(-(_x / 0.016) ** 2)
  _s: -0.25 * exp(-((_x - 0.035) / 0.014) ** 2)
  _t: 0.3 * exp(-((_x - 0.3) / 0.07) ** 2)
  ecg: _p + _q + _r + _s + _t + 0.04 * _breath + normal(0, 0.01)
