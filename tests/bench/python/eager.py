"""Times batchtensor on one thread. Reads the works as JSON; prints the seconds a call of each."""

import json
import sys
import time

import torch
from batchtensor import tensor as bt

torch.set_num_threads(1)


def seconds(work):
    function, x = getattr(bt, work["name"]), torch.rand(work["shape"])
    options = work.get("options", {})
    best = float("inf")
    for _ in range(work["rounds"]):
        start = time.perf_counter()
        for _ in range(work["calls"]):
            function(x, **options)
        best = min(best, time.perf_counter() - start)
    return best / work["calls"]


print(json.dumps([seconds(work) for work in json.load(sys.stdin)]))
