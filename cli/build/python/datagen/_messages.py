"""The executable's answer, as lines of JSON."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterator
from typing import TypedDict

from ._errors import DatagenWarning, InputError, RunError
from ._process import Process


class _Array(TypedDict):
    name: str
    dtype: str
    shape: list[int]


class Message(TypedDict, total=False):
    arrays: list[_Array]
    batch_rows: int | None
    scalar: bool
    rows: int
    warning: str
    error: str
    exit_code: int
    end: bool


def messages_of(process: Process) -> Iterator[Message]:
    """The header, and then a message for each run of rows."""
    while True:
        message: Message = json.loads(process.line())
        if "end" in message:
            return
        if "error" in message:
            kind = InputError if message["exit_code"] == 2 else RunError
            raise kind(message["error"])
        if "warning" in message:
            warnings.warn(message["warning"], DatagenWarning, stacklevel=4)
        else:
            yield message
