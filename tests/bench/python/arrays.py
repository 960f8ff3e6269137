"""Prints the CPU nanoseconds of a value of each named workload in float32 numpy, as JSON."""

import json
import sys
import time

import numpy as np

STEPS = 1024
TIMES = np.arange(STEPS, dtype=np.float32)
rng = np.random.default_rng(0)


def between(low, high, shape):
    values = rng.random(shape, np.float32)
    values *= high - low
    values += low
    return values


def noise(std, rows):
    values = rng.standard_normal((rows, STEPS), np.float32)
    values *= std
    return values


def wiener(rows):
    steps = noise(1.0, rows)
    steps[:, 0] = 0
    return np.cumsum(steps, axis=1, out=steps)


def sine(rows):
    wave = between(0.01, 0.1, (rows, 1)) * (2 * np.pi) * TIMES
    wave += between(-3.0, 3.0, (rows, 1))
    np.sin(wave, out=wave)
    wave *= between(0.5, 2.0, (rows, 1))
    wave += noise(0.1, rows)
    return wave


WORKLOADS = {
    "uniform": lambda rows: between(-1.0, 1.0, (rows, STEPS)),
    "normal": lambda rows: noise(2.0, rows),
    "wiener": wiener,
    "sine": sine,
}


def nanoseconds(make, rows):
    assert make(rows).dtype == np.float32
    began = time.process_time()
    values = 0
    while time.process_time() - began < 0.15:
        values += make(rows).size
    return (time.process_time() - began) * 1e9 / values


costs = [min(nanoseconds(WORKLOADS[name], rows) for rows in (16, 64, 256)) for name in sys.argv[1:]]
print(json.dumps(costs), file=sys.stderr)
