"""What a tool concludes from a workload, in a form that can be compared."""

import heapq
from dataclasses import dataclass, field
from pathlib import Path

Pairs = set[tuple[str, str]]
SHOWN_DIFFERENCES = 3


class Failure(Exception):
    """Ends one measurement. The others go on."""


@dataclass
class Results:
    """The (individual, class) pairs for the library's classes, and the (focus, path) findings."""

    types: Pairs = field(default_factory=set)
    findings: Pairs = field(default_factory=set)

    def save(self, folder: Path) -> None:
        for name, pairs in ("types", self.types), ("findings", self.findings):
            with (folder / f"{name}.tsv").open("w", encoding="utf-8") as out:
                out.writelines(f"{first}\t{second}\n" for first, second in sorted(pairs))

    @staticmethod
    def load(folder: Path) -> "Results":
        return Results(read_pairs(folder / "types.tsv"), read_pairs(folder / "findings.tsv"))


def read_pairs(file: Path) -> Pairs:
    with file.open(encoding="utf-8") as lines:
        cells = (line.rstrip("\n").split("\t") for line in lines)
        return {(first, second) for first, second in cells}


def require_same(ours: Results, theirs: Results, other: str) -> None:
    lines = []
    for kind, our, their in (
        ("classes", ours.types, theirs.types),
        ("findings", ours.findings, theirs.findings),
    ):
        for name, extra in ("Ontomill", our - their), (other, their - our):
            if extra:
                first = "; ".join(map(" ".join, heapq.nsmallest(SHOWN_DIFFERENCES, extra)))
                lines.append(f"Only {name} has {len(extra):,} of the {kind}, first {first}.")
    if lines:
        raise Failure(" ".join(["The results differ.", *lines]))
