"""Compares Ontomill's validation reports with pySHACL's, result by result."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import generate
import pyshacl
import rdflib
from rdflib.namespace import RDF, SH
from rdflib.term import Node

# Otherwise rdflib respells literals, and complains of the ill-typed ones.
rdflib.NORMALIZE_LITERALS = False
rdflib.logger.setLevel("ERROR")

FIELDS = [
    "focusNode",
    "resultPath",
    "value",
    "resultSeverity",
    "sourceShape",
    "sourceConstraintComponent",
]
COMPONENTS_IN_CORE = 28


def spelling(graph: rdflib.Graph, node: Node | None, levels: int = 5) -> str:
    """Spells out paths, as deep as pySHACL copies them. Other blank nodes are all alike."""
    if not isinstance(node, rdflib.BNode):
        return node.n3() if node is not None else "-"
    links = graph.predicate_objects(node) if levels else []
    parts = [(str(p), o) for p, o in links if p in (RDF.first, RDF.rest) or str(p).endswith("Path")]
    words = sorted(f"{p.partition('#')[2]} {spelling(graph, o, levels - 1)}" for p, o in parts)
    return f"[{' '.join(words)}]"


def results(report: rdflib.Graph) -> Counter[tuple[str, ...]]:
    def line(result: Node) -> tuple[str, ...]:
        return tuple(spelling(report, report.value(result, SH[name])) for name in FIELDS)

    lines = map(line, report.objects(None, SH.result))
    # Ontomill's own checks, such as that of ill-typed literals, have components of their own.
    return Counter(it for it in lines if str(SH) in it[-1])


def ours(files: list[Path]) -> rdflib.Graph:
    command = [os.environ["ONTOMILL_CLI"], "check", "--format", "shacl", *map(str, files)]
    run = subprocess.run(command, check=False, capture_output=True, encoding="utf-8")
    if run.returncode > 1:
        sys.exit(f"Ontomill could not check {files[0]}:\n{run.stderr}{run.stdout[:2000]}")
    return rdflib.Graph().parse(data=run.stdout, format="turtle")


def theirs(files: list[Path]) -> rdflib.Graph:
    shapes, data = (rdflib.Graph().parse(file) for file in files)
    return pyshacl.validate(data, shacl_graph=shapes, inference="none", max_validation_depth=99)[1]


def write(folder: Path, shapes: str, data: str) -> list[Path]:
    files = [Path(folder, "shapes.ttl"), Path(folder, "data.ttl")]
    for file, text in zip(files, (shapes, data)):
        file.write_text(text, encoding="utf-8")
    return files


def compare(seeds: Sequence[int], folder: Path) -> None:
    components: Counter[str] = Counter()
    for seed in seeds:
        files = write(folder, generate.Shapes(seed).text(8), generate.data(seed))
        our, their = results(ours(files)), results(theirs(files))
        if our != their:
            for name, extra in ("Ontomill", our - their), ("pySHACL", their - our):
                for line in sorted(extra)[:5]:
                    print(f"Only {name}:", *line)
            sys.exit(f"The results differ for seed {seed}. Its files are in {folder}.")
        components.update(line[-1] for line in our.elements())
    total = sum(components.values())
    print(f"pySHACL gives the same {total} results, of {len(components)} constraint components")
    if len(seeds) >= 20 and len(components) < COMPONENTS_IN_CORE:
        sys.exit("Some constraint component gave no result, and so was not compared.")


def measure(cars: int, folder: Path) -> None:
    files = write(folder, generate.FLEET_SHAPES, "".join(generate.fleet(cars)))
    for name, validate in ("Ontomill", ours), ("pySHACL", theirs):
        start = time.perf_counter()
        report = validate(files)
        seconds = time.perf_counter() - start
        print(f"{name}: {18 * cars} triples, {len(results(report))} results, {seconds:.2f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="how many cases to generate")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--cars", type=int, help="time both on a fleet of this size instead")
    arguments = parser.parse_args()
    work = Path(tempfile.mkdtemp())
    if arguments.cars:
        measure(arguments.cars, work)
    else:
        compare(range(arguments.first, arguments.first + arguments.seeds), work)
    for made in work.iterdir():
        made.unlink()
    work.rmdir()
