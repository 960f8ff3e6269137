"""Gives the CPU nanoseconds that a value of one of synforecast's arrays takes, on one thread."""

from steady import nanoseconds, serve
from synforecast import base, generators

SERIES = 32

# Only the arrays are timed: no timestamps, and no table.
base._batch_results_to_metadata = lambda _, results, *__: results


def cost(seconds: float, name: str, params: dict, steps: int) -> float:
    """The quicker of its two ways to make arrays."""
    kind = getattr(generators, f"{name}Generator")
    generator = kind(min_length=steps, max_length=steps, freq="h", seed=0, **params)
    if name == "VAR":
        size = len(params["coef_matrices"][0])
        whole = nanoseconds(lambda: generator._generate_multivariate(steps, size), seconds)
        return whole / (steps * size)
    batch = nanoseconds(lambda: generator._generate_parallel(SERIES, 0, 1), seconds / 2) / SERIES
    single = nanoseconds(lambda: generator.generate_single_series(steps), seconds / 2)
    return min(batch, single) / steps


serve(cost)
