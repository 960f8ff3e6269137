generator: { _target_: startorch.sequence.RandNormal, mean: 0.0, std: 2.0 }
batch_size: 64
seq_len: 1024
