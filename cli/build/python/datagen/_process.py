"""Starts the executable, and sees that it ends."""

from __future__ import annotations

import contextlib
import io
import os
import subprocess
import weakref
from pathlib import Path

from ._errors import RunError
from ._request import Request
from ._ring import Ring

# Where the wheel's data goes, from the root of the environment.
_COMMAND = "libexec/datagen/start"

_running: weakref.WeakSet[Process] = weakref.WeakSet()


def _command() -> Path:
    for folder in Path(__file__).absolute().parents:
        if (folder / _COMMAND).is_file():
            return folder / _COMMAND
    raise RunError(f"datagen's {_COMMAND} is missing\n  install its wheel again")


class Process:
    """A running `datagen __batches`. If this process dies, that one ends at its next write."""

    def __init__(self, request: Request) -> None:
        self._owner = os.getpid()
        self._ring = Ring()
        self._unread = 0
        try:
            self._child = subprocess.Popen(
                [_command(), "__batches"],
                bufsize=0,
                cwd=request.folder,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=self._ring.descriptors,
                # A program that handles Ctrl-C may still want its next batch.
                start_new_session=True,
            )
        except BaseException:
            self._ring.close()
            raise
        assert isinstance(self._child.stdout, io.FileIO)
        self._pipe = self._child.stdout
        self._lines = io.BufferedReader(self._pipe)
        _running.add(self)

    def send(self, request: Request) -> None:
        assert isinstance(self._child.stdin, io.FileIO)
        # If it has died already, reading its answer says so.
        with (
            contextlib.suppress(BrokenPipeError),
            io.BufferedWriter(self._child.stdin) as stdin,
        ):
            stdin.write(request.encode(self._ring.fields()))

    def line(self) -> bytes:
        line = self._lines.readline()
        if not line.endswith(b"\n"):
            raise self._failure()
        return line

    def fill(self, target: memoryview) -> None:
        """Reads bytes of rows from the ring, as lines say that they are there."""
        while len(target):
            if self._unread == 0:
                self._unread = int(self.line())
            length = self._ring.read_into(target[: self._unread])
            self._unread -= length
            target = target[length:]

    def _failure(self) -> RunError:
        """The error for an answer that was cut short."""
        status = self._child.wait()
        cause = f"signal {-status}" if status < 0 else f"status {status}"
        return RunError(f"datagen ended early, with {cause}")

    def close(self) -> None:
        """Ends the process. A fork of its owner only lets go of its pipes."""
        if os.getpid() == self._owner:
            self._child.kill()
            self._child.wait()
        else:
            self._child.returncode = 0
        self._pipe.close()
        self._ring.close()


def _let_go() -> None:
    """A fork that held a pipe open would keep its writer alive after the reader had died."""
    for process in list(_running):
        process.close()


os.register_at_fork(after_in_child=_let_go)
