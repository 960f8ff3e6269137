"""Starts the executable, and sees that it ends."""

from __future__ import annotations

import contextlib
import io
import os
import socket
import subprocess
import weakref
from pathlib import Path

from ._errors import RunError
from ._request import Request

# Where the wheel's data goes, from the root of the environment.
_COMMAND = "libexec/datagen/start"
# Room for a chunk of rows, so that the next is made while this one is read.
_BUFFER_BYTES = 1 << 20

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
        ours, theirs = socket.socketpair()
        with ours, theirs:
            for end in ours, theirs:
                end.setblocking(True)
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER_BYTES)
                end.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
            self._child = subprocess.Popen(
                [_command(), "__batches"],
                bufsize=0,
                cwd=request.folder,
                stdin=subprocess.PIPE,
                stdout=theirs.fileno(),
                # A program that handles Ctrl-C may still want its next batch.
                start_new_session=True,
            )
            self._socket = io.FileIO(ours.detach())
        self.output = io.BufferedReader(self._socket)
        _running.add(self)

    def send(self, request: Request) -> None:
        assert isinstance(self._child.stdin, io.FileIO)
        # If it has died already, reading its answer says so.
        with (
            contextlib.suppress(BrokenPipeError),
            io.BufferedWriter(self._child.stdin) as stdin,
        ):
            stdin.write(request.encode())

    def failure(self) -> RunError:
        """The error for an answer that was cut short."""
        status = self._child.wait()
        cause = f"signal {-status}" if status < 0 else f"status {status}"
        return RunError(f"datagen ended early, with {cause}")

    def close(self) -> None:
        """Ends the process. A fork of its owner only lets go of the socket."""
        if os.getpid() == self._owner:
            self._child.kill()
            self._child.wait()
        else:
            self._child.returncode = 0
        self._socket.close()


def _let_go() -> None:
    """A fork that held a socket open would keep its writer alive after the reader had died."""
    for process in list(_running):
        process.close()


os.register_at_fork(after_in_child=_let_go)
