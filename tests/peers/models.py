"""Fits statsmodels' and arch's models to the series on stdin, and prints what they estimate."""

import json
import sys
import warnings

import numpy as np
from arch import arch_model
from scipy.optimize import minimize_scalar
from statsmodels.tsa.api import SARIMAX, VAR, ETSModel, UnobservedComponents
from statsmodels.tsa.stattools import innovations_algo, innovations_filter


def sarima(y, **options):
    return SARIMAX(y, simple_differencing=True, **options).fit(disp=False).params


def garch(y, **options):
    return arch_model(y, rescale=False, **options).fit(disp="off").params


def var(y, size, lags):
    fit = VAR(y.reshape(-1, size)).fit(lags)
    return [*fit.coefs.ravel(), *fit.sigma_u.ravel()]


def ets(y, **options):
    fit = ETSModel(y, initialization_method="heuristic", **options).fit(disp=False)
    return [*fit.params, fit.resid.std()]


def state_space(y, **options):
    return UnobservedComponents(y, **options).fit(disp=False).params


def hurst(y, length):
    """The exact likelihood of the increments of rows of `length` steps."""
    rows = np.diff(y.reshape(-1, length))
    lags = np.arange(length - 1.0)

    def cost(h):
        covariances = ((lags + 1) ** (2 * h) + abs(lags - 1) ** (2 * h)) / 2 - lags ** (2 * h)
        weights, variances = innovations_algo(covariances)
        errors = np.array([innovations_filter(row, weights) for row in rows])
        return np.mean(np.log(variances) + errors**2 / variances)

    return [minimize_scalar(cost, bounds=(0.01, 0.99)).x]


FITS = {fit.__name__: fit for fit in [sarima, garch, var, ets, state_space, hurst]}
warnings.simplefilter("ignore")
fitted = [FITS[name](np.array(y), **options) for name, options, y in json.load(sys.stdin)]
print(json.dumps([list(map(float, estimates)) for estimates in fitted]))
