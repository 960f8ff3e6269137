_target_: startorch.sequence.SineWave
value: { _target_: startorch.sequence.Arange }
frequency: { _target_: startorch.sequence.Full, value: "${hya.truediv:1,${period}}" }
phase:
  _target_: startorch.sequence.Constant
  generator: { _target_: startorch.sequence.RandUniform, low: -3.1416, high: 3.1416 }
amplitude: { _target_: startorch.sequence.Full, value: 1.0 }
