"""Runs one peer, in the Python that has the peers, and prints its seconds and its peak bytes.

Usage: peer.py NAME CAP_SECONDS FOLDER timed|results ARGUMENT...

Only the peer's own calls are timed: not Python's start, the imports, passing triples from sparq to
shifty, or writing the results into the folder.
"""

import re
import resource
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from results import Results

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
# shifty is spared the triples that only served the classification.
NEEDED_TRIPLES = """CONSTRUCT { ?s ?p ?o } WHERE { ?s ?p ?o
    FILTER (isIRI(?s) && !isBlank(?o) && !STRSTARTS(STR(?p), "urn:ontomill:")) }"""


@contextmanager
def timed() -> Iterator[None]:
    signal.alarm(int(CAP_SECONDS))
    start = time.perf_counter()
    yield
    seconds = time.perf_counter() - start
    signal.alarm(0)
    print(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024)
    if MODE != "results":
        sys.exit()


def run_sparq(ontology: str) -> None:
    import sparq

    with timed():
        graph = sparq.Graph.load(Path(ontology))
        graph.reason("owl")
    with Path(FOLDER, "closure.nt").open("w", encoding="utf-8") as out:
        for triple in graph.construct(NEEDED_TRIPLES):
            # A term is shown as Term(N-Triples).
            print(*(repr(term)[5:-1] for term in triple), ".", file=out)


def run_shifty(shapes_file: str, namespace: str) -> None:
    import shifty

    closure, shapes = Path(FOLDER, "closure.nt"), Path(shapes_file)
    text = shapes.read_text(encoding="utf-8")
    has_rules = "sh:rule" in text
    # Of its two interfaces, this is the one that builds no report graph.
    with timed():
        report = shifty.validate_algebra(closure, shapes, infer=has_rules)

    prefixes = dict(re.findall(r"@prefix (\w*): <(.*?)>", text))

    def iri(term: str | None) -> str:
        prefix, _, name = (term or "").partition(":")
        return prefixes[prefix] + name if prefix in prefixes else (term or "").strip("<>")

    results = Results()
    for violation in report.violations:
        results.findings |= {(iri(violation.focus_node), iri(it.path)) for it in violation.reasons}
    typing = re.compile(f"<([^>]*)> <{re.escape(TYPE)}> <({re.escape(namespace)}[^>]*)>")
    inferred = shifty.infer(closure, shapes).inferred_ntriples if has_rules else ""
    with closure.open(encoding="utf-8") as entailed:
        for lines in entailed, inferred.splitlines():
            results.types |= {(it[1], it[2]) for it in map(typing.match, lines) if it}
    results.save(Path(FOLDER))


def run_ifcopenshell(file: str) -> None:
    import ifcopenshell
    import ifcopenshell.validate

    log = ifcopenshell.validate.json_logger()
    with timed():
        model = ifcopenshell.open(file)
        ifcopenshell.validate.validate(model, log)
    results = Results({(f"#{it.id()}", "product") for it in model.by_type("IfcProduct")})
    # It names no attribute for a broken UNIQUE rule, so only the instances can be compared.
    for instance in (fault.get("instance") for fault in log.statements):
        results.findings.add(("the file" if instance is None else f"#{instance.id()}", "fault"))
    results.save(Path(FOLDER))


NAME, CAP_SECONDS, FOLDER, MODE, *ARGUMENTS = sys.argv[1:]
match NAME:
    case "sparq":
        run_sparq(*ARGUMENTS)
    case "shifty":
        run_shifty(*ARGUMENTS)
    case "ifcopenshell":
        run_ifcopenshell(*ARGUMENTS)
    case _:
        sys.exit(f"There is no peer {NAME}.")
