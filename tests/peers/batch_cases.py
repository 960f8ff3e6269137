"""Prints seeded calls of the eager API, with what batchtensor and numpy give for them."""

# `case` calls each oracle at once, before its loop moves on.
# ruff: noqa: B023

import itertools
import json
import sys
import warnings

import numpy as np
import torch
from batchtensor import tensor as bt

warnings.simplefilter("ignore")
rng = np.random.default_rng(int(sys.argv[2]))

DTYPES = ["float32", "float64", "int64", "bool"]
RARE_DTYPES = ["float16", "int8", "int16", "int32", "uint8", "uint16", "uint32", "uint64"]
SHAPES = [(0, 3), (3, 0), (1, 4), (4, 1), (5, 6), (4, 7, 2), (3, 2, 0), (19, 33)]
REDUCTIONS = ["sum", "prod", "mean", "median", "max", "min", "argmax", "argmin"]


def draw(dtype, shape, special=True):
    """Few distinct values, so that they tie; and NaN, infinities or huge integers among them."""
    if dtype == "bool":
        return rng.random(shape) < 0.5
    values = rng.integers(-3, 4, shape)
    rare = rng.random(shape) < (rng.choice([0, 0.1, 0.6]) if special else 0)
    if dtype.startswith("float"):
        odd = rng.choice([np.nan, np.inf, -np.inf], shape)
        return np.where(rare, odd, values * 0.75).astype(dtype)
    limits = np.iinfo(dtype)
    odd = rng.choice(np.array([limits.min, limits.max, limits.max // 5], dtype), shape)
    return np.where(rare, odd, values.astype(dtype))


def encode(value):
    if isinstance(value, torch.Tensor):
        return encode(value.numpy())
    if hasattr(value, "indices"):
        return {"values": encode(value.values), "indices": encode(value.indices)}
    if isinstance(value, (list, tuple)):
        return [encode(item) for item in value]
    if not isinstance(value, (np.ndarray, np.generic)):
        return value
    listed = value.ravel().tolist()
    values = [x if x is None else json.dumps(int(x) if isinstance(x, bool) else x) for x in listed]
    masked = np.ma.isMaskedArray(value)
    return {"dtype": str(value.dtype), "shape": value.shape, "values": values, "masked": masked}


def batch(array, axis=0):
    return {**encode(array), "batchAxis": axis}


def case(on, call, args, options, oracle, **more):
    try:
        gives = encode(oracle())
    except (IndexError, RuntimeError, TypeError, ValueError):
        gives = "error"
    options = {key: encode(value) for key, value in options.items()}
    run = {"on": on, "call": call, "args": [*encode(args), {"options": options}], **more}
    return {"run": run, "gives": gives}


def torch_calls(shape, axis):
    """Each function's name, arguments and options."""
    n = shape[axis]
    for name in [*REDUCTIONS, "amax", "amin"]:
        yield name, [], {"keepdim": bool(rng.integers(2))}
    for name, descending in itertools.product(["sort", "argsort"], [False, True]):
        yield name, [], {"descending": descending, "stable": True}
    start, stop, index = rng.integers(-n - 1, n + 2, 3).tolist()
    yield "cumsum", [], {}
    yield "cumprod", [], {}
    yield "slice", [], {"start": start, "stop": stop, "step": int(rng.integers(1, 4))}
    yield "slice", [], {"step": 2}
    yield "select", [index], {}
    yield "permute", [torch.tensor(rng.permutation(n))], {}
    yield "chunk", [int(rng.integers(1, 5))], {}
    yield "split", [int(rng.integers(1, 5))], {}
    yield "split", [[n // 3, 0, n - n // 3]], {}
    if n:
        yield "index_select", [torch.tensor(rng.integers(0, n, rng.integers(5)))], {}
    if axis == 1:
        yield "repeat", [int(rng.integers(4))], {}
    if axis == 1 and n:
        yield "index_select", [torch.tensor(rng.integers(0, n, (shape[0], 3)))], {}


def torch_result(name, function, x, args, options):
    # Where torch has no kernel, we answer as it does for the nearest dtype that has one.
    if name == "mean" and not x.is_floating_point():
        return function(x.double(), **options).float()
    if name in ("argmax", "argmin") and x.dtype == torch.bool:
        return function(x.long(), **options)
    if name == "median" and x.dtype == torch.bool:
        values, indices = function(x.long(), **options)
        return torch.return_types.median((values.bool(), indices))
    return function(x, *args, **options)


def torch_cases():
    for dtype, shape, (axis, along) in itertools.product(DTYPES, SHAPES, enumerate(["batch", "seq"])):
        for name, args, options in torch_calls(shape, axis):
            call = f"{name}_along_{along}"
            # Means of huge integers that cancel depend on the order of the sum.
            x = torch.tensor(draw(dtype, shape, special=(name, dtype) != ("mean", "int64")))
            oracle = lambda: torch_result(name, getattr(bt, call), x, args, options)
            yield case("batchtensor", call, [x, *args], options, oracle)
        parts = [torch.tensor(draw(each, shape, False)) for each in (dtype, rng.choice(DTYPES))]
        call = f"cat_along_{along}"
        yield case("batchtensor", call, [parts], {}, lambda: getattr(bt, call)(parts))


def array_cases(dtype, shape):
    for name in [*REDUCTIONS, "cumsum", "cumprod"]:
        for call in [name, f"nan{name}"]:
            axis = [None, 0, 1, -1][rng.integers(4)]
            x = draw(dtype, shape, special=name != "mean" or dtype.startswith("float"))
            if "prod" in name and dtype.startswith("float") and x.size > 60:
                x = np.sign(x)  # numpy's narrower products would overflow where ours do not.
            if call.startswith("nanarg"):
                # numpy puts an infinity in the place of NaN, and may then point at that.
                x = np.where(np.isinf(x), x.dtype.type(1), x)
            options = {"axis": axis, **({} if "cum" in name else {"keepdims": bool(rng.integers(2))})}
            if call == "nanmedian" and x.size == 0:
                continue  # numpy hands empty arrays to `nanmean`, which has other dtypes.

            def oracle():
                result = getattr(np, call)(x, **options)
                return batch(result) if "cum" in name and axis is not None else result

            yield case(batch(x), call, [], options, oracle)
    x, axis, n = draw(dtype, shape), int(rng.integers(2)), int(rng.integers(4))
    subject, on_axis = batch(x, axis), {"axis": axis}
    yield case(subject, "sort_along_batch", [], {}, lambda: batch(np.sort(x, axis), axis), inPlace=True)
    yield case(subject, "argsort", [], on_axis, lambda: batch(np.argsort(x, axis, "stable"), axis))
    yield case(subject, "argsort", [], {"axis": None}, lambda: np.argsort(x, None, "stable"))
    yield case(subject, "diff_along_batch", [], {"n": n}, lambda: np.diff(x, n, axis))
    edges = {"prepend": 2, "append": x, **on_axis}
    yield case(subject, "diff", [], edges, lambda: np.diff(x, **edges))
    chunks = lambda: [batch(part, axis) for part in np.array_split(x, n + 1, axis)]
    yield case(subject, "chunk_along_batch", [n + 1], {}, chunks)
    backwards = {"start": -2, "step": -n - 1}
    yield case(subject, "slice_along_axis", [], backwards, lambda: batch(x[-2 :: -n - 1], axis))
    yield case(subject, "neg", [], {}, lambda: batch(-x, axis))
    yield case(subject, "abs", [], {}, lambda: batch(abs(x), axis))


def pair_cases(first, second):
    x, y = draw(first, (4, 5)), draw(second, (4, 5) if rng.integers(2) else (5,))
    functions = {
        "add": np.add, "sub": np.subtract, "mul": np.multiply, "truediv": np.true_divide,
        "floordiv": np.floor_divide, "fmod": np.fmod, "eq": np.equal, "ne": np.not_equal,
        "lt": np.less, "ge": np.greater_equal,
    }  # fmt: skip
    for call, function in functions.items():
        yield case(batch(x), call, [y], {}, lambda: batch(function(x, y)))
    for call in ["add", "truediv"]:
        oracle = lambda: batch(functions[call](x, y, out=x.copy()))
        yield case(batch(x), f"{call}_", [y], {}, oracle, inPlace=True)
    base, exponent = draw(first, (4, 5), False), rng.integers(0, 4, 5).astype(second)
    yield case(batch(base), "pow", [exponent], {}, lambda: batch(np.power(base, exponent)))
    other = draw(second, (2, 5))
    yield case(batch(x), "concatenate", [[other]], {}, lambda: batch(np.concatenate([x, other])))


def masked_cases(dtype, shape):
    for name in ["argmax", "argmin", "argsort", "max", "mean", "median", "min", "sort"]:
        axis = [None, 0, 1][rng.integers(3)]
        # numpy.ma stands an extreme in for a missing value, so here no real value may be one.
        values = draw("int8" if dtype == "bool" else dtype, shape, special=False)
        x = np.ma.masked_array(values, rng.random(shape) < rng.choice([0.2, 0.8]))
        options = {"axis": axis, **({"kind": "stable"} if "sort" in name else {"keepdims": True})}

        def oracle():
            result = getattr(np.ma, name)(x, **options)
            if result is np.ma.masked:
                result = np.ma.masked_all([1] * x.ndim, float)
            # numpy.ma widens some float32 means, where numpy itself does not.
            return result.astype(dtype) if dtype == "float32" and "arg" not in name else result

        yield case("computation", name, [x], options, oracle)


def numpy_cases():
    rare = itertools.product(RARE_DTYPES, [(5, 6)])
    for dtype, shape in [*itertools.product(DTYPES, SHAPES), *rare]:
        yield from array_cases(dtype, shape)
    for first, second in itertools.product(DTYPES, DTYPES):
        yield from pair_cases(first, second)
    for dtype in RARE_DTYPES:
        yield from pair_cases(dtype, dtype)
        yield from pair_cases(dtype, rng.choice(DTYPES + RARE_DTYPES))
    for dtype, shape in itertools.product(DTYPES, [(1, 4), (4, 1), (5, 6), (4, 7, 2)]):
        yield from masked_cases(dtype, shape)


print(json.dumps(list({"torch": torch_cases, "numpy": numpy_cases}[sys.argv[1]]())))
