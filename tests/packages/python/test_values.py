import datetime
import itertools
import json
import os
import subprocess
import sys

import datagen
import numpy as np
import pytest
from support import SINE, assert_same, command, formula, from_command, joined


def test_generate_and_batches_give_the_values_of_run():
    expected = from_command(SINE, "batch_size=1500", "num_batches=3", "seed=7")
    found = datagen.generate(SINE, batch_size=1500, num_batches=3, seed=np.int64(7))
    assert_same(found, expected)
    endless = datagen.batches(SINE, batch_size=1500, seed=7)
    batches = list(itertools.islice(endless, 3))
    assert_same(joined(batches), expected)
    assert found["data"].flags.writeable and batches[0]["data"].flags.owndata


@pytest.mark.parametrize("has_memfd", [True, False])
def test_kept_batches_outlast_many_turns_of_the_ring(has_memfd, monkeypatch, tmp_path):
    if not has_memfd:
        monkeypatch.delattr(os, "memfd_create", raising=False)
    config = formula(x="normal(0, 1)", n="poisson(3)") | {"seq_len": 333}
    config |= {"batch_size": 7, "num_batches": 700, "dtype": "float16"}
    (tmp_path / "c.yaml").write_text(json.dumps(config))
    descriptors = os.listdir("/dev/fd")
    kept = list(datagen.batches(config))
    assert os.listdir("/dev/fd") == descriptors
    assert_same(joined(kept), from_command(tmp_path / "c.yaml"))


def test_masks_and_batch_steps_are_as_in_npz(tmp_path):
    config = {
        "generator": formula(x="normal(0, 1)", n="t > 1"),
        "seq_len": 5,
        "batch_size": 3,
        "num_batches": 4,
        "transforms": [{"_target_": "MissingValues", "probability": 0.5}],
    }
    del config["generator"]["seq_len"]
    (tmp_path / "c.yaml").write_text(json.dumps(config))
    expected = from_command(tmp_path / "c.yaml")
    assert np.isnan(expected["x"]).any() and expected["n_mask"].any()
    assert_same(joined(datagen.batches(config)), expected)


def test_overrides_keep_their_types():
    config = {"generator": {"_target_": "sequence.Full", "value": "${hya.len:${text}}"}}
    text = "1, [a] = 'b' \\' \"c\"\n# é😀\\"
    found = datagen.generate(
        config, text=text, seq_len=1, **{"generator.feature_size": 2}
    )
    assert found["data"].tolist() == [[[len(text)] * 2]]
    found = datagen.generate(
        formula(day="weekday"),
        start=datetime.date(2024, 1, 3),
        freq=datetime.timedelta(days=2),
        fields={"half": "0.5", "small": 1e-7},
        dtype=np.float64,
    )
    assert found["day"].ravel().tolist() == [2, 4, 6, 1, 3]
    assert (found["half"].max(), found["small"].max()) == (0.5, 1e-7)
    with pytest.raises(TypeError, match=r"size\[0\]: .* object"):
        datagen.generate(SINE, size=[object()])


def test_a_far_batch_is_the_runs_own():
    far = 10**12
    shard = f"shard={far}/{far + 1}"
    expected = from_command(SINE, "batch_size=2", f"num_batches={far + 1}", shard)
    assert_same(next(datagen.batches(SINE, batch_size=2, start_batch=far)), expected)


@pytest.mark.parametrize("end", [{"num_batches": 6}, {"until": {"count": 6}}])
def test_ranks_take_turns_to_the_end(end):
    config = formula(x="normal(0, 1)", y="t > 1") | {"batch_size": 3}
    whole = datagen.generate(config, **end)
    share = datagen.batches(config, start_batch=1, rank=1, world_size=2, **end)
    rows = [6, 7, 8, 12, 13, 14]
    assert_same(joined(share), {name: array[rows] for name, array in whole.items()})
    assert list(datagen.batches(config, start_batch=6, **end)) == []


def test_a_file_ends_its_batches(tmp_path):
    path = tmp_path / "x.npy"
    command("run", SINE, "batch_size=11", "seq_len=2", f"output={path}")
    config = {"generator": {"_target_": "datagen.Load", "path": path}}
    share = datagen.batches(config, batch_size=3, rank=1, world_size=2)
    assert_same(joined(share), {"data": np.load(path)[[3, 4, 5, 9, 10]]})
    (tmp_path / "x.csv").write_text("a\n1\n2\n")
    [batch] = datagen.batches(config, generator={"path": tmp_path / "x.csv"})
    assert batch["a"].ravel().tolist() == [1, 2]


def test_a_scalar_has_no_rows():
    config = {"generator": {"_target_": "tensor.Full", "value": 2.0}, "size": []}
    assert_same(datagen.generate(config), {"data": np.array(2, np.float32)})


def test_faults_are_datagens_own():
    with pytest.raises(datagen.InputError, match="did you mean noise_std"):
        datagen.generate(SINE, noise_sdt=1)
    with pytest.raises(datagen.DatagenError, match="^generator._target_: unknown"):
        next(datagen.batches({"generator": {"_target_": "RandUnifrom"}}))
    with pytest.raises(ValueError, match="endless"):
        datagen.generate(SINE, num_batches=None)
    with pytest.raises(datagen.InputError, match="world_size"):
        datagen.batches(SINE, rank=2, world_size=2)


def test_warnings_are_pythons_and_come_once():
    with pytest.warns(datagen.DatagenWarning, match="NaN") as caught:
        list(datagen.batches(formula(x="sqrt(t - 1)"), batch_size=10**5, num_batches=4))
    assert len(caught) == 1
    assert caught[0].filename == __file__


def test_a_plugin_may_print(tmp_path):
    (tmp_path / "p.ts").write_text('console.log("hello");')
    assert list(datagen.generate(SINE, plugins=[tmp_path / "p.ts"])) == ["data"]


def test_numpy_is_imported_late_and_torch_never():
    code = f"""import datagen, sys
assert "numpy" not in sys.modules
next(datagen.batches("{SINE}"))
assert "torch" not in sys.modules"""
    subprocess.run([sys.executable, "-c", code], check=True)
