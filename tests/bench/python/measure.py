"""Runs a command with its stdout discarded, and prints its time, peak memory and stderr as JSON."""

import json
import os
import subprocess
import sys
import time

began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
stderr = child.stderr.read()
_, status, usage = os.wait4(child.pid, 0)
seconds = time.perf_counter() - began
if status:
    sys.exit(f"{sys.argv[1:]} failed:\n{stderr}")
measured = {
    "seconds": seconds,
    "cpuSeconds": usage.ru_utime + usage.ru_stime,
    "megabytes": usage.ru_maxrss * 1024 / 1e6,
    "stderr": stderr,
}
print(json.dumps(measured))
