"""Measures the peers through peer.py, and skips those that would pass a cap."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path

from processes import Capped, Cost, Runner


@dataclass
class Peers:
    runner: Runner
    # Where the peers leave their results.
    folder: Path
    # The size and the cost of each peer's last run on each series; no cost if it was capped.
    last: dict[tuple[str, str], tuple[int, Cost | None]] = field(default_factory=dict)

    def require_feasible(self, name: str, series: str, size: int) -> None:
        if (name, series) not in self.last:
            return
        smaller, cost = self.last[name, series]
        try:
            if cost is None:
                raise Capped("skipped: its last run was over the cap")
            self.runner.require_feasible(cost, size / smaller)
        except Capped as capped:
            raise Capped(f"{name} {capped}") from capped

    def measure(self, name: str, series: str, size: int, *arguments: str | Path) -> Cost:
        """Sizes must rise within a series."""

        def once(run: int) -> Cost:
            cap, mode = str(math.ceil(self.runner.cap.seconds)), "timed" if run else "results"
            script = os.environ["ONTOMILL_PYTHON"], Path(__file__).with_name("peer.py")
            command = [*script, name, cap, self.folder, mode, *arguments]
            seconds, peak = self.runner.patient().output(command).split()
            return Cost(float(seconds), int(peak))

        self.require_feasible(name, series, size)
        try:
            cost = self.runner.median(once)
        except Capped as capped:
            self.last[name, series] = size, None
            raise Capped(f"{name} {capped}") from capped
        self.last[name, series] = size, cost
        return cost
