import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import datagen
import pytest
from support import SINE
from torch.utils.data import DataLoader


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def running():
    """The executables that this test has started, which its folder tells from any others."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            is_here = (process / "cwd").readlink() == Path.cwd()
            if is_here and b"__batches\0" in (process / "cmdline").read_bytes():
                found.append(int(process.name))
    return found


def assert_all_end():
    deadline = time.monotonic() + 60
    while running():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_break_a_collection_and_a_close_end_it():
    source = datagen.batches(SINE)
    for _ in source:
        assert len(running()) == 1
        break
    assert running() == []

    next(source)
    assert len(running()) == 1
    del source
    assert running() == []

    with pytest.raises(KeyError), datagen.batches(SINE) as source:
        loop = iter(source)
        next(loop)["missing"]
    assert running() == []


def test_a_loader_that_is_left_ends_them_and_no_other():
    own = datagen.batches(SINE)
    next(own)
    for i, _ in enumerate(DataLoader(own, batch_size=None, num_workers=2)):
        if i == 1:
            assert len(running()) == 3
            break
    for _ in range(200):
        next(own)
    own.close()
    assert_all_end()


def test_a_killed_executable_is_an_error():
    source = datagen.batches(SINE)
    next(source)
    os.kill(running()[0], signal.SIGKILL)
    with pytest.raises(datagen.RunError, match="signal 9"):
        while True:
            next(source)


def test_it_ends_with_a_killed_parent_whose_fork_lives_on():
    code = f"""import datagen, os, sys
source = datagen.batches("{SINE}")
next(source)
if os.fork():
    print(flush=True)
sys.stdin.read()"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as parent:
        parent.stdout.readline()
        assert len(running()) == 1
        parent.kill()
        assert_all_end()
