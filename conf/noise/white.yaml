_target_: startorch.sequence.RandNormal
std: 0.1
