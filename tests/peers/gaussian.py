"""Reads cases as JSON on stdin, and prints the covariance matrix that scikit-learn gives each."""
import functools
import json
import operator
import sys

import numpy as np
from sklearn.gaussian_process import kernels as k

PERIODS = [24, 48, 96, 168, 336, 672, 7, 14, 30, 60, 365, 730, 4, 26, 52, 4, 6, 12, 4, 40, 10]


def chronos_bank(length):
    return (
        [k.ExpSineSquared(periodicity=period / length) for period in PERIODS]
        + [k.DotProduct(sigma) for sigma in (0, 1, 10)]
        + [k.RBF(scale) for scale in (0.1, 1, 10)]
        + [k.RationalQuadratic(alpha=alpha) for alpha in (0.1, 1, 10)]
        + [k.WhiteKernel(0.1), k.WhiteKernel(1), k.ConstantKernel()]
    )


def kernel_of(kind, variance=1, kernels=(), length_scale=1, period=None, **rest):
    parts = [kernel_of(**part) for part in kernels]
    make = {
        "sum": lambda: functools.reduce(operator.add, parts),
        "product": lambda: functools.reduce(operator.mul, parts),
        "periodic": lambda: k.ExpSineSquared(length_scale, period),
        "rbf": lambda: k.RBF(length_scale),
        "rational_quadratic": lambda: k.RationalQuadratic(length_scale, **rest),
        "matern": lambda: k.Matern(length_scale, **rest),
        "linear": lambda: k.DotProduct(**rest),
        "white": k.WhiteKernel,
        "constant": k.ConstantKernel,
    }
    return variance * make[kind]()


def covariance(steps, kernel=None, dt=1, links=None):
    if kernel:
        return kernel_of(**kernel)(dt * np.arange(steps)[:, None])
    bank = chronos_bank(steps)
    whole = bank[links[0]["choice"]]
    for link in links[1:]:
        whole = (operator.add if link["added"] else operator.mul)(whole, bank[link["choice"]])
    return whole(np.linspace(0, 1, steps)[:, None])


if __name__ == "__main__":
    json.dump([covariance(**case).tolist() for case in json.load(sys.stdin)], sys.stdout)
