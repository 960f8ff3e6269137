# Hourly web traffic: sessions by people and bots, with the page views and conversions they bring.
_target_: datagen.Formula
batch_size: 16
seq_len: 672
start: "2024-01-01"
freq: h
fields:
  _rhythm: (1 + 0.7 * cos(2 * pi * (hour - 15) / 24)) * (0.75 if weekday >= 5 else 1)
  _popularity: per_series(lognormal(4.5, 0.4)) * exp(cumsum(normal(0, 0.005)))
  _expected: _popularity * _rhythm
  # Counts this large are close to normal, which is quicker to draw than poisson(_expected).
  _people: int(max(round(normal(_expected, sqrt(_expected))), 0))
  _bots: randint(10, 20) * (8 if bernoulli(0.01) else 1) # Now and then a crawler comes by.
  sessions: _people + _bots
  pageviews: sessions + poisson(1.5 * _people)
  conversions: binomial(_people, 0.03)
