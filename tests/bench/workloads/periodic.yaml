generator:
  _target_: startorch.periodic.sequence.SineWave
  value:
    _target_: startorch.periodic.sequence.Repeat
    generator: { _target_: startorch.sequence.RandUniform, low: -1.0, high: 1.0 }
  phase:
    _target_: startorch.periodic.sequence.Repeat
    generator: { _target_: startorch.sequence.RandUniform, low: -1.0, high: 1.0 }
  amplitude:
    _target_: startorch.periodic.sequence.Repeat
    generator: { _target_: startorch.sequence.RandUniform, low: -1.0, high: 1.0 }
period: 24
batch_size: 64
seq_len: 1024
