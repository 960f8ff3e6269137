"""Prints pandas' times and wall clocks, in microseconds, for the cases on stdin."""

import json
import sys

import pandas as pd


def times_of(start: str, zone: str, freq: str, periods: int) -> list[list[str]] | None:
    """None where pandas refuses a step that the clocks skip or repeat."""
    try:
        times = pd.date_range(start, periods=periods, freq=freq, tz=zone, unit="us")
    except ValueError as error:
        if "nonexistent" in str(error) or "ambiguous" in str(error):
            return None
        raise
    return [[str(x) for x in index.asi8] for index in (times, times.tz_localize(None))]


print(json.dumps([times_of(**case) for case in json.load(sys.stdin)]))
