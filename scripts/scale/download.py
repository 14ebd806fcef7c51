"""The size of the site, as e2e/benchmarks/download.js measures it."""

import re

from page import BENCHMARKS
from processes import Runner
from report import Report
from results import Failure
from targets import DOWNLOAD, FIRST_DOWNLOAD

ROWS = {FIRST_DOWNLOAD: "Until the start page", DOWNLOAD: "In all"}


def run(runner: Runner, report: Report) -> None:
    print("\n## Download\n", flush=True)
    with report.attempt("download"):
        rows = runner.patient().output(["node", BENCHMARKS / "download.js"])
        print(rows, end="", flush=True)
        for target, start in ROWS.items():
            # The first size in a row is Brotli's.
            size = re.search(rf"^\| {start}.*?([\d,]+) kB", rows, re.MULTILINE)
            if not size:
                raise Failure(f"download.js prints no row that starts with “{start}”.")
            is_met = int(size[1].replace(",", "")) < target.limit
            report.target(target, "with Brotli", f"{size[1]} kB", is_met)
