# A noisy wave with a period of 24 steps.
batch_size: 16
seq_len: 168
noise_std: 0.1

generator: sin(2 * pi * t / 24) + normal(0, ${noise_std})
