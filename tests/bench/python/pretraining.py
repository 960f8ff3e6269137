"""Prints the series that synforecast's pretraining pool makes in a CPU second: SERIES STEPS."""

import importlib
import os
import sys
import time

# Idle threads spin, which would count against the pool. The limits are read as it loads.
os.environ.update(POLARS_MAX_THREADS="1", RAYON_NUM_THREADS="1", OMP_NUM_THREADS="1")
synforecast = importlib.import_module("synforecast")

series, steps = map(int, sys.argv[1:])
shape = {"min_length": steps, "max_length": steps, "freq": "h", "engine": "polars"}
pool = synforecast.pretraining_pool(**shape, include_seasonal=True)

# The first call loads and prepares what the others reuse.
synforecast.generate_series(len(pool), generators=pool, **shape)
start = time.process_time()
synforecast.generate_series(series, generators=pool, **shape)
print(series / (time.process_time() - start))
