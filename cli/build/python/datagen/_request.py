"""A call's arguments as the JSON that the executable reads."""

from __future__ import annotations

import datetime
import enum
import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import TypeAlias

Path: TypeAlias = "str | os.PathLike[str]"
Config: TypeAlias = "Path | Mapping[str, object]"


def _text_of(value: object) -> str | None:
    """The text that a config has for a path, a time or a dtype."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.datetime):
        zone = getattr(value.tzinfo, "key", None)
        return value.isoformat() + (f"[{zone}]" if zone else "")
    if isinstance(value, datetime.timedelta):
        return _frequency_of(value)
    if isinstance(value, datetime.date):
        return str(value)
    np = sys.modules.get("numpy")
    if np and isinstance(value, (np.datetime64, np.dtype)):
        return str(value)
    if np and isinstance(value, type) and issubclass(value, np.generic):
        return str(np.dtype(value))
    return None


def _frequency_of(step: datetime.timedelta) -> str:
    micros = step // datetime.timedelta(microseconds=1)
    units = {"D": 86400e6, "h": 3600e6, "min": 60e6, "s": 1e6, "ms": 1e3, "us": 1}
    unit = next(name for name, size in units.items() if micros % int(size) == 0)
    return f"{micros // int(units[unit])}{unit}"


def _plain(value: object, key: str) -> object:
    """`value` in the types that JSON has. `key` is where it stands, for the error."""
    if isinstance(value, enum.Enum):
        return _plain(value.value, key)
    if value is None or isinstance(value, (str, int, float)):
        return value
    if (text := _text_of(value)) is not None:
        return text
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), key)
    if isinstance(value, (Real, Decimal)):
        return float(value)
    if isinstance(value, Mapping):
        return {
            _plain(name, key): _plain(item, f"{key}.{name}".lstrip("."))
            for name, item in value.items()
        }
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray)):
        return [_plain(item, f"{key}[{i}]") for i, item in enumerate(value)]
    raise TypeError(f"{key}: a config cannot hold a {type(value).__name__}")


@dataclass(frozen=True)
class Request:
    """A copy of the arguments, which later changes to them or to the folder do not reach."""

    fields: Mapping[str, object]
    folder: str

    @staticmethod
    def of(
        config: Config, overrides: Mapping[str, object], plugins: Iterable[Path]
    ) -> Request:
        if not isinstance(config, (str, os.PathLike, Mapping)):
            raise TypeError(
                f"a config is a path or a mapping, not a {type(config).__name__}"
            )
        files = [plugins] if isinstance(plugins, (str, os.PathLike)) else plugins
        fields = {
            "config": _plain(config, ""),
            "overrides": _plain(overrides, ""),
            "plugins": [os.fspath(file) for file in files],
        }
        return Request(fields, os.getcwd())

    def shared(self, first: int, stride: int, workers: int) -> Request:
        """The request for every `stride`-th batch from `first` on."""
        share = {"first": first, "stride": stride, "workers": workers}
        return Request({**self.fields, **share}, self.folder)

    def encode(self, more: Mapping[str, object]) -> bytes:
        return json.dumps({**self.fields, **more}).encode()
