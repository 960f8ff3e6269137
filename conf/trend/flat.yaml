_target_: startorch.sequence.Full
value: 0.0
