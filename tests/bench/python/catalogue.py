"""Gives the CPU nanoseconds that a row of a config takes startorch, on one thread."""

import lean  # noqa: F401
import torch
from objectory import factory
from steady import nanoseconds, serve


def cost(seconds: float, config: dict) -> float:
    generator = factory(**config["generator"])
    shape = {key: config[key] for key in ("batch_size", "seq_len", "period") if key in config}

    def batch() -> object:
        data = generator.generate(**shape)
        return data.contiguous() if torch.is_tensor(data) else data

    return nanoseconds(batch, seconds) / config["batch_size"]


torch.set_num_threads(1)
serve(cost)
