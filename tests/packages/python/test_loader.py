import json
import subprocess
import sys

import datagen
import pytest
from support import SINE, assert_same, from_command, joined
from torch.utils.data import DataLoader

SMALL = {"batch_size": 3, "seq_len": 4, "num_batches": 9}


@pytest.fixture(scope="module")
def rows():
    return from_command(SINE, *(f"{k}={v}" for k, v in SMALL.items()))["data"]


@pytest.mark.parametrize("workers", [0, 2])
def test_a_loader_gives_the_run_in_order(rows, workers):
    source = datagen.batches(SINE, start_batch=2, **SMALL)
    loader = DataLoader(source, batch_size=None, num_workers=workers)
    assert_same(joined(loader), {"data": rows[6:]})


def test_ranks_come_from_the_environment(rows, monkeypatch):
    monkeypatch.setenv("RANK", "2")
    monkeypatch.setenv("WORLD_SIZE", "4")
    found = joined(datagen.batches(SINE, **SMALL))
    assert_same(found, {"data": rows[[6, 7, 8, 18, 19, 20]]})


def test_spawned_workers_know_their_rank_and_torch_may_come_late(rows):
    code = f"""import datagen, json
source = datagen.batches("{SINE}", **{SMALL})
import torch
from torch.testing._internal.distributed.fake_pg import FakeStore
torch.distributed.init_process_group("fake", rank=1, world_size=2, store=FakeStore())
loader = torch.utils.data.DataLoader(
    source, batch_size=None, num_workers=2, multiprocessing_context="spawn"
)
print(json.dumps([batch["data"].tolist() for batch in loader]))"""
    printed = subprocess.check_output([sys.executable, "-c", code])
    assert json.loads(printed) == rows.reshape(9, 3, 4, 1)[1::2].tolist()


def test_a_workers_fault_reaches_the_loop():
    source = datagen.batches(SINE, seq_len=-1)
    with pytest.raises(datagen.InputError, match="seq_len"):
        list(DataLoader(source, batch_size=None, num_workers=1))
