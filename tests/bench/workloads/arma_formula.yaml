generator:
  _target_: datagen.Formula
  fields:
    data: 0.6 * lag(data, 1, 0) + 0.3 * lag(data, 2, 0) + normal(0, 1)
batch_size: 64
seq_len: 1024
