"""The scale suites. `scripts/bench` sets up what they need, and explains the options."""

import argparse
import os
import tempfile
from pathlib import Path

import download
import workloads
from browser import Browser
from native import Native
from ontomill import Ontomill
from peer_runs import Peers
from processes import PAGE_BYTES, Cost, Runner
from report import Report
from step import Step

FACTORS = {"k": 1_000, "m": 1_000_000}
LEAST_TRIPLES = 5_000


def triples(text: str) -> int:
    factor = FACTORS.get(text[-1:].lower())
    count = round(float(text[:-1]) * factor) if factor else int(text)
    if count < LEAST_TRIPLES:
        raise argparse.ArgumentTypeError(f"a workload has at least {LEAST_TRIPLES} triples")
    return count


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("the least is 1")
    return int(text)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", usage="see %(prog)s --help")
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("--suites", nargs="+", required=True)
    parser.add_argument("--only-check-options", action="store_true")
    parser.add_argument("--sizes", type=triples, nargs="+", default=[10**5, 10**6, 10**7])
    parser.add_argument("--workloads", nargs="+", choices=workloads.NAMES, default=workloads.NAMES)
    parser.add_argument("--megabytes", type=positive, nargs="+", default=[1, 10, 100])
    parser.add_argument("--runs", type=positive, default=3)
    parser.add_argument("--cap", type=positive, default=120)
    half_of_memory = os.sysconf("SC_PHYS_PAGES") * PAGE_BYTES / 2e9
    parser.add_argument("--memory-cap", type=float, default=half_of_memory)
    parser.add_argument("--seed", type=int, default=1)
    return parser.parse_args()


def measure(chosen: argparse.Namespace, scratch: Path, report: Report) -> None:
    runner = Runner(Cost(chosen.cap, round(chosen.memory_cap * 1e9)), chosen.runs)
    runs = f"the median of {chosen.runs} runs" if chosen.runs > 1 else "one run"
    print(f"Seed {chosen.seed}; {runs}; caps of {chosen.cap} s and {chosen.memory_cap:.1f} GB.")
    ontomill, peers = Ontomill(runner, scratch), Peers(runner, scratch)
    native = Native(workloads.Workloads(ontomill, chosen.cache, chosen.seed), peers, report)
    sizes = sorted(set(chosen.sizes))
    if "native" in chosen.suites:
        native.run(chosen.workloads, sizes)
    if "browser" in chosen.suites:
        Browser(native, report).run(chosen.workloads, sizes)
    if "step" in chosen.suites:
        Step(ontomill, peers, report, chosen.seed).run(sorted(set(chosen.megabytes)))
    if "download" in chosen.suites:
        download.run(runner, report)


def main() -> None:
    chosen, report = options(), Report()
    if chosen.only_check_options:
        return
    try:
        with tempfile.TemporaryDirectory() as scratch:
            measure(chosen, Path(scratch), report)
    except KeyboardInterrupt:
        report.failures.append("The run was interrupted.")
    report.finish()


if __name__ == "__main__":
    main()
