# Prices whose returns have spells of high volatility: GARCH(1, 1).
_target_: datagen.Formula
batch_size: 16
seq_len: 1000
fields:
  _variance: 2e-6 + 0.08 * lag(returns, 1, 0) ** 2 + 0.9 * lag(_variance, 1, 1e-4)
  returns: normal(0, sqrt(_variance))
  price: 100 * exp(cumsum(returns))
