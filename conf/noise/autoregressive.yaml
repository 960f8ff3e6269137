_target_: startorch.sequence.AutoRegressive
value: { _target_: startorch.sequence.Full, value: 0.0 }
coefficient: { _target_: startorch.sequence.RandUniform, low: 0.2, high: 0.45 }
noise: { _target_: startorch.sequence.RandNormal, std: 0.1 }
order: { _target_: startorch.tensor.Full, value: 2 }
max_abs_value: 100.0
