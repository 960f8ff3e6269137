"""The memory through which the executable hands over rows. It fills it round and round."""

from __future__ import annotations

import contextlib
import io
import mmap
import os

_BYTES = 1 << 22
_QUARTER = _BYTES // 4


def _nameless_file() -> io.FileIO:
    with contextlib.suppress(AttributeError, OSError):
        return io.FileIO(os.memfd_create("datagen"), "r+")
    # Only systems without memfd pay for this import.
    import tempfile

    with tempfile.TemporaryFile() as file:
        # A full disk fails here, and not with a signal at a write to the mapping.
        file.write(bytes(_BYTES))
        return io.FileIO(os.dup(file.fileno()), "r+")


class Ring:
    def __init__(self) -> None:
        self._file = _nameless_file()
        self._file.truncate(_BYTES)
        self._map = mmap.mmap(self._file.fileno(), _BYTES, access=mmap.ACCESS_READ)
        self._memory = memoryview(self._map)
        self._position = 0
        # Their end stays open here too, or a receipt after their exit would raise SIGPIPE.
        theirs, ours = os.pipe()
        self._their_end = io.FileIO(theirs)
        self._receipts = io.FileIO(ours, "w")
        self.descriptors = self._file.fileno(), theirs

    def fields(self) -> dict[str, int]:
        """What a request says of it."""
        file, receipts = self.descriptors
        return {"ring_file": file, "ring_bytes": _BYTES, "ring_receipts": receipts}

    def read_into(self, target: memoryview) -> int:
        """Copies the next bytes, up to the end of their quarter, and gives their number."""
        length = min(len(target), _QUARTER - self._position % _QUARTER)
        end = self._position + length
        target[:length] = self._memory[self._position : end]
        self._position = end % _BYTES
        if end % _QUARTER == 0:
            self._receipts.write(b".")
        return length

    def close(self) -> None:
        self._memory.release()
        for each in self._map, self._file, self._their_end, self._receipts:
            each.close()
