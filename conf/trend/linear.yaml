_target_: startorch.sequence.Linear
value: { _target_: startorch.sequence.Arange }
slope:
  _target_: startorch.sequence.Constant
  generator: { _target_: startorch.sequence.RandNormal, std: 0.02 }
intercept:
  _target_: startorch.sequence.Constant
  generator: { _target_: startorch.sequence.RandNormal }
