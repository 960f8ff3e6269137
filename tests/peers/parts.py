"""Checks that pyarrow, pandas and DuckDB find the table of WHOLE in the folder PARTS."""

import sys

import duckdb
import pandas as pd
import pyarrow.dataset as ds
import pyarrow.parquet as pq

format, whole, parts = sys.argv[1:]
expected = ds.dataset(whole, format=format).to_table()
assert ds.dataset(parts, format=format).to_table().equals(expected)
if format == "parquet":
    assert pq.read_table(parts).equals(expected)
    pd.testing.assert_frame_equal(pd.read_parquet(parts), pd.read_parquet(whole))
if format != "arrow":
    found = duckdb.sql(f"FROM '{parts}/*.{format}'").fetchall()
    assert found == duckdb.sql(f"FROM '{whole}'").fetchall()
print(len(set(expected["series"].to_pylist())))
