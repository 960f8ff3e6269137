# Readings of IoT temperature sensors, by the minute. Each is off by its own amount, drifts, gets
# noisier once its battery runs low, and drops out now and then.
_target_: datagen.Formula
batch_size: 16
seq_len: 2880
start: "2024-01-01"
freq: min
fields:
  _true: 20 + 2 * cos(2 * pi * (hour + minute / 60 - 15) / 24)
  _drift: per_series(normal(0, 0.5)) + 0.0002 * t
  _noise: 0.1 + 0.0003 * max(t - 2000, 0)
  reading:
    _target_: datagen.MissingGaps
    generator: normal(_true + _drift, _noise)
    probability: 0.002
