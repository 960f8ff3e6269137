"""Random nested configs for any of startorch's targets and factories."""

import json
import random
from pathlib import Path

TARGETS = json.loads((Path(__file__).parents[1] / "generators/fixtures/targets.json").read_text())
ROWS, STATES = 2, 3

# What startorch keeps from call to call, or lets change a shape, has no law over the batches.
TOP_ONLY = ("Cache", "TimeSeriesExampleGenerator")
FIELD_NAMES = ["value", "time", "label"]

POSITIVE = ("std", "scale", "rate", "step_size", "spin", "min_rate", "cluster_std")
LOWER = ("low", "min", "min_value", "min_time", "min_time_diff")
UPPER = ("high", "max", "max_value", "max_time", "max_time_diff", "max_rate", "max_abs_value")
FLAGS = ("descending", "shuffle", "hole", "copy", "deepcopy", "exist_ok", "missing_ok")
CHOICES = {
    **{name: [0.8, 1, 1.5] for name in POSITIVE},
    **{name: [0.25, 1, 1.0] for name in LOWER},
    **{name: [2.5, 4, 30.0] for name in UPPER},
    **{name: [True, False] for name in FLAGS},
    **{name: [-0.5, 0, 2.0] for name in ("mean", "loc", "bias")},
    **{name: [-2.5, 2, 3.0, 0.75, -3] for name in ("value", "divisor")},
    **{name: [1, 2, 5] for name in ("num_categories", "num_classes", "num_clusters")},
    **{name: [0, 0.3, 0.75] for name in ("factor", "ratio")},
    "feature_size": [1, 1, 2, [], [2], [2, 1]],
    "size": [[], [2], [1, 2]],
    "rounding_mode": [None, "trunc", "floor"],
    "exponent": [2, 0.5, -1.0, 3, 0, 2.5],
    "decimals": [0, 1, -1],
    "eps": [None, 0.1],
    "warmup": [0, 1, 3],
    "noise_std": [0, 0.5],
    "num_mask": [0, 1, STATES],
    "p": [1, 2.0, 3, 0.5],
    "n": [STATES],
    "informative_feature_size": [0, 2, 50],
    "random_seed": [0, 7, -5, 2**63 + 11],
    "dtype": [None, "float64", "int32", "int16", "uint8", "bool"],
    "weights": [[1, 0, 3, 2], [0.5, 0.2, 0.1, 4.0]],
    "centers": [[[0.0, 3.0], [5.0, -4.0], [9.0, 9.0]]],
    "transition": [[[0.1, 0.9, 0], [0, 1.0, 2.0], [0.5, 0.25, 0.25]]],
    "init": [None],
    "rng": [None],
    "time_key": ["time"],
    "key1": ["value"],
    "key2": ["time"],
    "output": ["result", "result", "value"],
    "index": ["label"],
}


def node(kind, name, **params):
    return {"_target_": f"startorch.{kind}.{name}", **params}


def short(entry):
    return entry["names"][0].rsplit(".", 1)[1]


def signatures(entry):
    """The constructor's parameters under None, and each factory's under its name."""
    return {None: entry["params"], **entry.get("_init_", {})}


