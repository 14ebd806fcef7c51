"""The RDF workloads in Chromium: loading, edits, additions to the library, and long tasks."""

import math
from dataclasses import dataclass, field
from itertools import count, islice

import fleet
import lubm
import page
from native import Native
from page import Refused, Visit
from report import Report, main_size, row, short, table
from results import Failure
from targets import ADDITION, EDIT, TAB, TASK
from workloads import Workload

EDITED_INDIVIDUALS = 10
ACTIVITIES = ["loading", "scrolling", "typing"]


def edits(workload: Workload, individuals: int) -> list[dict[str, str]]:
    """Faultless individuals, each with a class that would give it a finding, and a needed value."""
    faulty = {focus.partition("#")[2] for focus, _ in workload.known_findings()}
    if workload.name == "lubm":
        kind = "graduate student"
        names = (f"U0D0{rank}{n}" for n in count() for rank in lubm.FACULTY)
        rounds = ((name, name, f"{name}@example.org") for name in names)
    else:
        kind = "Axle"
        rounds = ((f"Body{n}", f"FrontAxle{n}", f"FrontLeftWheel{n}") for n in count(1))
    return [
        {"classified": classified, "class": kind, "owner": owner, "value": value}
        for classified, owner, value in islice(
            (it for it in rounds if faulty.isdisjoint(it)), individuals
        )
    ]


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[math.ceil(share * len(values)) - 1]


@dataclass
class Browser:
    native: Native
    report: Report
    # Those at the main size, which carried out a plan.
    visits: dict[str, Visit] = field(default_factory=dict)

    def run(self, names: list[str], sizes: list[int]) -> None:
        main = main_size(sizes)
        table(
            "Load, classify and validate, in Chromium",
            *("Workload", "Size", "Page, and its worker's memory", "Native", "Browser / native"),
            *("Stored triples", "Bytes per stored triple"),
        )
        for name in names:
            costs = {}
            for size in sizes:
                with self.report.attempt(name, short(size)):
                    try:
                        costs[size] = self.load(self.native.workloads.get(name, size), main).cost
                    except Refused as refusal:
                        row(name, short(size), refusal)
            self.report.growth(f"{name}, browser", costs)
        self.show_edits(main)
        self.show_tasks(main)
        if "fleet-spin" in self.visits:
            self.show_additions(main)
        if max(sizes) >= TAB.limit and names[0] in self.visits:
            self.fill_a_tab(names[0], main, int(TAB.limit))

    def load(self, workload: Workload, main: int) -> Visit:
        plan: dict[str, object] = {}
        if workload.size == main:
            typed = "U0D0GraduateStudent12" if workload.name == "lubm" else "FrontLeftWheel12"
            plan = {"edits": edits(workload, EDITED_INDIVIDUALS), "typed": typed}
            if workload.name == "fleet-spin":
                reaches = [max(1, main // part) for part in (10_000, 1_000, 100)]
                batches = self.native.ontomill.scratch / "batches.ttl"
                batches.write_text("".join(fleet.batches(reaches)), encoding="utf-8")
                plan["additions"] = {"file": str(batches), "reaches": reaches}
        findings = len(workload.known_findings())
        visit = page.visit(self.native.ontomill.runner, workload.files, findings, **plan)
        if plan:
            self.visits[workload.name] = visit
        native = self.native.check(workload)
        if len(native.findings) != findings:
            raise Failure(f"The command has {len(native.findings)} findings, and not {findings}.")
        row(
            *(workload.name, short(workload.size), visit.cost, f"{native.cost.seconds:.2f} s"),
            f"{visit.cost.seconds / native.cost.seconds:.2f}",
            *(f"{visit.stored:,}", f"{visit.cost.bytes / visit.stored:.0f}"),
        )
        case = f"{workload.name}, {short(workload.size)}"
        if workload.size == main:
            self.report.times_native(case, visit.cost, native.cost)
        if workload.size >= main:
            self.report.bytes_per_triple(f"{case}, browser", visit.cost, visit.stored)
        return visit

    def show_edits(self, size: int) -> None:
        table(
            f"One edit at {short(size)} triples, until the page is repainted",
            *("Workload", "Edit", "Count", "Median", "95th percentile", "Slowest"),
        )
        for name, visit in self.visits.items():
            with self.report.attempt(name, "edits"):
                by_kind = visit.answer("edits")
                everything = [time for times in by_kind.values() for time in times]
                for kind, times in [*by_kind.items(), ("all", everything)]:
                    cells = (f"{percentile(times, share):.0f} ms" for share in (0.5, 0.95, 1))
                    row(name, kind, len(times), *cells)
                slow = percentile(everything, 0.95)
                case = f"{name}, {short(size)}"
                self.report.target(EDIT, case, f"{slow:.0f} ms", slow <= EDIT.limit)

    def show_tasks(self, size: int) -> None:
        table(f"The page thread's longest task at {short(size)} triples", "Workload", *ACTIVITIES)
        for name, visit in self.visits.items():
            with self.report.attempt(name, "long tasks"):
                # Chromium tells only of tasks over 50 ms.
                longest = [max(visit.answer(activity), default=0) for activity in ACTIVITIES]
                cells = [f"{it:.0f} ms" if it else "none over 50 ms" for it in longest]
                row(name, *cells)
                self.report.target(
                    TASK,
                    f"{name}, {short(size)}",
                    cells[longest.index(max(longest))],
                    max(longest) <= TASK.limit,
                )

    def show_additions(self, size: int) -> None:
        """In proportion: as fast as an edit, plus the reached parts' share of the loading."""
        visit = self.visits["fleet-spin"]
        parts = size / fleet.TRIPLES_PER_CAR * fleet.PARTS_PER_CAR
        table(
            f"Adding to the library at {short(size)} triples",
            *("Individuals reached", "Class", "Rule", "Constraint", "In proportion"),
        )
        with self.report.attempt("additions"):
            for addition in visit.answer("additions"):
                reach = addition["reach"]
                times = [addition[kind] for kind in ("class", "rule", "constraint")]
                allowed = ADDITION.limit + 1000 * visit.cost.seconds * reach / parts
                row(f"{reach:,}", *(f"{it:.0f} ms" for it in [*times, allowed]))
                self.report.target(
                    ADDITION,
                    f"fleet-spin, {short(size)}, {reach:,} reached",
                    f"{', '.join(f'{it:.0f}' for it in times)} ms; {allowed:.0f} ms allowed",
                    max(times) <= allowed,
                )

    def fill_a_tab(self, name: str, main: int, stored: int) -> None:
        """The stored triples include the inferred ones, so fewer are generated."""
        size = math.ceil(1.01 * main * stored / self.visits[name].stored / 1000) * 1000
        table(f"{short(stored)} stored triples in a tab", "Workload", "Size", "Outcome")
        outcome, works = "failed", False
        with self.report.attempt(name, short(size)):
            workload = self.native.workloads.get(name, size)
            runner, findings = self.native.ontomill.runner, len(workload.known_findings())
            try:
                visit = page.visit(runner, workload.files, findings, edits=edits(workload, 1))
                slowest = max(max(times) for times in visit.answer("edits").values())
                outcome = f"{visit.stored:,} in {visit.cost}; edits in up to {slowest:.0f} ms"
                works = visit.stored >= stored
            except Refused as refusal:
                outcome = str(refusal)
            row(name, short(size), outcome)
        self.report.target(TAB, name, outcome, works)
