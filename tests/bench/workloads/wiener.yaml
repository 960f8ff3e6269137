generator: { _target_: startorch.sequence.RandWienerProcess }
batch_size: 64
seq_len: 1024
