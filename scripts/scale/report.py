"""Prints tables as they are measured, and keeps the targets for the end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise

import targets
from processes import Cost
from results import Failure
from targets import MAIN_SIZE, Target


def row(*cells: object) -> None:
    print("|", " | ".join(str(cell).replace("|", "\\|") for cell in cells), "|", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    print("|---" * len(headings) + "|", flush=True)


def short(count: int) -> str:
    return f"{count / 1e6:g}M" if count >= 100_000 else f"{count / 1e3:g}k"


def main_size(sizes: list[int]) -> int:
    return MAIN_SIZE if MAIN_SIZE in sizes else max(sizes)


class Report:
    def __init__(self) -> None:
        self.outcomes: dict[Target, list[tuple[str, str, str]]] = {}
        self.failures: list[str] = []

    @contextmanager
    def attempt(self, *labels: str) -> Iterator[None]:
        """A failure inside becomes the row of the measurement."""
        try:
            yield
        except Failure as failure:
            row(*labels, f"**failed:** {failure}")
            self.failures.append(f"{', '.join(labels)}: {failure}")

    def target(self, target: Target, case: str, figure: str, is_met: bool | None) -> None:
        outcome = {True: "met", False: "**missed**", None: "not measured"}[is_met]
        self.outcomes.setdefault(target, []).append((case, figure, outcome))

    def bytes_per_triple(self, case: str, cost: Cost, stored: int) -> None:
        each = cost.bytes / stored
        self.target(targets.MEMORY, case, f"{each:.0f}", each <= targets.MEMORY.limit)

    def times_native(self, case: str, page: Cost, native: Cost) -> None:
        ratio = page.seconds / native.seconds
        self.target(targets.BROWSER, case, f"{ratio:.2f}", ratio <= targets.BROWSER.limit)

    def growth(self, case: str, costs: dict[int, Cost], name: Callable[[int], str] = short) -> None:
        for (small, before), (large, after) in pairwise(sorted(costs.items())):
            time, memory = after.seconds / before.seconds, after.bytes / before.bytes
            self.target(
                targets.GROWTH,
                f"{case}, {name(small)} to {name(large)}",
                f"data {large / small:.1f}, time {time:.1f}, memory {memory:.1f}",
                max(time, memory) <= targets.GROWTH.limit / 10 * large / small,
            )

    def finish(self) -> None:
        table("Targets", "Measure", "Target", "Case", "Measured", "Outcome")
        for target in targets.ALL:
            heading = target.measure, target.wording.format(target.limit)
            for case in self.outcomes.get(target, [("", "", "not measured")]):
                row(*heading, *case)
                heading = "", ""
        if self.failures:
            sys.exit("\n".join(["", "These measurements failed:", *self.failures]))
