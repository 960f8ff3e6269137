"""Writes a long table as CSV, or prints pandas' CPU seconds to read it. Usage: make|read FILE."""

import sys
import time

import numpy as np
import pandas as pd

SERIES = 4000
STEPS = 1000
command, path = sys.argv[1:]

if command == "make":
    rng = np.random.default_rng(0)
    columns = {
        "unique_id": np.repeat([f"store_{i}" for i in range(SERIES)], STEPS),
        "ds": np.tile(pd.date_range("2020-01-01", periods=STEPS, freq="h"), SERIES),
        "y": rng.normal(size=SERIES * STEPS),
        "price": rng.uniform(1, 100, SERIES * STEPS).round(2),
    }
    pd.DataFrame(columns).to_csv(path, index=False)
else:
    start = time.process_time()
    pd.read_csv(path, parse_dates=["ds"])
    print(time.process_time() - start)
