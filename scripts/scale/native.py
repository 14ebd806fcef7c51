"""`ontomill check` on the RDF workloads, beside parsing alone, and sparq followed by shifty."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from ontomill import Check, Ontomill
from peer_runs import Peers
from processes import Capped, Cost
from report import Report, main_size, row, short, table
from results import Results, require_same
from targets import PARSING, PEERS
from workloads import Workload, Workloads


@dataclass
class PeerRun:
    sparq: Cost
    shifty: Cost
    results: Results


@dataclass
class Native:
    workloads: Workloads
    peers: Peers
    report: Report
    checks: dict[tuple[str, int], Check] = field(default_factory=dict)
    # The two fleets are one job for the peers.
    peer_runs: dict[Path, PeerRun | Capped] = field(default_factory=dict)

    @property
    def ontomill(self) -> Ontomill:
        return self.workloads.ontomill

    def check(self, workload: Workload) -> Check:
        key = workload.name, workload.size
        if key not in self.checks:
            self.checks[key] = self.ontomill.check(workload.files)
        return self.checks[key]

    def run(self, names: list[str], sizes: list[int]) -> None:
        table(
            "Load, classify and validate, natively",
            *("Workload", "Size", "Stored triples", "Ontomill", "Bytes per stored triple"),
            *("Parsing alone", "Ontomill / parsing", "sparq", "shifty", "Peers / Ontomill"),
            "Same results",
        )
        for name in names:
            costs = {}
            for size in sizes:
                with self.report.attempt(name, short(size)):
                    costs[size] = self.measure(self.workloads.get(name, size), main_size(sizes))
            self.report.growth(f"{name}, native", costs)

    def measure(self, workload: Workload, main: int) -> Cost:
        check = self.check(workload)
        # Neither is timed, so they may share the machine.
        with ThreadPoolExecutor() as pool:
            counting = pool.submit(self.ontomill.stored_triples, workload.files)
            types = self.ontomill.types(workload.files, workload.namespace)
        ours, stored = Results(types, set(check.findings)), counting.result()
        require_same(ours, workload.known(), "the generator")
        agreed = f"classes: {len(ours.types):,}, findings: {len(ours.findings):,}, as"
        peers = self.run_peers(workload)
        if isinstance(peers, PeerRun):
            require_same(ours, peers.results, "sparq with shifty")
            speedup = (peers.sparq.seconds + peers.shifty.seconds) / check.cost.seconds
            beside = [peers.sparq, peers.shifty, f"{speedup:.1f}", f"{agreed} the peers"]
        else:
            speedup, beside = None, [peers, "", "", f"{agreed} the generator"]

        parsing = self.parse(workload)
        slowdown = check.cost.seconds / parsing.seconds if parsing else None
        row(
            *(workload.name, short(workload.size), f"{stored:,}", check.cost),
            f"{check.cost.bytes / stored:.0f}",
            *((f"{parsing.seconds:.2f} s", f"{slowdown:.2f}") if parsing else ("not timed", "")),
            *beside,
        )

        case = f"{workload.name}, {short(workload.size)}"
        if workload.size == main:
            self.report.target(
                PEERS,
                case,
                f"{speedup:.1f}" if speedup else str(peers),
                speedup >= PEERS.limit if speedup else None,
            )
            self.report.target(
                PARSING,
                case,
                f"{slowdown:.2f}" if slowdown else "ONTOMILL_PARSER is not set",
                slowdown <= PARSING.limit if slowdown else None,
            )
        if workload.size >= main:
            self.report.bytes_per_triple(f"{case}, native", check.cost, stored)
        return check.cost

    def parse(self, workload: Workload) -> Cost | None:
        parser, runner = os.environ.get("ONTOMILL_PARSER"), self.ontomill.runner
        if not parser:
            return None
        output = self.ontomill.scratch / "count"
        return runner.median(lambda _: runner.run([parser, workload.data], output))

    def run_peers(self, workload: Workload) -> PeerRun | Capped:
        if workload.data not in self.peer_runs:
            try:
                self.peer_runs[workload.data] = self.sparq_then_shifty(workload)
            except Capped as capped:
                self.peer_runs[workload.data] = capped
        return self.peer_runs[workload.data]

    def sparq_then_shifty(self, workload: Workload) -> PeerRun:
        peers, job = self.peers, (workload.namespace, workload.size)
        peers.require_feasible("shifty", *job)
        ontology = peers.folder / "ontology.ttl"
        with ontology.open("wb") as out:
            for file in workload.axioms, workload.data:
                with file.open("rb") as part:
                    shutil.copyfileobj(part, out)
        sparq = peers.measure("sparq", *job, ontology)
        shifty = peers.measure("shifty", *job, workload.shapes, workload.namespace)
        return PeerRun(sparq, shifty, Results.load(peers.folder))
