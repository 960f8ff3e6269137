"""Batches that PyTorch takes for an `IterableDataset`. It uses torch only if the program does."""

from __future__ import annotations

import operator
import os
import sys
import weakref
from collections.abc import Generator
from typing import TYPE_CHECKING, Generic, TypeVar

from ._errors import InputError
from ._request import Request
from ._stream import Arrays, read_batches

if TYPE_CHECKING:
    from typing import Self

    from torch.utils.data import (  # type: ignore[import-not-found, unused-ignore]
        IterableDataset,
    )
else:

    class IterableDataset(Generic[TypeVar("Item")]):
        """Only type checkers see the real one as a base."""


def _ambient_ranks() -> tuple[int, int]:
    """This process's rank, and the number of ranks."""
    distributed = sys.modules.get("torch.distributed")
    if distributed and distributed.is_available() and distributed.is_initialized():
        return distributed.get_rank(), distributed.get_world_size()
    if "RANK" in os.environ and "WORLD_SIZE" in os.environ:
        return int(os.environ["RANK"]), int(os.environ["WORLD_SIZE"])
    return 0, 1


def _workers() -> tuple[int, int]:
    """This process's number among the workers of its `DataLoader`, and how many there are."""
    data = sys.modules.get("torch.utils.data")
    worker = data.get_worker_info() if data else None
    return (worker.id, worker.num_workers) if worker else (0, 1)


class Batches(IterableDataset[Arrays]):  # type: ignore[misc, unused-ignore]
    """What `batches` gives. Each loop over it starts anew; `next` keeps a place of its own."""

    def __init__(
        self,
        request: Request,
        start_batch: int,
        rank: int | None,
        world_size: int | None,
    ) -> None:
        self._request = request
        self._start_batch = operator.index(start_batch)
        self._ranks: tuple[int, int] | None = None
        self._cursor: Generator[Arrays, None, None] | None = None
        self._loops: weakref.WeakSet[Generator[Arrays, None, None]] = weakref.WeakSet()
        if start_batch < 0:
            raise InputError(f"start_batch: expected 0 or more, not {start_batch}")
        if rank is None and world_size is None:
            return
        if rank is None or world_size is None or not 0 <= rank < world_size:
            raise InputError("rank: expected 0 to world_size - 1, and both to be given")
        self._ranks = operator.index(rank), operator.index(world_size)

    def __iter__(self) -> Generator[Arrays, None, None]:
        rank, world_size = self._ranks or _ambient_ranks()
        worker, workers = _workers()
        # A DataLoader asks its workers in turn, so each rank's batches come in order.
        first = self._start_batch + rank + worker * world_size
        loop = read_batches(self._request.shared(first, workers * world_size, workers))
        self._loops.add(loop)
        return loop

    def __next__(self) -> Arrays:
        if self._cursor is None:
            self._cursor = iter(self)
        return next(self._cursor)

    def close(self) -> None:
        """Ends the loops that are under way, and their processes."""
        for loop in list(self._loops):
            loop.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[object, ...]:
        # A spawned worker is in no process group, so it must be told its parent's rank.
        ambient = _ambient_ranks()
        ranks = self._ranks or (ambient if ambient[1] > 1 else (None, None))
        return Batches, (self._request, self._start_batch, *ranks)

    @property  # type: ignore[misc, unused-ignore]
    def __class__(self) -> type[Batches]:  # type: ignore[override, unused-ignore]
        # `isinstance` reads this, which lets torch be imported before or after this module.
        if data := sys.modules.get("torch.utils.data"):
            data.IterableDataset.register(type(self))
        return type(self)
