"""Checks that an independent parser finds, in what `ontomill fill` writes, the parts of the rows.

With --benchmark it also times `fill`, `check` and `objects`, beside that parser.
"""

import argparse
import csv
import io
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from steputils import p21

SCHEMA = Path(os.environ["ONTOMILL_CORPUS"], "express/ap239e1_arm_lf.exp")
TEMPLATES = Path("reference-data/templates/ap239-templates.ttl")
NAMES = ["Bolt", "Driver's seat", "Écrou, M8", 'Pipe 2"', "Ось"]

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def ontomill(*arguments: str | Path) -> str:
    command = [os.environ["ONTOMILL_CLI"], *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(
            f"ontomill {arguments[0]} exits with {done.returncode}:\n{done.stderr}{done.stdout}"
        )
    return done.stdout


def parts_in(file: p21.StepFile) -> Iterator[list[str]]:
    """Each part's id, name, version and owner, by following the references."""
    instances, by_entity = file.data[0].instances, defaultdict(list)
    for instance in instances.values():
        by_entity[instance.entity.name].append((instance.ref, *instance.entity.params))

    def values(reference: str) -> Any:
        return instances[reference].entity.params

    versions = {it[3]: it[1] for it in by_entity["PART_VERSION"]}
    viewed = {values(it[6])[2] for it in by_entity["PART_VIEW_DEFINITION"]}
    codes = {it[4][0]: it[0] for it in by_entity["IDENTIFICATION_ASSIGNMENT"]}
    ownerships = by_entity["ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT"]
    owners = {it[3][0]: values(it[1])[1] for it in ownerships}
    categories = {it[2][0]: values(it[1])[1] for it in by_entity["PRODUCT_CATEGORY_ASSIGNMENT"]}
    for part, number, name, _ in by_entity["PART"]:
        if categories[part] == "part" and part in viewed and values(codes[part])[0] == number:
            yield [number, name, versions[part], owners[codes[part]]]


def require_same(rows: list[list[str]], found: list[list[str]], reader: str) -> None:
    if found != rows:
        first = next((pair for pair in zip(rows, found) if pair[0] != pair[1]), "")
        sys.exit(f"{reader} finds {len(found)} parts for {len(rows)} rows. {first}")


def run(folder: str, count: int, is_benchmark: bool) -> None:
    rows = [
        [f"P-{at}", f"{NAMES[at % len(NAMES)]} {at}", str(at % 7), f"Maker {at % 50}"]
        for at in range(count)
    ]
    sheet, delivery = Path(folder, "parts.csv"), Path(folder, "parts.stp")
    with sheet.open("w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([["id", "name", "version", "owner"], *rows])
    files = SCHEMA, TEMPLATES
    _, fill = timed(lambda: ontomill("fill", "representing_part", sheet, *files, "-o", delivery))
    file, peer = timed(lambda: p21.readfile(str(delivery)))
    require_same(rows, list(parts_in(file)), "steputils")
    instances = len(file.data[0].instances)
    if not is_benchmark:
        print(f"steputils finds the {count} parts among {instances} instances")
        return
    _, check = timed(lambda: ontomill("check", delivery, *files))
    listed, objects = timed(lambda: ontomill("objects", "representing_part", delivery, *files))
    require_same(rows, [it[1:5] for it in csv.reader(io.StringIO(listed))][1:], "Ontomill")
    times = " | ".join(f"{it:.2f} s" for it in (fill, check, objects, peer))
    print(f"| {count:,} | {instances:,} | {times} |", flush=True)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--rows", type=int, nargs="+", default=[10_000])
parser.add_argument("--benchmark", action="store_true")
options = parser.parse_args()
if options.benchmark:
    print("| Rows | Instances | `fill` | `check` | `objects` | steputils, parsing only |")
    print("|---|---|---|---|---|---|")
with tempfile.TemporaryDirectory() as work:
    for size in options.rows:
        run(work, size, options.benchmark)
