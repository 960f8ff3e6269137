"""Estimates the parameters of count models and copulas from their rows, and prints them as JSON."""

import json
import sys

import numpy as np
from scipy import optimize, signal, stats
from statsmodels.distributions.copula.api import GaussianCopula, StudentTCopula
from statsmodels.tsa.ar_model import AutoReg


def inar(x: np.ndarray) -> list[float]:
    """The rate and the chances, by least squares."""
    return list(AutoReg(x, 2).fit().params)


def hawkes(x: np.ndarray) -> list[float]:
    """The baseline, excitation and decay, by maximum likelihood."""

    def loss(params: np.ndarray) -> float:
        baseline, excitation, decay = params
        gain = -np.expm1(-decay) * excitation / decay
        rate = baseline + signal.lfilter([0, gain], [1, -np.exp(-decay)], x)
        return float(np.mean(rate - x * np.log(rate)))

    return list(optimize.minimize(loss, [1, 0.5, 1], bounds=[(0.01, 10)] * 3, tol=1e-12).x)


def gaussian_copula(x: np.ndarray) -> list[float]:
    return [GaussianCopula().fit_corr_param(x.reshape(-1, 2))]


def t_copula(x: np.ndarray) -> list[float]:
    """The correlation by Kendall's tau, and the degrees of freedom by maximum likelihood."""
    u = x.reshape(-1, 2)
    rho = np.sin(stats.kendalltau(*u.T).statistic * np.pi / 2)
    best = optimize.minimize_scalar(
        lambda df: -StudentTCopula(rho, df).logpdf(u).mean(), bounds=(1, 30), options={"xatol": 0.01}
    )
    return [rho, best.x]


ESTIMATORS = {
    "INAR": inar,
    "Hawkes": hawkes,
    "GaussianCopula": gaussian_copula,
    "StudentTCopula": t_copula,
}
print(json.dumps([ESTIMATORS[name](np.array(x)) for name, x in json.load(sys.stdin)]))
