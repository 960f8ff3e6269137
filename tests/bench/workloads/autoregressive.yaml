generator:
  _target_: startorch.sequence.AutoRegressive
  value: { _target_: startorch.sequence.RandNormal }
  coefficient: { _target_: startorch.sequence.RandUniform, low: -0.3, high: 0.3 }
  noise: { _target_: startorch.sequence.RandNormal, std: 0.1 }
  order: { _target_: startorch.tensor.Full, value: 3 }
  max_abs_value: 100.0
batch_size: 64
seq_len: 1024
