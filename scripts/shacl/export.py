"""Checks that pySHACL, given SPIN exported as SHACL, finds what Ontomill finds with the SPIN."""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pyshacl
import rdflib
from compare import ours
from rdflib.namespace import SH

FIXTURES = Path("shared/workspace/tests/protocol/shacl_sparql")
EXAMPLES = Path("reference-data/examples")


def findings(report: rdflib.Graph) -> Counter[tuple[str, ...]]:
    fields = SH.focusNode, SH.resultPath, SH.resultSeverity
    results = report.objects(None, SH.result)
    return Counter(tuple(str(report.value(it, field)) for field in fields) for it in results)


def converted(folder: str, *arguments: str | Path) -> rdflib.Graph:
    file = Path(folder, "converted.ttl")
    subprocess.run([os.environ["ONTOMILL_CLI"], "convert", *arguments, "-o", file], check=True)
    return rdflib.Graph().parse(file)


def compare(folder: str, library: Path, delivery: Path, data: rdflib.Graph) -> None:
    shapes = converted(folder, library, "--shacl")
    report = pyshacl.validate(data, shacl_graph=shapes, advanced=True, iterate_rules=True)[1]
    our, their = findings(ours([library, delivery])), findings(report)
    if not our or our != their:
        sys.exit(
            f"{library}: only with SPIN {list(our - their)}; only in pySHACL {list(their - our)}"
        )
    print(f"pySHACL gives the same {sum(our.values())} findings with the shapes of {library.name}")


with tempfile.TemporaryDirectory() as work:
    plain = FIXTURES / "spin-data.ttl"
    compare(work, FIXTURES / "spin-library.ttl", plain, rdflib.Graph().parse(plain))

    # pySHACL is given the classifications, and has to run the rules itself.
    car = EXAMPLES / "car-library.ttl", EXAMPLES / "car-delivery.ttl"
    classified = converted(work, *car, "--inferred")
    classified.remove((None, rdflib.URIRef("http://example.org/car-library#hasWheels"), None))
    compare(work, *car, classified)
