"""Reads formulas and their inputs as JSON on stdin, and prints the values that numpy gives each."""
import ast
import json
import operator
import sys

import numpy as np

GIVEN = json.load(sys.stdin)
INPUTS = {name: np.array(rows, dtype=float) for name, rows in GIVEN["inputs"].items()}
ROWS, STEPS = INPUTS["x"].shape

OPERATORS = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.truediv, ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod,
    ast.Pow: operator.pow, ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt,
    ast.GtE: operator.ge, ast.Eq: operator.eq, ast.NotEq: operator.ne,
    ast.USub: operator.neg, ast.Not: np.logical_not,
}


def lag(x, k, fill):
    return np.where(np.arange(STEPS) < k, fill, np.roll(x, int(k[0, 0]), axis=1))


def of_row(statistic):
    return lambda x: statistic(x, axis=1, keepdims=True)


def rolling(statistic):
    def apply(x, window):
        width = int(window[0, 0])
        spans = [x[:, max(0, end - width):end] for end in range(1, STEPS + 1)]
        return np.stack([statistic(span, axis=1) for span in spans], axis=1)
    return apply


FUNCTIONS = {
    "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "atan2": np.arctan2,
    "asinh": np.arcsinh, "min": np.minimum, "max": np.maximum, "int": np.trunc,
    "sigmoid": lambda x: 1 / (1 + np.exp(-x)),
    "cumsum": lambda x: np.cumsum(x, axis=1),
    "per_series": lambda x: x[:, :1],
    "lag": lag,
    **{name: of_row(getattr(np, name)) for name in ("sum", "mean", "median", "var")},
    **{f"rolling_{name}": rolling(getattr(np, name)) for name in ("sum", "mean", "min", "max")},
}


def compute(node, names):
    def of(part):
        return evaluate(part, names)

    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return names[name]
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)](of(operand))
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](of(left), of(right))
        case ast.BoolOp(op, [left, *rest]):
            result = of(left)
            for right in rest:
                result = np.where((result != 0) == isinstance(op, ast.Or), result, of(right))
            return result
        case ast.Compare(left, ops, rest):
            sides = [of(side) for side in (left, *rest)]
            holds = [OPERATORS[type(op)](*sides[i:i + 2]) for i, op in enumerate(ops)]
            return np.all(holds, axis=0)
        case ast.IfExp(test, yes, no):
            return np.where(of(test), of(yes), of(no))
        case ast.Call(ast.Name(name), args):
            return (FUNCTIONS.get(name) or getattr(np, name))(*map(of, args))
    raise ValueError(ast.dump(node))


def evaluate(node, names):
    return np.broadcast_to(np.asarray(compute(node, names), dtype=float), (ROWS, STEPS))


def solve(name, text):
    """Each pass settles at least one more step of a formula that uses its own past."""
    tree = ast.parse(text, mode="eval").body
    names = {**INPUTS, "t": np.arange(STEPS), "series": np.arange(ROWS)[:, None], name: 0}
    names.update(seq_len=STEPS, pi=np.pi)
    for _ in range(STEPS if name in text else 1):
        names[name] = evaluate(tree, names)
    return names[name].ravel().tolist()


print(json.dumps({name: solve(name, text) for name, text in GIVEN["formulas"].items()}))
