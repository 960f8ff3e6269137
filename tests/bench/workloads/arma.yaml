generator: { _target_: datagen.ARMA, ar: [0.6, 0.3] }
batch_size: 64
seq_len: 1024
