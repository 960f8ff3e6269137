# Daily prices with stochastic volatility, by Heston's model: the variance returns to 0.04 a year,
# and tends to rise when the price falls.
_target_: datagen.Formula
batch_size: 16
seq_len: 1000
fields:
  _shock: normal(0, 1)
  _kick: 0.3 / sqrt(252) * _shock
  _before: lag(_variance, 1, 0.04)
  _variance: abs(_before + 2 / 252 * (0.04 - _before) + sqrt(_before) * _kick)
  _return: (0.05 - _before / 2) / 252 + sqrt(_before / 252) * normal(-0.7 * _shock, sqrt(0.51))
  price: 100 * exp(cumsum(_return))
  volatility: sqrt(_variance)
