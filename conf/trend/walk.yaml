_target_: startorch.sequence.RandWienerProcess
step_size: 0.02
