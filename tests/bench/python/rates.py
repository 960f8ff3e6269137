"""Prints the CPU nanoseconds that a Poisson count at a uniform rate takes startorch, on one thread."""

import statistics
import sys
import time

import torch
from startorch import sequence

ROWS = 128

torch.set_num_threads(1)
steps = int(sys.argv[1])
generator = sequence.Poisson(sequence.RandUniform(*map(float, sys.argv[2:])))
seconds = []
for _ in range(21):
    start = time.process_time()
    generator.generate(steps, ROWS)
    seconds.append(time.process_time() - start)
print(statistics.median(seconds) * 1e9 / (steps * ROWS))
