"""Prints the series that synforecast's pretraining pool makes in a CPU second: SERIES STEPS."""

import sys
import time

import synforecast

series, steps = map(int, sys.argv[1:])
shape = {"min_length": steps, "max_length": steps, "freq": "h", "engine": "polars"}
pool = synforecast.pretraining_pool(**shape, include_seasonal=True)

# The first call loads and prepares what the others reuse.
synforecast.generate_series(len(pool), generators=pool, **shape)
start = time.process_time()
synforecast.generate_series(series, generators=pool, **shape)
print(series / (time.process_time() - start))
