generator:
  _target_: startorch.sequence.Add
  sequences:
    - _target_: startorch.sequence.SineWave
      value: { _target_: startorch.sequence.Arange }
      frequency:
        _target_: startorch.sequence.Constant
        generator: { _target_: startorch.sequence.RandUniform, low: 0.01, high: 0.1 }
      phase:
        _target_: startorch.sequence.Constant
        generator: { _target_: startorch.sequence.RandUniform, low: -3.0, high: 3.0 }
      amplitude:
        _target_: startorch.sequence.Constant
        generator: { _target_: startorch.sequence.RandUniform, low: 0.5, high: 2.0 }
    - { _target_: startorch.sequence.RandNormal, std: 0.1 }
batch_size: 64
seq_len: 1024
