"""Checks that the workloads follow from their seed, and that Ontomill finds what they hold."""

import os
import sys
import tempfile
from pathlib import Path

from ontomill import Ontomill
from processes import Cost, Runner
from results import Failure, Results, require_same
from workloads import NAMES, Workloads

TRIPLES = 10_000


def check(name: str, scratch: Path) -> None:
    ontomill = Ontomill(Runner(Cost(seconds=300, bytes=2**32), runs=1), scratch)
    workload, again, other = (
        Workloads(ontomill, scratch / cache, seed).get(name, TRIPLES)
        for cache, seed in (("first", 1), ("second", 1), ("first", 2))
    )
    if not again.data.read_bytes() == workload.data.read_bytes() != other.data.read_bytes():
        raise Failure("The seed does not decide the data.")
    known = workload.known()
    if not known.findings:
        raise Failure("There is no finding to compare.")
    types = ontomill.types(workload.files, workload.namespace)
    ours = Results(types, set(ontomill.check(workload.files).findings))
    require_same(ours, known, "the generator")
    print(f"{name}: the {len(types)} classes and {len(ours.findings)} findings of the generator")


for workload_name in NAMES:
    if workload_name != "lubm" or os.environ.get("ONTOMILL_CORPUS"):
        with tempfile.TemporaryDirectory() as folder:
            try:
                check(workload_name, Path(folder))
            except Failure as failure:
                sys.exit(f"{workload_name}: {failure}")
