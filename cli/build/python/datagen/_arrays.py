"""Gathers the rows that messages announce into arrays."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._messages import Message
from ._process import Process

# The dtype of each array is the config's to choose.
Arrays: TypeAlias = dict[str, NDArray[Any]]


def _allocate(header: Message, rows: int) -> Arrays:
    return {
        array["name"]: np.empty((rows, *array["shape"]), array["dtype"])
        for array in header["arrays"]
    }


def _fill(process: Process, batch: Arrays, start: int, stop: int) -> None:
    for array in batch.values():
        process.fill(array[start:stop].ravel().view(np.uint8).data)


def sized(
    process: Process, header: Message, messages: Iterator[Message], size: int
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


def joined(process: Process, header: Message, messages: Iterator[Message]) -> Arrays:
    """All rows, where their number was not known."""
    pieces = [_allocate(header, 0)]
    for message in messages:
        pieces.append(_allocate(header, message["rows"]))
        _fill(process, pieces[-1], 0, message["rows"])
    return {name: np.concatenate([each[name] for each in pieces]) for name in pieces[0]}
