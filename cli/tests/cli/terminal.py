"""Runs a command on a pseudo-terminal, and prints all that the terminal was sent.

Usage: terminal.py slow|interrupted COMMAND...

The command must read the pipe slow.ttl, which gives many.ttl after a pause.
An interrupted command gets Ctrl-C as soon as it has begun to write a file.
"""

import os
import pty
import sys
import time
from pathlib import Path

mode, *command = sys.argv[1:]
os.mkfifo("slow.ttl")
child, terminal = pty.fork()
if child == 0:
    os.execve(command[0], command, {"TERM": "xterm"})
with open("slow.ttl", "wb") as pipe:
    time.sleep(0.6)
    pipe.write(Path("many.ttl").read_bytes())
if mode == "interrupted":
    deadline = time.monotonic() + 60
    while not any(name.startswith("out.") for name in os.listdir()):
        assert time.monotonic() < deadline, "no file was begun"
    os.write(terminal, b"\x03")
try:
    while sent := os.read(terminal, 4096):
        sys.stdout.buffer.write(sent)
except OSError:  # Linux's way to say that the command has ended.
    pass
os.waitpid(child, 0)
