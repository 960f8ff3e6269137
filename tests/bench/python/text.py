"""Makes a long table with numpy and writes it with polars, on one thread.

Prints the CPU seconds of the two steps as JSON.
"""

import json
import os
import sys
import time

os.environ["POLARS_MAX_THREADS"] = "1"

import numpy as np
import polars as pl


def table(rows: int, steps: int, dtype: str, timed: bool) -> pl.DataFrame:
    columns = {
        "series": np.repeat(np.arange(rows), steps),
        "step": np.tile(np.arange(steps), rows),
    }
    if timed:
        hours = np.datetime64("2024-01-01", "us") + np.arange(steps) * np.timedelta64(1, "h")
        columns["timestamp"] = np.tile(hours, rows)
    columns["data"] = np.random.default_rng(0).standard_normal(rows * steps, np.dtype(dtype))
    return pl.DataFrame(columns)


def seconds(rows: int, steps: int, dtype: str, timed: bool, form: str) -> dict[str, float]:
    start = time.process_time()
    frame = table(rows, steps, dtype, timed)
    made = time.process_time()
    # A format of times would only slow polars, so it keeps its own, which shows microseconds.
    write = frame.write_csv if form == "csv" else frame.write_ndjson
    write(os.devnull)
    return {"making": made - start, "writing": time.process_time() - made}


work = json.load(sys.stdin)
seconds(**{**work, "rows": 8})
print(json.dumps(seconds(**work)))
