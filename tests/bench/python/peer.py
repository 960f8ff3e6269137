"""startorch's side of the benchmark.

    peer.py tune THREADS CONFIG...               the best batch size of each, as JSON
    peer.py SINK CONFIG ROWS BATCH THREADS OUT   SINK is npy, long or series (Parquet, snappy)
"""

import json
import sys
import time

import lean
import numpy as np
import torch
import yaml
from objectory import factory


def batches(path, rows, batch):
    with open(path) as file:
        config = yaml.safe_load(file)
    generator = factory(**config["generator"])
    shape = {key: config[key] for key in ("seq_len", "period") if key in config}
    rng = torch.Generator().manual_seed(0)
    for start in range(0, rows, batch):
        size = min(batch, rows - start)
        yield start, generator.generate(batch_size=size, rng=rng, **shape).contiguous().numpy()


def nanoseconds(path, batch, threads, seconds):
    torch.set_num_threads(threads)
    stream = batches(path, 2**40, batch)
    next(stream)
    began = time.perf_counter()
    values = 0
    while time.perf_counter() - began < seconds:
        values += next(stream)[1].size
    return (time.perf_counter() - began) * 1e9 / values


def tune(path, threads):
    """Larger batches are tried until one is clearly slower than the best."""
    costs = {}
    for batch in (64, 256, 1024, 4096, 16384):
        costs[batch] = nanoseconds(path, batch, threads, 0.1)
        if costs[batch] > 1.25 * min(costs.values()):
            break
    batch = min(costs, key=costs.__getitem__)
    return {"batch": batch, "threads": threads, "cost": costs[batch]}


def write_npy(stream, rows, out):
    with sys.stdout.buffer if out == "-" else open(out, "wb") as file:
        for start, data in stream:
            if start == 0:
                header = {"descr": data.dtype.str, "fortran_order": False, "shape": (rows, *data.shape[1:])}
                np.lib.format.write_array_header_1_0(file, header)
            file.write(data.data)


def write_parquet(stream, layout, out):
    lean.allow_pyarrow()
    import pyarrow as pa
    import pyarrow.parquet as pq

    writer = None
    for start, data in stream:
        rows, steps = data.shape[:2]
        series = np.arange(start, start + rows)
        if layout == "long":
            step = np.tile(np.arange(steps), rows)
            table = pa.table({"series": series.repeat(steps), "step": step, "data": data.ravel()})
        else:
            table = pa.table({"series": series, "data": pa.FixedSizeListArray.from_arrays(data.ravel(), steps)})
        # Trying a dictionary on random floats would only slow the peer.
        sink = sys.stdout.buffer if out == "-" else out
        writer = writer or pq.ParquetWriter(sink, table.schema, use_dictionary=["series", "step"])
        writer.write_table(table)
    writer.close()


if __name__ == "__main__":
    sink, *args = sys.argv[1:]
    if sink == "tune":
        print(json.dumps([tune(path, int(args[0])) for path in args[1:]]), file=sys.stderr)
    else:
        path, *counts, out = args
        rows, batch, threads = map(int, counts)
        torch.set_num_threads(threads)
        stream = batches(path, rows, batch)
        if sink == "npy":
            write_npy(stream, rows, out)
        else:
            write_parquet(stream, sink, out)
