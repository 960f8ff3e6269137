import io
import subprocess
import sys
from pathlib import Path

import numpy as np

SINE = "conf/sine.yaml"


def formula(**fields):
    return {"_target_": "datagen.Formula", "seq_len": 5, "fields": fields}


def command(*args):
    program = Path(sys.executable).with_name("datagen")
    return subprocess.run([program, *args], check=True, stdout=subprocess.PIPE).stdout


def from_command(config, *overrides):
    npz = command("run", config, *overrides, "output=-", "format=npz")
    return dict(np.load(io.BytesIO(npz)))


def joined(batches):
    batches = list(batches)
    return {name: np.concatenate([b[name] for b in batches]) for name in batches[0]}


def assert_same(found, expected):
    assert list(found) == list(expected)
    for name, array in expected.items():
        np.testing.assert_array_equal(found[name], array, strict=True)
