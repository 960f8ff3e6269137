"""Holds samples against scipy's distribution functions, and prints the cases that stray."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

# Shares of a law that lie below the points at which it is tested, far into both tails.
SHARES = np.array([1e-4, 1e-3, 0.01, 0.05, *np.arange(1, 10) / 10, 0.95, 0.99, 0.999, 0.9999])


def law_of(name: str, p: dict[str, float]) -> Any:
    scale, loc = p.get("scale", 1), p.get("loc", 0)
    match name:
        case "Gamma":
            return stats.gamma(p["shape"], scale=scale)
        case "Beta":
            return stats.beta(p["alpha"], p["beta"])
        case "StudentT":
            return stats.t(p["df"], loc, scale)
        case "Laplace":
            return stats.laplace(loc, scale)
        case "Weibull":
            return stats.weibull_min(p["shape"], scale=scale)
        case "Pareto":
            return stats.pareto(p["shape"], scale=scale)
        case "Binomial":
            return stats.binom(int(p["trials"]), p["probability"])
    if p["dispersion"] < 1e-12:
        return stats.poisson(p["mean"])
    return stats.nbinom(1 / p["dispersion"], 1 / (1 + p["dispersion"] * p["mean"]))


def score_of_shares(law: Any, x: np.ndarray) -> float:
    """The most standard errors by which a share of the sample is off, less what rounding explains."""
    points = np.quantile(x, SHARES, method="lower").astype(float)
    limits = np.finfo(x.dtype)
    points = np.append(points, [0, 1e-30, 1e30]).clip(-float(limits.max) / 2, float(limits.max) / 2)
    slack = 2 * np.abs(points) * float(limits.eps) + 2 * float(limits.tiny)
    found = np.searchsorted(np.sort(x).astype(float), points, side="right") / len(x)
    wanted = found.clip(law.cdf(points - slack), law.cdf(points + slack))
    error = np.sqrt(wanted * (1 - wanted) / len(x)) + 1 / len(x)
    return float(np.max(np.abs(found - wanted) / error))


def score_of_stable(p: dict[str, float], x: np.ndarray) -> float:
    """By the characteristic function, since scipy takes every alpha near 1 for 1."""
    alpha, beta, scale = p["alpha"], p.get("beta", 0), p.get("scale", 1)
    t = np.array([0.03, 0.2, 0.5, 1, 2]) / scale
    size = (scale * t) ** alpha
    turn = -2 / np.pi * np.log(t) if alpha == 1 else 1 / np.tan((1 - alpha) * np.pi / 2)
    wanted = np.exp(1j * t * p.get("loc", 0) - size * (1 - 1j * beta * turn))
    found = np.exp(1j * np.outer(t, x)).mean(axis=1)
    return float(np.abs(found - wanted).max() * np.sqrt(len(x)))


def score_of(case: dict[str, Any]) -> float:
    x = np.fromfile(Path(case["path"]), case["dtype"])
    name, params = case["name"], case["params"]
    if np.isnan(x).any():
        return np.inf
    if name != "AlphaStable":
        return score_of_shares(law_of(name, params), x)
    score = score_of_stable(params, x)
    if params["alpha"] == 1 or abs(params["alpha"] - 1) > 0.1:
        law = stats.levy_stable(params["alpha"], params.get("beta", 0))
        points = np.quantile(x, [0.05, 0.3, 0.5, 0.9])
        if params.keys() <= {"alpha", "beta"}:
            gaps = law.cdf(points) - [0.05, 0.3, 0.5, 0.9]
            score = max(score, float(np.abs(gaps).max() * 2 * np.sqrt(len(x))))
    return score


for case in json.load(sys.stdin):
    score = score_of(case)
    if not score < 5:
        print(case["name"], case["params"], case["form"], case["dtype"], score)
