"""Prints the CPU seconds that a KernelSynth series takes with scikit-learn, which samples by SVD."""
import functools
import operator
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from sklearn.gaussian_process import GaussianProcessRegressor
from threadpoolctl import threadpool_limits

sys.path.append(str(Path(__file__).parents[1] / "peers"))
from gaussian import chronos_bank

length, count = map(int, sys.argv[1:])
bank, grid, rng = chronos_bank(length), np.linspace(0, 1, length)[:, None], np.random.default_rng(0)


def join(left, right):
    return (operator.add, operator.mul)[rng.integers(2)](left, right)


def series():
    chosen = [bank[i] for i in rng.integers(len(bank), size=rng.integers(1, 6))]
    return GaussianProcessRegressor(functools.reduce(join, chosen)).sample_y(grid)


warnings.simplefilter("ignore")
with threadpool_limits(1):
    series()
    start = time.process_time()
    for _ in range(count):
        series()
    print((time.process_time() - start) / count)
