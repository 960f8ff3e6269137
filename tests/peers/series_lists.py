"""Writes series as GluonTS and datasets do, and compares the long tables that datagen makes."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from datasets import Dataset
from gluonts.dataset.arrow import ArrowWriter, ParquetWriter
from gluonts.dataset.jsonl import JsonLinesWriter

STARTS = {"a": "2024-01-01 05:00", "b": "2024-02-28 22:00"}
LENGTHS = {"a": 6, "b": 3}


def target(name, features):
    values = np.arange(features * LENGTHS[name], dtype="float32") + ord(name) + 0.5
    return values.reshape(features, -1) if features > 1 else values


def times(name):
    return pd.date_range(STARTS[name], periods=LENGTHS[name], freq="h")


def write():
    for features in (1, 2):
        entries = [
            {"item_id": name, "start": pd.Period(start, "h"), "target": target(name, features)}
            for name, start in STARTS.items()
        ]
        ArrowWriter().write_to_file(entries, Path(f"{features}_gluonts.arrow"))
        ParquetWriter().write_to_file(entries, Path(f"{features}_gluonts.parquet"))
        JsonLinesWriter().write_to_file(entries, Path(f"{features}_gluonts.json.gz"))
        rows = [
            {"item_id": name, "start": times(name)[0], "freq": "h", "target": target(name, features)}
            for name in STARTS
        ]
        Dataset.from_list(rows).save_to_disk(f"{features}_datasets")
    rows = [{"item_id": x, "timestamp": list(times(x)), "target": target(x, 1)} for x in STARTS]
    Dataset.from_list(rows).to_parquet("1_datasets.parquet")


def compare():
    for path in sorted(Path("back").iterdir()):
        features = int(path.name[0])
        back = pd.read_parquet(path)
        assert list(back.item_id.unique()) == list(STARTS), path
        for name, own in back.groupby("item_id"):
            assert list(own.timestamp) == list(times(name)), (path, own)
            values = own.filter(like="target").to_numpy().T.squeeze()
            assert np.array_equal(values, target(name, features)), (path, own)
        print(path.name)


{"write": write, "compare": compare}[sys.argv[1]]()
