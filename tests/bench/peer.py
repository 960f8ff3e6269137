"""startorch's side of the benchmark.

    peer.py tune CONFIG                          the best batch size and thread count, as JSON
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


def tune(path):
    def rate(batch, threads):
        torch.set_num_threads(threads)
        stream = batches(path, 2**40, batch)
        next(stream)
        began, rows = time.perf_counter(), 0
        while time.perf_counter() - began < 0.3:
            rows += len(next(stream)[1])
        return rows / (time.perf_counter() - began)

    threads = sorted({1, torch.get_num_threads()})
    options = [(batch, count) for batch in (64, 256, 1024, 4096, 16384) for count in threads]
    print(json.dumps(max(options, key=lambda option: rate(*option))), file=sys.stderr)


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
    sink, path, *rest = sys.argv[1:]
    if sink == "tune":
        tune(path)
    else:
        rows, batch, threads = map(int, rest[:3])
        torch.set_num_threads(threads)
        began, stream = time.perf_counter(), batches(path, rows, batch)
        if sink == "npy":
            write_npy(stream, rows, rest[3])
        else:
            write_parquet(stream, sink, rest[3])
        print(time.perf_counter() - began, file=sys.stderr)
