# Two days of patients' vital signs, by the minute. They dip at night, and move together in
# episodes of stress. The values look plausible, and are no clinical model.
_target_: datagen.Formula
batch_size: 16
seq_len: 2880
start: "2024-01-01"
freq: min
fields:
  _awake: cos(2 * pi * (hour + minute / 60 - 16) / 24)
  _stress: 0.95 * lag(_stress, 1, 0) + bernoulli(0.002)
  _drift: { _target_: datagen.RedNoise, correlation: 0.99 }
  heart_rate: per_series(normal(70, 6)) + 6 * _awake + 22 * _stress + normal(2 * _drift, 2)
  systolic: per_series(normal(118, 7)) + 7 * _awake + 15 * _stress + normal(2 * _drift, 3)
  respiration: per_series(normal(15, 1)) + _awake + 5 * _stress + normal(0, 0.7)
  spo2: min(normal(98 - 2 * _stress, 0.5), 100)
  temperature: normal(36.7 + 0.3 * _awake + 0.05 * _drift, 0.03)