class Grammar:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def build(self, entry, factory, depth):
        config = {"_target_": self.random.choice([*entry["names"], entry["defined_as"]])}
        if factory:
            config["_init_"] = factory
        for key, param in signatures(entry)[factory].items():
            if param.get("required") or self.random.random() < 0.7:
                config[key] = self.argument(entry["kind"], short(entry), factory, key, depth - 1)
        if config.get("hole"):
            config.pop("spin", None)  # startorch ignores it there
        return config

    def any(self, kind, depth):
        if depth <= 0 and kind in ("sequence", "tensor"):
            return self.leaf(kind)
        if depth <= 0 and kind == "periodic.sequence":
            return node(kind, "Repeat", generator=self.leaf("sequence"))
        if depth <= 0 and kind == "timeseries":
            return node(kind, "SequenceTimeSeries", generators=self.fields("sequence", 0))
        entry = self.random.choice(
            [e for e in TARGETS if e["kind"] == kind and short(e) not in TOP_ONLY]
        )
        return self.build(entry, self.random.choice(list(signatures(entry))), depth)

    def leaf(self, kind):
        leaves = [
            node(kind, "RandUniform", low=-1.0, high=3.0),
            node(kind, "RandNormal"),
            node(kind, "Full", value=self.random.choice([0.75, 2, True])),
            node(kind, "Long", generator=node(kind, "RandUniform", low=-4.0, high=6.0)),
        ]
        if kind == "sequence":
            leaves += [node(kind, "Arange"), node(kind, "Constant", generator=leaves[0])]
        return self.random.choice(leaves)

    def clamped(self, kind, depth, low, high):
        bounds = ("min", "max") if kind == "sequence" else ("min_value", "max_value")
        return node(
            kind, "Clamp", generator=self.any(kind, depth), **dict(zip(bounds, (low, high)))
        )

    def fields(self, kind, depth):
        step = {"feature_size": 1} if kind == "sequence" else {}
        label = node(kind, "RandInt", low=-1, high=4, **step)
        return {
            "value": self.any(kind, depth),
            "time": self.clamped(kind, 0, 0.5, 9.0),
            "label": label,
        }

    def given(self, *shape):
        if not shape:
            return round(self.random.uniform(-3, 3), 2)
        return [self.given(*shape[1:]) for _ in range(shape[0])]

    def some(self, make):
        return [make() for _ in range(self.random.randint(1, 3))]

    def drawn_integer(self, low, high):
        return self.random.choice(
            [
                node("tensor", "RandInt", low=low, high=high),
                node("tensor", "RandUniform", low=low, high=high),
                node("tensor", "Full", value=self.random.randrange(low, high)),
                node(
                    "tensor",
                    "AddScalar",
                    generator=node("tensor", "RandPoisson", rate=2.0),
                    value=low,
                ),
            ]
        )

    def argument(self, kind, name, factory, key, depth):
        pick = self.random.choice
        if key in ("period", "order", "changepoint"):
            return self.drawn_integer(
                *{"period": (1, 9), "order": (1, 4), "changepoint": (-1, 8)}[key]
            )
        if key == "seq_len":
            return node("tensor", "Full", value=4)
        if key == "data":
            shape = (ROWS + 1, 2) if kind == "example" else (ROWS + 1, 40, 1)
            return self.given(*shape) if kind == "sequence" else {"value": self.given(*shape)}
        if key == "transition" and factory:
            full = node(
                "transition",
                "TensorTransitionGenerator",
                generator=node("tensor", "Full", value=2.0),
            )
            return pick([node("transition", "Diagonal"), full])
        if key in ("transformer", "transformers"):
            whole = (
                name == "Sequential" and kind == "transformer" or kind in ("timeseries", "example")
            )
            make = lambda: self.any("transformer" if whole else "tensor.transformer", depth)
            return make() if key == "transformer" else self.some(make)
        if kind == "transformer" and key not in (
            "output",
            "index",
            "weights",
            "rounding_mode",
            *FLAGS,
        ):
            return (
                self.some(lambda: pick(FIELD_NAMES))
                if key in ("inputs", "keys")
                else pick(FIELD_NAMES)
            )
        if key in ("sequences", "generators"):
            return self.children(kind, name, depth)
        child = self.child_kind(kind, name, factory, key)
        # Far out in a tail, startorch's truncated laws collapse.
        if child and (key in (*POSITIVE, *LOWER, *UPPER) or name.startswith("Trunc")):
            return self.clamped(child, depth, *((2.0, 4.0) if key in UPPER else (0.75, 1.75)))
        if child:
            return self.any(child, depth)
        if kind == "example" and key == "feature_size":
            return pick([5, 6, 64])
        if name == "RandInt" and key in ("low", "high"):
            return pick([-3, 0, 1.0] if key == "low" else [2, 7, 2**40])
        return pick(CHOICES[key] + [None] * (name == "Clamp"))

    def children(self, kind, name, depth):
        if name == "TimeSeriesExampleGenerator":
            return self.any("timeseries", depth)
        if name.startswith(("Sequence", "Tensor")):
            return self.fields("sequence" if name.startswith("Sequence") else "tensor", depth)
        if name == "MultinomialChoice":
            weight = lambda: self.random.choice([{}, {"weight": 3}, {"weight": 0.5}])
            return self.some(lambda: {"generator": self.any(kind, depth), **weight()})
        return self.some(lambda: self.any(kind, depth))

    def child_kind(self, kind, name, factory, key):
        """The kind of generator that the parameter `key` takes, or None where it takes a value."""
        if key in ("sequence", "timeseries"):
            return self.random.choice([key, f"periodic.{key}"])
        if key == "tensor" or name == "TensorTransitionGenerator":
            return "tensor"
        if key.startswith("generator"):
            return kind.removeprefix("periodic.")
        if kind not in ("sequence", "tensor", "periodic.sequence") or factory:
            return None
        if name == "Fmod" and key == "divisor":
            return self.random.choice([kind, None])
        plain = name.startswith("Rand") or name.endswith("Scalar") or name in ("Full", "Clamp")
        fixed = key in ("feature_size", "rounding_mode", "max_abs_value", "warmup", "descending")
        return (
            None
            if plain or fixed or key in ("weights", "num_categories", "transition", "init")
            else kind
        )

    def run(self, entry, factory, depth):
        """The kind at the top of a config that uses `entry`, and that config."""
        kind, config = entry["kind"], self.build(entry, factory, depth)
        if kind == "tensor.transformer":
            source = self.any("tensor", depth - 1)
            return "tensor", node(
                "tensor", "TransformTensorGenerator", generator=source, transformer=config
            )
        if kind == "transformer":
            source = self.any("timeseries", 0)
            return "timeseries", node(
                "timeseries", "TransformTimeSeriesGenerator", generator=source, transformer=config
            )
        return kind, config
