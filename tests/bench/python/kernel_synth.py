"""Prints the CPU seconds that a KernelSynth series takes with numpy and a Cholesky factor."""
import sys
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

sys.path.append(str(Path(__file__).parents[2] / "peers"))
from gaussian import chronos_bank

# Most covariances are singular without this share of their greatest variance on the diagonal.
JITTER = 1e-8

length, count = map(int, sys.argv[1:])
grid = np.linspace(0, 1, length)[:, None]
bank = [kernel(grid) for kernel in chronos_bank(length)]
rng = np.random.default_rng(0)


def series():
    first, *others = rng.integers(len(bank), size=rng.integers(1, 6))
    covariance = bank[first].copy()
    for other in others:
        join = (np.add, np.multiply)[rng.integers(2)]
        join(covariance, bank[other], out=covariance)
    covariance[np.diag_indices(length)] += JITTER * covariance[-1, -1]
    return np.linalg.cholesky(covariance) @ rng.standard_normal(length)


with threadpool_limits(1):
    series()
    start = time.process_time()
    for _ in range(count):
        series()
    print((time.process_time() - start) / count)
