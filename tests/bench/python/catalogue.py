"""Prints the CPU nanoseconds of a row from startorch on one thread, for each config of a JSON list."""
import json
import sys
import time

import lean  # noqa: F401
import torch
from objectory import factory

SECONDS = 0.25


def nanoseconds(generator, **shape):
    made = factory(**generator)

    def batch():
        data = made.generate(**shape)
        return data.contiguous() if torch.is_tensor(data) else data

    batch()
    start = time.process_time()
    rows = 0
    while time.process_time() - start < SECONDS:
        batch()
        rows += shape["batch_size"]
    return (time.process_time() - start) * 1e9 / rows


torch.set_num_threads(1)
print(json.dumps([nanoseconds(**config) for config in json.loads(sys.argv[1])]), file=sys.stderr)
