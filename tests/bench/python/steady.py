"""What the peers share that stay open, so that the benchmark can time them in turn with datagen."""

import json
import sys
import time
from collections.abc import Callable


def nanoseconds(make: Callable[[], object], seconds: float) -> float:
    """The CPU time of a call, once the first has warmed it up."""
    make()
    calls = 0
    start = time.process_time()
    while time.process_time() - start < seconds:
        make()
        calls += 1
    return (time.process_time() - start) * 1e9 / calls


def serve(cost: Callable[..., float]) -> None:
    """Answers each line of stdin, a JSON list of arguments, with their cost."""
    for line in sys.stdin:
        print(cost(*json.loads(line)), flush=True)
