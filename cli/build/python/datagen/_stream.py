"""Reads the executable's answer: lines of JSON, and the bytes of the rows that they announce."""

from __future__ import annotations

import json
import warnings
from collections.abc import Generator, Iterator
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from ._errors import DatagenWarning, InputError, RunError
from ._process import Process
from ._request import Request

# The dtype of each array is the config's to choose.
Arrays: TypeAlias = dict[str, NDArray[Any]]


class _Array(TypedDict):
    name: str
    dtype: str
    shape: list[int]


class _Message(TypedDict, total=False):
    arrays: list[_Array]
    batch_rows: int | None
    scalar: bool
    rows: int
    warning: str
    error: str
    exit_code: int
    end: bool


def _messages(process: Process) -> Iterator[_Message]:
    """The header, and then a message for each run of rows."""
    while (line := process.output.readline()).endswith(b"\n"):
        message: _Message = json.loads(line)
        if "end" in message:
            return
        if "error" in message:
            kind = InputError if message["exit_code"] == 2 else RunError
            raise kind(message["error"])
        if "warning" in message:
            warnings.warn(message["warning"], DatagenWarning, stacklevel=4)
        else:
            yield message
    raise process.failure()


def _allocate(header: _Message, rows: int) -> Arrays:
    return {
        array["name"]: np.empty((rows, *array["shape"]), array["dtype"])
        for array in header["arrays"]
    }


def _fill(process: Process, batch: Arrays, start: int, stop: int) -> None:
    for array in batch.values():
        part = array[start:stop]
        if process.output.readinto(part.data) != part.nbytes:
            raise process.failure()


def _sized(
    process: Process, header: _Message, messages: Iterator[_Message], size: int
) -> Iterator[Arrays]:
    """Batches of `size` rows, but for the last. The bytes go straight into their arrays."""
    filled = 0
    for message in messages:
        left = message["rows"]
        while left:
            if filled == 0:
                batch = _allocate(header, size)
            stop = min(size, filled + left)
            _fill(process, batch, filled, stop)
            left -= stop - filled
            filled = stop % size
            if filled == 0:
                yield batch
    if filled:
        yield {name: array[:filled].copy() for name, array in batch.items()}


def _joined(process: Process, header: _Message, messages: Iterator[_Message]) -> Arrays:
    """All rows, where their number was not known."""
    pieces = [_allocate(header, 0)]
    for message in messages:
        pieces.append(_allocate(header, message["rows"]))
        _fill(process, pieces[-1], 0, message["rows"])
    return {name: np.concatenate([each[name] for each in pieces]) for name in pieces[0]}


def read_batches(request: Request) -> Generator[Arrays, None, None]:
    """The process lives from the first batch until this ends, is closed or is collected."""
    process = Process(request)
    try:
        process.send(request)
        messages = _messages(process)
        header = next(messages)
        is_share = "first" in request.fields
        size = header["batch_rows"]
        if is_share and size is not None:
            yield from _sized(process, header, messages, size)
            return
        if size:
            [whole] = _sized(process, header, messages, size)
        else:
            whole = _joined(process, header, messages)
        if header["scalar"]:
            whole = {name: array.reshape(()) for name, array in whole.items()}
        if not is_share or any(array.size for array in whole.values()):
            yield whole
    finally:
        process.close()
