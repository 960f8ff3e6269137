"""Saves one table as pandas, pyarrow and polars do. Usage: readers_typed.py FOLDER."""

import datetime as dt
import os
import sys
from decimal import Decimal

import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet as pq

os.chdir(sys.argv[1])
times = [dt.datetime(2024, 3, 31, 0, 30, tzinfo=dt.UTC), None, dt.datetime(1969, 1, 1, tzinfo=dt.UTC)]
table = pa.table(
    {
        "text": ["é", None, "a text of more than twelve bytes"],
        "category": pa.array(["x", "y", "x"]).dictionary_encode(),
        "time": pa.array(times, pa.timestamp("ns", "Europe/Paris")),
        "date": [dt.date(2024, 1, 31), dt.date(1900, 1, 1), None],
        "price": pa.array([Decimal("1.10"), Decimal("-0.07"), None], pa.decimal128(9, 2)),
        "wide": pa.array([Decimal("12345678901234567890.12"), 0, -1], pa.decimal128(30, 2)),
        "ragged": [[1.5, None], [], [2.5]],
        "nested": [[[1], [2, 3]], None, [[4]]],
        "words": [["a"], ["b", "a"], ["c"]],
    }
)
pq.write_table(table, "plain.parquet", use_dictionary=False, row_group_size=2)
pq.write_table(table, "int96.parquet", use_deprecated_int96_timestamps=True)
pq.write_table(table, "integers.parquet", store_decimal_as_integer=True, data_page_version="2.0")
for encoding in ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"]:
    pq.write_table(table, f"{encoding}.parquet", use_dictionary=False, column_encoding={"text": encoding})
pa.feather.write_feather(table, "pyarrow.feather", chunksize=2)
frame = pl.DataFrame(table)
frame.write_parquet("polars.parquet")
frame.write_ipc("polars.arrow")
frame.write_ipc("polars_old.arrow", compression="zstd", compat_level=pl.CompatLevel.oldest())
frame.write_ipc_stream("polars.arrows", compression="lz4")
frame.lazy().sink_ipc("polars_sink.arrow")
os.mkdir("parts")
for row in range(3):
    pq.write_table(table.slice(row, 1), f"parts/{row}.parquet")
