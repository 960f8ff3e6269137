"""Loads each preset's file with its real loader, and prints what the loader made of it as JSON."""

import json
import sys
from pathlib import Path

import pandas as pd
from datasets import load_dataset
from gluonts.dataset.common import FileDataset
from gluonts.dataset.split import split
from gluonts.model.seasonal_naive import SeasonalNaivePredictor
from statsforecast import StatsForecast
from statsforecast.models import Naive
from utilsforecast.validation import validate_format, validate_freq


def nixtla(path, freq):
    if path.suffix == ".csv":
        frame = pd.read_csv(path, parse_dates=["ds"], dtype={"y": "float32"})
    else:
        frame = pd.read_parquet(path)
    validate_format(frame)
    validate_freq(frame["ds"], freq)
    forecast = StatsForecast([Naive()], freq=freq).forecast(df=frame[["unique_id", "ds", "y"]], h=1)
    return {
        "columns": list(frame.columns),
        "values": [series["y"].tolist() for _, series in frame.groupby("unique_id")],
        "next": forecast["ds"].iloc[0].isoformat(),
    }


def gluonts(path, freq):
    dataset = FileDataset(path, freq=freq)
    training, _ = split(dataset, offset=-1)
    forecast = next(SeasonalNaivePredictor(prediction_length=1, season_length=1).predict(training))
    entries = list(dataset)
    return {
        "columns": list(entries[0]),
        "values": [entry["target"].tolist() for entry in entries],
        "next": (forecast.start_date + 1).to_timestamp().isoformat(),
    }


def multivariate(path, freq):
    [entry] = FileDataset(path, freq=freq, one_dim_target=False)
    return {
        name: value.tolist() if hasattr(value, "tolist") else str(value)
        for name, value in entry.items()
    }


def huggingface(path, _freq):
    builder = "json" if path.suffix == ".jsonl" else path.suffix[1:]
    dataset = load_dataset(builder, data_files=str(path), split="train")
    values = dataset.with_format("numpy")["data"][:].astype("float32").tolist()
    return {"columns": dataset.column_names, "values": values}


LOADERS = {loader.__name__: loader for loader in [nixtla, gluonts, multivariate, huggingface]}
files = json.load(sys.stdin)
print(json.dumps([LOADERS[file["preset"]](Path(file["path"]), file["freq"]) for file in files]))
