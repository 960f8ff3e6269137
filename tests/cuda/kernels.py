"""Prints the provider's kernels at an operator set as JSON: each operator's types."""

import importlib
import json
import sys

native = importlib.import_module("onnxruntime.capi.onnxruntime_pybind11_state")
opset = int(sys.argv[1])

kernels: dict[str, list[str]] = {}
for kernel in native.get_all_opkernel_def():
    first, last = kernel.version_range
    if kernel.provider == "CUDAExecutionProvider" and not kernel.domain and first <= opset <= last:
        constraints = kernel.type_constraints
        name = next((x for x in ("T", "V", "T1") if x in constraints), None)
        kernels.setdefault(kernel.op_name, []).extend(constraints.get(name, []))
print(json.dumps(kernels))
