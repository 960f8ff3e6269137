# Daily active users of apps: steady growth, busier weekends, and launches whose boost fades.
_target_: datagen.Formula
batch_size: 32
seq_len: 365
start: "2024-01-01"
fields:
  launch: bernoulli(0.02)
  _boost: 0.9 * lag(_boost, 1, 0) + 0.6 * launch
  _usual: exp(0.001 * t) * (1.2 if weekday >= 5 else 1)
  users: round(per_series(lognormal(9, 0.5)) * _usual * normal(1 + _boost, 0.04))
