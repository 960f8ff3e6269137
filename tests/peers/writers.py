"""Checks, with the peers, the files that writers_test.ts has put in the current folder."""

import io
import json
import sys
import zipfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal


def arrays():
    singles = list(Path().glob("*.npy"))
    for path in singles:
        saved = io.BytesIO()
        np.save(saved, np.load("small.npz")[path.stem])
        assert saved.getvalue() == path.read_bytes(), path
        assert np.load(path).dtype.name == path.stem
    count = 0
    for path in Path().glob("*.npz"):
        assert zipfile.ZipFile(path).testzip() is None, path
        count += len(np.load(path))
    for name, array in np.load("stored.npz").items():
        assert_array_equal(np.load("deflated.npz")[name], array)
    assert 'é,"<' in np.load("stored.npz")
    print(f"{len(singles)} npy, {count} arrays")


def read_table(path):
    import pyarrow as pa
    import pyarrow.parquet as pq

    if path.suffix == ".parquet":
        return pq.read_table(path)
    return (pa.ipc.open_file if path.suffix == ".arrow" else pa.ipc.open_stream)(path).read_all()


def tables():
    import duckdb
    import pandas as pd

    times = list(pd.date_range("2024-01-31", periods=37, freq="ME"))
    paths = list(Path().glob("*-*"))
    for path in paths:
        masked, layout, _ = path.name.split("-")
        source, table = np.load(f"{masked}.npz"), read_table(path)
        table.validate(full=True)
        if layout == "long":
            expected = {
                "series": np.repeat(range(9), 37).tolist(),
                "step": list(range(37)) * 9,
                "timestamp": times * 9,
            }
        else:
            expected = {"series": list(range(9)), "timestamp": times[:1] * 9}
        for field in json.loads(table.schema.metadata[b"datagen"])["fields"]:
            array = source[field["name"]]
            assert [9, *field["shape"]] == list(array.shape)
            array = np.ma.array(array, mask=source.get(field["name"] + "_mask", np.isnan(array)))
            if layout == "series":
                columns = [array]
            else:
                columns = [array.repeat(37)] if array.ndim == 1 else array.reshape(-1, 2).T
            for name, column in zip(field["columns"], columns, strict=True):
                expected[name] = column.tolist()
                kind = table.schema.field(name).type
                while kind.num_fields:
                    kind = kind.value_type
                assert kind.to_pandas_dtype() == array.dtype, (path, name)
        assert table.to_pydict() == expected, path
        if path.suffix == ".parquet":
            assert duckdb.read_parquet(str(path)).fetchall() == list(zip(*expected.values())), path
    print(f"{len(paths)} tables")


def as_json(rows):
    return json.loads(json.dumps(rows, default=lambda time: time.isoformat()))


def indexed():
    import duckdb
    import polars as pl
    import pyarrow.parquet as pq

    readers = {".parquet": pl.read_parquet, ".arrow": pl.read_ipc, ".arrows": pl.read_ipc_stream}
    paths = [path for path in Path().iterdir() if path.suffix in readers]
    for path in paths:
        expected = [json.loads(line) for line in path.with_suffix(".jsonl").open()]
        table = read_table(path)
        table.validate(full=True)
        assert as_json(table.to_pylist()) == expected, path
        assert as_json(readers[path.suffix](path).to_dicts()) == expected, path
        frame = table.to_pandas()
        if path.stem == "ragged-long":
            assert list(frame["kind_0"].cat.categories) == ["low", '=é,"', "high", "unused"]
            assert str(frame["timestamp"].dt.tz) == "Europe/Paris"
        if path.stem.startswith("loaded"):
            assert frame["size"].dtype == "category", path
        if path.suffix == ".parquet":
            found = duckdb.read_parquet(str(path)).to_arrow_table()
            for name in table.column_names:
                assert found[name].to_pylist() == table[name].to_pylist(), (path, name)
            types = {column.name: column.converted_type for column in pq.ParquetFile(path).schema}
            assert types.get("timestamp", "TIMESTAMP_MICROS") == "TIMESTAMP_MICROS"
    query = "select converted_type from parquet_schema('loaded-long.parquet') where name = 'day'"
    assert duckdb.sql(query).fetchall() == [("TIMESTAMP_MICROS",)]
    print(f"{len(paths)} tables")


def formats():
    print(json.dumps([template.format(value) for template, value in json.load(sys.stdin)]))


def floats():
    import duckdb
    from pyarrow import csv

    expected = np.load("x.npy")
    options = csv.ConvertOptions(column_types={"data": "float32"})
    assert_array_equal(csv.read_csv("x.csv", convert_options=options)["data"], expected)
    assert_array_equal(duckdb.read_csv("x.csv", dtype={"data": "float"}).df()["data"], expected)
    print(len(expected))


def calendars():
    import pandas as pd

    cases = json.load(sys.stdin)
    ranges = [pd.date_range(start, periods=30, freq=freq, unit="us") for start, freq in cases]
    print(json.dumps([[str(time) for time in times.asi8] for times in ranges]))


if __name__ == "__main__":
    globals()[sys.argv[1]]()
