# Daily sales of shops of different sizes, with weekends, promotions and holidays.
_target_: datagen.Formula
batch_size: 200
seq_len: 730
start: "2024-01-01"
fields:
  _size: per_series(lognormal(3, 0.5))
  promo: bernoulli(0.1)
  holiday: { _target_: datagen.Holidays, country: US }
  sales: poisson(_size * (1.4 if weekday >= 5 else 1) * (1 + 0.8 * promo - 0.5 * holiday))
