"""Writes series as pandas, polars and DuckDB do, and compares what datagen writes back."""

import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl


def frame(freq, zone=None):
    """Three series of other lengths and starts, with gaps and nulls."""
    rng = np.random.default_rng(0)
    times = pd.date_range("2024-03-28", periods=90, freq=freq, tz=zone)
    spans = {"north": times[:80], "south, east": times[7:], "west": times[30:34]}
    parts = [pd.DataFrame({"store": name, "when": own}) for name, own in spans.items()]
    table = pd.concat(parts, ignore_index=True).drop([3, 4, 100]).reset_index(drop=True)
    table["sold"] = rng.integers(0, 50, len(table)).astype("int32")
    table["price"] = rng.normal(size=len(table))
    table.loc[[5, 120], "price"] = np.nan
    table["note"] = rng.choice(["sale", "rain", "none of it"], len(table))
    return table


def write():
    daily = frame("D")
    daily.to_csv("pandas.csv", index=False)
    daily.sample(frac=1, random_state=0).to_parquet("pandas_shuffled.parquet", index=False)
    frame("h", "Europe/Paris").to_parquet("pandas_zoned.parquet")
    frame("ME").astype({"store": "category"}).to_parquet("pandas_months.parquet")
    dated = pl.from_pandas(frame("B")).with_columns(pl.col("when").dt.date())
    dated.write_parquet("polars.parquet")
    dated.write_ipc("polars.arrow")
    dated.write_csv("polars.csv")
    duckdb.from_df(frame("15min")).order('"when"').write_parquet("duckdb.parquet")
    duckdb.from_df(frame("W")).write_csv("duckdb.csv")


def read(path):
    if path.suffix == ".csv":
        table = pl.read_csv(path, try_parse_dates=True)
    else:
        table = pl.read_parquet(path) if path.suffix == ".parquet" else pl.read_ipc(path)
    # Times are kept in microseconds.
    return table.with_columns(pl.selectors.datetime().dt.cast_time_unit("us"))


def compare():
    for path in sorted(Path("back").iterdir()):
        given, back = read(Path(path.name)), read(path)
        assert back.schema == given.schema, (path, back.schema, given.schema)
        order = [pl.col("store").cast(pl.String), "when"]
        assert back.sort(order).rows() == given.sort(order).rows(), path
        print(path.name)


{"write": write, "compare": compare}[sys.argv[1]]()
