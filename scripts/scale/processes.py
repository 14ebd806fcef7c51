"""Runs a program under caps, and measures its time and its peak memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from results import Failure

Command = Sequence[str | Path]
WATCH_SECONDS = 0.5
PAGE_BYTES = os.sysconf("SC_PAGE_SIZE")


class Capped(Failure):
    """The program passed a cap, or would have."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    bytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.bytes / 2**20:,.0f} MiB"

    def times(self, factor: float) -> "Cost":
        return Cost(self.seconds * factor, round(self.bytes * factor))


@dataclass(frozen=True)
class Runner:
    cap: Cost
    runs: int

    def median(self, measure: Callable[[int], Cost]) -> Cost:
        """`measure` gets the number of its run."""
        return sorted(map(measure, range(self.runs)), key=lambda it: it.seconds)[self.runs // 2]

    def patient(self) -> "Runner":
        """For programs that do more than what is timed."""
        return replace(self, cap=replace(self.cap, seconds=5 * self.cap.seconds))

    def require_feasible(self, smaller: Cost, factor: float) -> None:
        expected = smaller.times(factor)
        if expected.seconds > self.cap.seconds or expected.bytes > self.cap.bytes:
            raise Capped(f"skipped: {factor:.0f} times its last run is over the cap")

    def output(self, command: Command) -> str:
        with tempfile.NamedTemporaryFile() as file:
            self.run(command, Path(file.name))
            return file.read().decode()

    def run(self, command: Command, output: Path, codes: Sequence[int] = (0,)) -> Cost:
        # A child of this process would count this process's memory as its own peak.
        with tempfile.NamedTemporaryFile("r") as peak, output.open("wb") as out:
            start = time.perf_counter()
            process = subprocess.Popen(
                ["/usr/bin/time", "-qo", peak.name, "-f", "%M", *command],
                stdout=out,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
            watcher = Watcher(process.pid, self.cap)
            watcher.start()
            try:
                errors = process.communicate()[1].decode(errors="replace")
            finally:
                watcher.ended.set()
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
            seconds = time.perf_counter() - start
            # A peer ends itself by an alarm when its timed part is too long.
            if watcher.breach or process.returncode == 128 + signal.SIGALRM:
                raise Capped(watcher.breach or "over the time cap")
            if process.returncode not in codes:
                name, reason = Path(command[0]).name, " ".join(errors.split())[-400:]
                raise Failure(f"{name} exits with {process.returncode}. {reason}")
            return Cost(seconds, int(peak.read()) * 1024)


class Watcher(threading.Thread):
    """Ends a process group at a cap. A limit on address space would hit mere reservations."""

    def __init__(self, group: int, cap: Cost) -> None:
        super().__init__(daemon=True)
        self.group = group
        self.cap = cap
        self.ended = threading.Event()
        self.breach = ""

    def run(self) -> None:
        deadline = time.monotonic() + self.cap.seconds
        while not self.breach and not self.ended.wait(WATCH_SECONDS):
            if time.monotonic() > deadline:
                self.breach = "over the time cap"
            elif self.resident_bytes() > self.cap.bytes:
                self.breach = "over the memory cap"
        if self.breach:
            with suppress(ProcessLookupError):
                os.killpg(self.group, signal.SIGKILL)

    def resident_bytes(self) -> int:
        pages = 0
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if os.getpgid(int(folder.name)) == self.group:
                    pages += int((folder / "statm").read_text().split()[1])
        return pages * PAGE_BYTES
