"""Forecasts the test week of conf/store_demand.yaml, from its files in the working directory."""

import json

import pandas as pd
from gluonts.dataset.common import FileDataset
from gluonts.model.seasonal_naive import SeasonalNaivePredictor
from statsforecast import StatsForecast
from statsforecast.models import ARIMA, SeasonalNaive


def nixtla():
    train = pd.read_parquet("train.parquet")
    test = pd.read_parquet("test.parquet")
    future = test.drop(columns="y")
    model = StatsForecast([SeasonalNaive(168)], freq="h").fit(train)
    forecast = model.predict(h=168, X_df=future)
    store = train[train["unique_id"] == "store_000"]
    one = StatsForecast([ARIMA()], freq="h").fit(store)
    one.predict(h=168, X_df=future[future["unique_id"] == "store_000"])
    effects = list(one.fitted_[0, 0].model_["coef"].values())
    hours = pd.date_range(end="2024-05-12 23:00", periods=1679, freq="h", tz="Europe/Paris")
    whole = pd.concat([train, test]).groupby("unique_id")["ds"]
    return {
        "columns": list(train.columns),
        "stores": train["unique_id"].nunique(),
        "regions": sorted(train["region"].unique()),
        "forecastIsOfTest": len(forecast.merge(test, on=["unique_id", "ds"])) == len(test) > 0,
        "hoursArePandas": all((ds.array == hours[-len(ds) :]).all() for _, ds in whole),
        "openingsDiffer": whole.min().dt.date.nunique() > 20,
        "holidays": sorted(set(test.loc[test["holiday"] == 1, "ds"].dt.strftime("%m-%d"))),
        "effects": [bool(effect > 0) for effect in effects[-2:]],
    }


def gluonts():
    train = list(FileDataset("train.arrow", freq="h"))
    test = list(FileDataset("test.arrow", freq="h"))
    forecasts = SeasonalNaivePredictor(prediction_length=168, season_length=168).predict(train)
    return {
        "stores": len(train),
        "first": train[0]["item_id"],
        "regions": sorted({int(entry["feat_static_cat"][0]) for entry in train}),
        "covariatesFit": all(x["feat_dynamic_real"].shape == (2, len(x["target"])) for x in train),
        "forecastIsOfTest": [x.start_date for x in forecasts] == [x["start"] for x in test],
        "testStart": str(test[0]["start"]),
    }


print(json.dumps({"nixtla": nixtla(), "gluonts": gluonts()}))
