# Daily prices with stochastic volatility, by Heston's model: the variance returns to 0.04 a year,
# and tends to rise when the price falls.
_target_: datagen.Formula
batch_size: 16
seq_len: 1000
fields:
  _shock: normal(0, 1)
  # Milstein's step for a variance with a rate of return of 2 and a volatility of 0.3. It is a
  # square plus a constant, so it never falls below 0.
  _kick: 0.3 / 2 / sqrt(252) * _shock
  _inflow: (2 * 0.04 - 0.3 ** 2 / 4) / 252
  _before: lag(_after, 1, 0.2)
  _after: sqrt(((1 - 2 / 2 / 252) * _before + _kick) ** 2 + _inflow)
  _noise: normal(-0.7 * _shock, sqrt(0.51)) / sqrt(252)
  price: 100 * exp(cumsum(0.05 / 252 + _before * (_noise - _before / (2 * 252))))
  volatility: _after
