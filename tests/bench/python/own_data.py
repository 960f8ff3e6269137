"""Writes a long Parquet file of 1 GB, or puts a level shift on its series with pandas."""

import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

STEPS = 10_000
SERIES_A_GROUP = 100
GROUPS = 100


def write(path):
    rng = np.random.default_rng(0)
    times = np.tile(pd.date_range("2020-01-01", periods=STEPS, freq="h"), SERIES_A_GROUP)
    schema = pa.schema({"unique_id": pa.string(), "ds": pa.timestamp("us"), "y": pa.float64()})
    with pq.ParquetWriter(path, schema) as writer:
        for group in range(GROUPS):
            names = pa.array([f"series_{group}_{i}" for i in range(SERIES_A_GROUP)])
            ids = names.take(np.repeat(np.arange(SERIES_A_GROUP), STEPS))
            writer.write_table(pa.table([ids, times, rng.normal(size=len(times))], schema=schema))


def shift(path, output):
    """A row group at a time, which only works as no series of this file spans two."""
    rng = np.random.default_rng(0)
    source = pq.ParquetFile(path)
    writer = None
    for group in range(source.num_row_groups):
        table = source.read_row_group(group).to_pandas().rename(columns={"y": "clean"})
        series = table.groupby("unique_id", sort=False)
        starts = rng.integers(0, STEPS - 50, series.ngroups)[series.ngroup()]
        table["is_anomaly"] = (series.cumcount() - starts).between(0, 49)
        table["value"] = table.clean + 3 * series.clean.transform("std") * table.is_anomaly
        made = pa.Table.from_pandas(table)
        writer = writer or pq.ParquetWriter(output, made.schema)
        writer.write_table(made)
    writer.close()


{"write": write, "shift": shift}[sys.argv[1]](*sys.argv[2:])
