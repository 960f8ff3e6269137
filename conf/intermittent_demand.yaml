# Intermittent demand for spare parts: most days have no order, and an order is of a few units.
_target_: datagen.Formula
batch_size: 100
seq_len: 365
start: "2024-01-01"
fields:
  _chance: per_series(uniform(0.05, 0.35)) # Of an order on a day.
  demand: bernoulli(_chance) * ceil(lognormal(1.3, 0.5))
