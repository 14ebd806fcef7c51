"""Asks the `ontomill` command for its costs and its results."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from processes import Cost, Runner
from results import Failure, Pairs

HAS_FINDINGS = 1


@dataclass
class Check:
    cost: Cost
    # A finding without a path has an empty one.
    findings: list[tuple[str, str]]


@dataclass
class Ontomill:
    runner: Runner
    scratch: Path

    def command(self, *arguments: str | Path) -> list[str | Path]:
        return [os.environ["ONTOMILL_CLI"], *arguments]

    def check(self, files: list[Path]) -> Check:
        output = self.scratch / "findings.json"
        command = self.command("check", "--format", "json", *files)
        cost = self.runner.median(lambda _: self.runner.run(command, output, (0, HAS_FINDINGS)))
        try:
            findings = json.loads(output.read_bytes())["findings"]
        except ValueError as error:
            raise Failure(f"`ontomill check` prints no JSON: {error}") from error
        return Check(cost, [(it["focus"] or "", it["path"] or "") for it in findings])

    def types(self, files: list[Path], namespace: str) -> Pairs:
        output = self.scratch / "classes.tsv"
        self.runner.patient().run(self.command("classify", *files), output)
        with output.open(encoding="utf-8") as lines:
            rows = (line.rstrip("\n").split("\t") for line in lines if line.startswith("type\t"))
            return {(individual, it) for _, individual, it in rows if it.startswith(namespace)}

    def column(self, query: str, files: list[Path]) -> list[str]:
        command = self.command("query", "--format", "csv", "--query", query, *files)
        return self.runner.patient().output(command).splitlines()[1:]

    def stored_triples(self, files: list[Path]) -> int:
        """The asserted and the inferred ones."""
        return int(self.column("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", files)[0])

    def convert(self, files: list[Path], name: str, *options: str) -> Path:
        output = self.scratch / name
        self.runner.output(self.command("convert", *files, "--output", output, *options))
        return output
