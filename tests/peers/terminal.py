"""Types each line of stdin into the shell that the arguments start, on a terminal.

The shell must print MARK once before each prompt, and the last line must end it.
"""

import os
import pty
import sys

MARK = b"<ready>"

lines = sys.stdin.buffer.read().splitlines()
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(sys.argv[1], sys.argv[1:])

seen = b""
for count, line in enumerate(lines, 1):
    while seen.count(MARK) < count:
        seen += os.read(terminal, 65536)
    os.write(terminal, line + b"\r")

try:
    while os.read(terminal, 65536):
        pass
except OSError:
    pass  # Linux reports a closed terminal as an error.
os.waitpid(pid, 0)
