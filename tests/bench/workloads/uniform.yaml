generator: { _target_: startorch.sequence.RandUniform, low: -1.0, high: 1.0 }
batch_size: 64
seq_len: 1024
