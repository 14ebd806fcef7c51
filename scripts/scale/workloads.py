"""The RDF workloads as files. Generated data is kept in a cache."""

import hashlib
import inspect
import os
import random
import shutil
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import fleet
import lubm
from ontomill import Ontomill
from results import Pairs, Results, read_pairs

NAMES = ["fleet-spin", "fleet-shacl", "lubm"]
CAR_LIBRARY = Path(__file__).parents[2] / "reference-data/examples/car-library.ttl"
LUBM_SHAPES = Path(__file__).with_name("lubm-shapes.ttl")

Generator = Callable[[int, random.Random, Results], Iterator[str]]


@dataclass
class Workload:
    name: str
    size: int
    data: Path
    # What Ontomill gets beside the data.
    library: list[Path]
    namespace: str
    # What the peers get instead: the library's axioms, and its rules and constraints in SHACL.
    axioms: Path
    shapes: Path

    @property
    def files(self) -> list[Path]:
        return [*self.library, self.data]

    def known(self) -> Results:
        return Results.load(self.data.parent)

    def known_findings(self) -> Pairs:
        return read_pairs(self.data.with_name("findings.tsv"))


@dataclass
class Workloads:
    ontomill: Ontomill
    cache: Path
    seed: int

    def get(self, name: str, size: int) -> Workload:
        convert = self.ontomill.convert
        if name == "lubm":
            ontology = Path(os.environ["ONTOMILL_CORPUS"], "ontologies/lubm/univ-bench.owl")
            data, axioms = self.data(lubm.turtle, size), convert([ontology], "univ-bench.ttl")
            library = [ontology, LUBM_SHAPES]
            return Workload(name, size, data, library, lubm.LIBRARY, axioms, LUBM_SHAPES)
        axioms = convert([CAR_LIBRARY], "car-axioms.ttl", "--axioms")
        shapes = convert([CAR_LIBRARY], "car-shapes.ttl", "--shacl")
        library = [CAR_LIBRARY] if name == "fleet-spin" else [self.library_without_spin(), shapes]
        data = self.data(fleet.turtle, size)
        return Workload(name, size, data, library, fleet.LIBRARY, axioms, shapes)

    def library_without_spin(self) -> Path:
        """The car library has no blank nodes but its rules and its constraint."""
        file = self.ontomill.convert([CAR_LIBRARY], "car-library.nt")
        lines = file.read_bytes().splitlines(keepends=True)
        file.write_bytes(b"".join(line for line in lines if b"_:" not in line))
        return file

    def data(self, turtle: Generator, size: int) -> Path:
        source = Path(inspect.getfile(turtle))
        version = hashlib.sha256(source.read_bytes()).hexdigest()[:8]
        folder = self.cache / f"{source.stem}-{size}-seed{self.seed}-{version}"
        if not folder.exists():
            self.cache.mkdir(parents=True, exist_ok=True)
            for outdated in self.cache.glob(f"{source.stem}-{size}-seed{self.seed}-*"):
                shutil.rmtree(outdated)
            # An interrupted run must not leave half a workload.
            with tempfile.TemporaryDirectory(dir=self.cache) as parent:
                draft, known = Path(parent, "draft"), Results()
                draft.mkdir()
                with (draft / "data.ttl").open("w", encoding="utf-8") as out:
                    out.writelines(turtle(size, random.Random(self.seed), known))
                known.save(draft)
                draft.rename(folder)
        return folder / "data.ttl"
