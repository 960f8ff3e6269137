"""Reads each YAML text on stdin with OmegaConf and hya, and prints its resolved `x` as a JSON line."""

import json
import math
import sys
from collections.abc import Iterator

import hya  # noqa: F401 (registers its resolvers)
from omegaconf import OmegaConf

OmegaConf.register_new_resolver("eval", lambda formula: eval(str(formula), {"math": math}))


def plain(value):
    if isinstance(value, Iterator):
        return list(value)
    return value.tolist()


for text in json.load(sys.stdin):
    try:
        value = OmegaConf.create(text).x
        if OmegaConf.is_config(value):
            value = OmegaConf.to_container(value, resolve=True)
        print(json.dumps(value, default=plain))
    except Exception:  # noqa: BLE001 (a peer may refuse with any error)
        print('"<refused>"')
