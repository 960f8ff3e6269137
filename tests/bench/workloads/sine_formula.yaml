generator: >-
  per_series(uniform(0.5, 2.0))
  * sin(2 * pi * per_series(uniform(0.01, 0.1)) * t + per_series(uniform(-3.0, 3.0)))
  + normal(0, 0.1)
batch_size: 64
seq_len: 1024
