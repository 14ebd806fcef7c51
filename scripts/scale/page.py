"""Opens files in Chromium, through e2e/benchmarks/scale.js."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from processes import Cost, Runner
from results import Failure

BENCHMARKS = Path(__file__).parents[2] / "e2e/benchmarks"


class Refused(Failure):
    """The page declined the files, and said why."""


@dataclass
class Visit:
    cost: Cost
    stored: int
    # What scale.js answers for each part of the plan.
    answers: dict[str, Any]

    def answer(self, part: str) -> Any:
        answer = self.answers[part]
        if isinstance(answer, dict) and "failure" in answer:
            raise Failure(answer["failure"])
        return answer


def visit(runner: Runner, files: list[Path], findings: int, **plan: object) -> Visit:
    """Times the loading in each run, and carries out the plan in the first."""
    visits = []

    def once(run: int) -> Cost:
        opening = {"files": list(map(str, files)), "capSeconds": runner.cap.seconds}
        request = json.dumps(opening if run else opening | plan)
        answers = json.loads(runner.patient().output(["node", BENCHMARKS / "scale.js", request]))
        load = answers["load"]
        if "refusal" in load:
            raise Refused(f"refused: {load['refusal']}")
        if "failure" in load:
            raise Failure(load["failure"])
        if load["findings"] != findings:
            raise Failure(f"The page has {load['findings']} findings, and not {findings}.")
        visits.append(Visit(Cost(load["seconds"], load["bytes"]), load["stored"], answers))
        return visits[-1].cost

    cost = runner.median(once)
    return Visit(cost, visits[0].stored, visits[0].answers)
