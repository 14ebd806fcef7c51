"""Real STEP and IFC exports, repeated under new #ids, with a seeded fault in each copy."""

import os
import random
import re
from dataclasses import dataclass
from pathlib import Path

import page
from ontomill import Ontomill
from page import Refused
from peer_runs import Peers
from processes import Capped, Cost
from report import Report, row, table
from results import Pairs, Results, require_same

# The second has little geometry, and so the most products for its size.
EXPORTS = {
    "Fusion, AP214": ("fusion_robot_arm.step", "ap214e3_automotive_design.exp"),
    "Assembly, AP203": ("s1-tu-203.stp", "ap203_module403_mim_lf.exp"),
    "Allplan, IFC4": ("ifc4_allplan.ifc", "IFC4.exp"),
}
LARGEST_SCHEMA = "ap242_smrl11_mim_lf.exp"
IFC_PRODUCTS = "SELECT ?product { ?product a <http://www.nist.gov/OntoSTEP/ifc4#ifcproduct> }"
POINT = re.compile(r"#(\d+) *= *(?:IFCCARTESIANPOINT\(|CARTESIAN_POINT *\( *'[^']*' *,) *(\(.*?\))")
IFC_IDENTIFIER = re.compile(r"(=\s*IFC\w+\('\d[\w$]{9})[\w$]{3}([\w$]{9}')")


def corpus(*names: str) -> Path:
    return Path(os.environ["ONTOMILL_CORPUS"], *names)


def repeat(source: Path, megabytes: int, rng: random.Random, file: Path) -> Pairs:
    """Writes whole copies, and returns the points to which it gave a text for coordinates."""
    text = source.read_text(encoding="latin-1")
    start, end = text.index("DATA;") + len("DATA;"), text.rindex("ENDSEC;")
    data = text[start:end]
    step = max(map(int, re.findall(r"#(\d+)", data)))
    points = list(POINT.finditer(data))
    faults = set()
    with file.open("w", encoding="latin-1") as out:
        written, copy = out.write(text[:start]), 0
        while written < megabytes * 1e6:
            point = rng.choice(points)
            faults.add((f"#{int(point[1]) + copy * step}", "coordinates"))
            # Not `$`: Fusion has so many of those faults that Ontomill lists only the first.
            faulty = f"{data[: point.start(2)]}'nowhere'{data[point.end(2) :]}"
            pieces = re.split(r"(?<=#)(\d+)", IFC_IDENTIFIER.sub(rf"\g<1>{copy:03x}\2", faulty))
            pieces[1::2] = [str(int(number) + copy * step) for number in pieces[1::2]]
            written += out.write("".join(pieces))
            copy += 1
        out.write(text[end:])
    return faults


def in_megabytes(size: int) -> str:
    return f"{size / 1e6:.1f} MB"


def instance(iri: str) -> str:
    return "#" + iri.rpartition("#i")[2]


@dataclass
class Step:
    ontomill: Ontomill
    peers: Peers
    report: Report
    seed: int

    def run(self, sizes: list[int]) -> None:
        table(
            "STEP and IFC",
            *("Export", "File", "Stored triples", "Native", "Page, and its worker's memory"),
            *("Browser / native", "IfcOpenShell", "IfcOpenShell / native", "Same results"),
        )
        for name in EXPORTS:
            costs = {}
            for megabytes in sizes:
                with self.report.attempt(name, f"{megabytes} MB"):
                    size, cost = self.measure(name, megabytes, megabytes == max(sizes))
                    costs[size] = cost
            self.report.growth(f"{name}, native", costs, in_megabytes)
        with self.report.attempt("The AP242 schema alone"):
            schema = corpus("express", LARGEST_SCHEMA)
            check = self.ontomill.check([schema])
            visit = page.visit(self.ontomill.runner, [schema], len(check.findings))
            label = in_megabytes(schema.stat().st_size)
            row("The AP242 schema alone", label, f"{visit.stored:,}", check.cost, visit.cost)

    def measure(self, name: str, megabytes: int, is_largest: bool) -> tuple[int, Cost]:
        export, schema = EXPORTS[name]
        file = self.ontomill.scratch / export
        faults = repeat(corpus("step", export), megabytes, random.Random(self.seed), file)
        files, size = [file, corpus("express", schema)], file.stat().st_size
        check = self.ontomill.check(files)
        findings = {(instance(it), path.rpartition("_has_")[2]) for it, path in check.findings}
        # An export may have faults of its own.
        seeded = {it for it in findings if it[1] == "coordinates"}
        require_same(Results(findings=seeded), Results(findings=faults), "the generator")

        beside: list[object] = ["", "", f"faults: {len(seeded):,}, as the generator"]
        if file.suffix == ".ifc":
            try:
                peer = self.peers.measure("ifcopenshell", name, size, file)
            except Capped as capped:
                beside[0] = capped
            else:
                found = self.ontomill.column(IFC_PRODUCTS, files)
                faulty = {(it, "fault") for it, _ in findings}
                ours = Results({(instance(it), "product") for it in found}, faulty)
                require_same(ours, Results.load(self.peers.folder), "IfcOpenShell")
                agreed = f"products: {len(found):,}, faults: {len(faulty):,}, as the peer"
                beside = [peer, f"{peer.seconds / check.cost.seconds:.1f}", agreed]

        label = in_megabytes(size)
        in_page: list[object] = ["failed", ""]
        stored = None
        with self.report.attempt(name, label, "in the page"):
            try:
                visit = page.visit(self.ontomill.runner, files, len(check.findings))
            except Refused as refusal:
                in_page[0] = refusal
            else:
                stored = visit.stored
                in_page = [visit.cost, f"{visit.cost.seconds / check.cost.seconds:.2f}"]
                if is_largest:
                    self.report.times_native(f"{name}, {label}", visit.cost, check.cost)
        stored = stored or self.ontomill.stored_triples(files)
        row(name, label, f"{stored:,}", check.cost, *in_page, *beside)
        return size, check.cost
