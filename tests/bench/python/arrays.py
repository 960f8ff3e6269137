"""Gives the CPU nanoseconds that a row of a workload takes in float32 numpy."""

from functools import partial

import numpy as np
from steady import nanoseconds, serve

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


def cost(seconds, name):
    """At the best of three batch sizes."""
    make = WORKLOADS[name]
    assert make(1).dtype == np.float32
    return min(nanoseconds(partial(make, rows), seconds / 3) / rows for rows in (16, 64, 256))


serve(cost)
