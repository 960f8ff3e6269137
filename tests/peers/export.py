"""Checks and runs the models listed on stdin, with the recipe of the manual that comes with them."""
import contextlib
import json
import sys

import numpy as np
import onnx

request, recipe = json.load(sys.stdin), {}
with contextlib.redirect_stdout(sys.stderr):
    exec(request["recipe"], recipe)  # noqa: S102 (the code of the manual)


def described(batch):
    return {
        name: {"dtype": str(x.dtype), "shape": x.shape, "values": x.astype(np.float64).ravel().tolist()}
        for name, x in batch.items()
    }


def results(path):
    onnx.checker.check_model(path, full_check=True)
    return [
        described(next(recipe["batches"](path, recipe[bits], batch)))
        for bits, batch in request["runs"]
    ]


json.dump([results(path) for path in request["paths"]], sys.stdout)
