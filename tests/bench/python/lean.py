"""Imported first, this hides the other peers. startorch would load them, and so start more slowly."""

import sys

OTHERS = ("duckdb", "onnx", "onnxruntime", "pandas", "pyarrow", "scipy", "sklearn")
sys.modules.update(dict.fromkeys(OTHERS))


def allow_pyarrow():
    # pyarrow looks for pandas in a way that hiding it would break.
    del sys.modules["pyarrow"], sys.modules["pandas"]
