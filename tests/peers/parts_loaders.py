"""Checks that the loaders find the rows of the file whole-NAME in each folder NAME."""

import sys
from pathlib import Path

import polars as pl
from datasets import load_dataset
from gluonts.dataset.common import FileDataset


def entries(path):
    # GluonTS takes a folder's files in no set order.
    dataset = FileDataset(Path(path), freq="D")
    return sorted((each["item_id"], each["start"], each["target"].tolist()) for each in dataset)


for parts in sys.argv[1:]:
    whole = f"whole-{parts}"
    kind, extension = parts.split(".")
    if kind == "gluonts":
        assert entries(parts) == entries(whole), parts
    if extension == "parquet":
        assert pl.read_parquet(parts).equals(pl.read_parquet(whole)), parts
        assert pl.scan_parquet(parts).collect().equals(pl.read_parquet(whole)), parts
    builder = "json" if extension == "jsonl" else extension
    expected = load_dataset(builder, data_files=whole, split="train").to_dict()
    assert load_dataset(builder, data_dir=parts, split="train").to_dict() == expected, parts
    dataset = load_dataset(f"./{parts}", split="train")
    assert dataset.to_dict() == expected, parts
    print(len(dataset))
