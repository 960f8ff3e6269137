"""Synthetic tensors and time series as numpy arrays. The `datagen` executable makes them."""

from __future__ import annotations

from collections.abc import Iterable

from ._batches import Batches
from ._errors import DatagenError, DatagenWarning, InputError, RunError
from ._request import Config, Path, Request
from ._stream import Arrays, read_batches

__all__ = [
    "Arrays",
    "Batches",
    "DatagenError",
    "DatagenWarning",
    "InputError",
    "RunError",
    "batches",
    "generate",
]


def generate(
    config: Config, *, plugins: Iterable[Path] = (), **overrides: object
) -> Arrays:
    """The arrays that `datagen run` would write to an npz file, by name.

    `config` is a path or a mapping. Each override sets the key of its name, which may be dotted.
    """
    [arrays] = read_batches(Request.of(config, overrides, plugins))
    return arrays


def batches(
    config: Config,
    *,
    start_batch: int = 0,
    rank: int | None = None,
    world_size: int | None = None,
    plugins: Iterable[Path] = (),
    **overrides: object,
) -> Batches:
    """The same arrays, `batch_size` rows at a time, and endlessly unless the config has an end.

    The batches from `start_batch` on are dealt out in turn to `world_size` ranks, and on each
    rank to the workers of a `DataLoader`. By default the ranks are those of `torch.distributed`,
    or else of the variables RANK and WORLD_SIZE.
    """
    return Batches(
        Request.of(config, overrides, plugins), start_batch, rank, world_size
    )
