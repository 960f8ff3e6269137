"""Reads a workload through the installed package, and keeps nothing."""

import sys

import datagen

config, batch_size, num_batches, threads = sys.argv[1], *map(int, sys.argv[2:])
for _ in datagen.batches(
    config, batch_size=batch_size, num_batches=num_batches, threads=threads
):
    pass
