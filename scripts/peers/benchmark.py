"""Times `ontomill classify` beside HermiT and Konclude. scripts/benchmark-dl sets them up."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

RUNS = 3
# A run that takes longer is not repeated.
LONG_SECONDS = 10
ANSWERS = ".expected.tsv"
# With `-w 1` alone, Konclude 0.7 also shrinks its pool of helper threads, and waits for it for ever.
ONE_WORKER = ["-w", "1", "+Konclude.Calculation.AdaptThreadPoolSizeProcessorCount=false"]


@dataclass
class Timing:
    """Without seconds the program failed."""

    seconds: float | None
    is_capped: bool = False
    output: str = ""

    def __str__(self) -> str:
        if self.seconds is None:
            return "fails"
        return f"over {self.seconds:.0f} s" if self.is_capped else f"{self.seconds:.3f} s"


def measure(command: Sequence[str | Path], cap: int) -> Timing:
    runs: list[float] = []
    while len(runs) < RUNS and sum(runs[:1]) < LONG_SECONDS:
        start = time.perf_counter()
        try:
            done = subprocess.run(command, capture_output=True, timeout=cap, check=False)
        except subprocess.TimeoutExpired:
            return Timing(cap, is_capped=True)
        runs.append(time.perf_counter() - start)
        output = done.stdout.decode()
        # Konclude exits with 0 whatever happens.
        if done.returncode != 0 or "{error}" in output:
            return Timing(None)
    return Timing(statistics.median(runs), output=output)


def ratio(over: Timing, under: Timing) -> float | None:
    """A lower bound if the first is capped."""
    if over.seconds and under.seconds and not under.is_capped:
        return over.seconds / under.seconds
    return None


def compare(ontology: Path, expected: str, folder: Path, cap: int) -> list[Timing]:
    cli = os.environ["ONTOMILL_CLI"]
    merged = folder / "merged.owx"
    convert: list[str | Path] = [cli, "convert", ontology, "--axioms", "--output", merged]
    subprocess.run(convert, capture_output=True, check=True)
    # The imports that remain are missing, and the peers would try to download them.
    lines = merged.read_bytes().splitlines(keepends=True)
    merged.write_bytes(b"".join(it for it in lines if not it.lstrip().startswith(b"<Import>")))
    # Konclude's realization includes its classification.
    task = "realization" if "\ntype\t" in expected else "classification"
    commands: list[list[str | Path]] = [
        [cli, "classify", ontology],
        ["java", "Classify", merged],
        ["Konclude", task, *ONE_WORKER, "-i", merged, "-o", folder / "answers.xml"],
    ]
    return [measure(command, cap) for command in commands]


def ontologies(names: list[str]) -> Iterator[tuple[Path, str]]:
    for answers in sorted(Path(os.environ["ONTOMILL_CORPUS"]).glob(f"ontologies/*/*{ANSWERS}")):
        for file in sorted(answers.parent.glob(answers.name.removesuffix(ANSWERS) + ".*")):
            if file != answers and (not names or any(name in file.name for name in names)):
                yield file, answers.read_text(encoding="utf-8")


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of file names; all by default")
    parser.add_argument("--cap", type=int, default=60, help="seconds for each run")
    arguments = parser.parse_args()
    row("File", "Ontomill", "HermiT", "Konclude", "HermiT / Ontomill", "Ontomill / Konclude")
    print("|---" * 6 + "|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for file, expected in ontologies(arguments.names):
            ours, hermit, konclude = compare(file, expected, Path(folder), arguments.cap)
            ratios.append((ratio(hermit, ours), ratio(ours, konclude)))
            wrong = len(set(ours.output.splitlines()) ^ set(expected.splitlines()))
            note = f" ({wrong} lines differ)" if ours.output and wrong else ""
            cells = [f"{it:.2f}" if it else "" for it in ratios[-1]]
            row(file.name, f"{ours}{note}", hermit, konclude, *cells)
    columns = [[it for it in column if it] for column in zip(*ratios, strict=True)]
    means = [f"{statistics.geometric_mean(it):.2f} (of {len(it)})" if it else "" for it in columns]
    row("Geometric mean", "", "", "", *means)


if __name__ == "__main__":
    main()
