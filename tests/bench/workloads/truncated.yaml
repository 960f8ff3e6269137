generator: { _target_: startorch.sequence.RandTruncNormal, min_value: -1.0, max_value: 2.0 }
batch_size: 64
seq_len: 1024
