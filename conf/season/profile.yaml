# One random period for each row, repeated.
_target_: startorch.sequence.Periodic
period: { _target_: startorch.tensor.Full, value: "${period}" }
sequence: { _target_: startorch.sequence.RandUniform, low: -1.0, high: 1.0 }
