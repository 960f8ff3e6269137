"""A request's batches, from the start of its process to the end."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from ._messages import messages_of
from ._process import Process
from ._request import Request

__all__ = ["Arrays", "read_batches"]

if TYPE_CHECKING:
    from ._arrays import Arrays
else:
    # Its full type would import numpy.
    Arrays = dict


def read_batches(request: Request) -> Generator[Arrays, None, None]:
    """The process lives from the first batch until this ends, is closed or is collected."""
    process = Process(request)
    try:
        process.send(request)
        # numpy loads while the executable starts.
        from ._arrays import joined, sized

        messages = messages_of(process)
        header = next(messages)
        is_share = "first" in request.fields
        size = header["batch_rows"]
        if is_share and size is not None:
            yield from sized(process, header, messages, size)
            return
        if size:
            [whole] = sized(process, header, messages, size)
        else:
            whole = joined(process, header, messages)
        if header["scalar"]:
            whole = {name: array.reshape(()) for name, array in whole.items()}
        if not is_share or any(array.size for array in whole.values()):
            yield whole
    finally:
        process.close()
