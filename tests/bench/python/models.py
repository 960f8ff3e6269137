"""Prints the CPU nanoseconds that a value of each of synforecast's arrays takes, on one thread."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

from synforecast import base, generators

STEPS = int(sys.argv[1])
SECONDS = 0.1
SERIES = 32

# Only the arrays are timed: no timestamps, and no table.
base._batch_results_to_metadata = lambda _, results, *__: results


def nanoseconds(make: Callable[[], object], values: int) -> float:
    make()
    calls = 0
    start = time.process_time()
    while time.process_time() - start < SECONDS:
        make()
        calls += 1
    return (time.process_time() - start) * 1e9 / (calls * values)


def cost(name: str, params: dict[str, Any]) -> float:
    """The quicker of its two ways to make arrays."""
    kind = getattr(generators, f"{name}Generator")
    generator = kind(min_length=STEPS, max_length=STEPS, freq="h", seed=0, **params)
    if name == "VAR":
        size = len(params["coef_matrices"][0])
        return nanoseconds(lambda: generator._generate_multivariate(STEPS, size), STEPS * size)
    batch = nanoseconds(lambda: generator._generate_parallel(SERIES, 0, 1), STEPS * SERIES)
    return min(batch, nanoseconds(lambda: generator.generate_single_series(STEPS), STEPS))


print(json.dumps([cost(name, params) for name, params in json.load(sys.stdin)]))
