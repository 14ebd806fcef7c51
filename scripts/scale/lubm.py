"""Departments after the data profile of the Lehigh University Benchmark (Guo, Pan and Heflin).

Two things are added. Research assistants name their group, so that OWL 2 RL and OWL 2 DL find the
same classes. Some students and teachers lack what `lubm-shapes.ttl` asks for.
"""

import random
from collections.abc import Iterator

from results import Results

LIBRARY = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
DATA = "http://example.org/lubm#"
HEADER = f"""@prefix : <{DATA}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix ub: <{LIBRARY}> .

<{DATA[:-1]}> a owl:Ontology ; owl:imports <{LIBRARY[:-1]}> .
"""
# For each rank, how many a department has, and how many publications each of them has.
FACULTY = {
    "FullProfessor": ((7, 10), (15, 20)),
    "AssociateProfessor": ((10, 14), (10, 18)),
    "AssistantProfessor": ((8, 11), (5, 10)),
    "Lecturer": ((5, 7), (0, 5)),
}
PROFESSOR = ["Professor", "Faculty", "Employee", "Person"]
IMPLIED = {
    "University": ["Organization"],
    "Department": ["Organization"],
    "ResearchGroup": ["Organization"],
    "Course": ["Work"],
    "GraduateCourse": ["Course", "Work"],
    "Publication": [],
    "FullProfessor": PROFESSOR,
    "AssociateProfessor": PROFESSOR,
    "AssistantProfessor": PROFESSOR,
    "Lecturer": PROFESSOR[1:],
    "UndergraduateStudent": ["Student", "Person"],
    "GraduateStudent": ["Student", "Person"],
}
DEGREES = ["undergraduateDegreeFrom", "mastersDegreeFrom", "doctoralDegreeFrom"]
DEGREE_UNIVERSITIES = 1000
FAULTS = 0.02

Facts = list[tuple[str, str]]


def turtle(triples: int, rng: random.Random, known: Results) -> Iterator[str]:
    """Yields whole departments up to that many triples, and adds to `known` what must follow."""
    yield HEADER
    writer = Writer(rng, known)
    university = 0
    while True:
        yield writer.individual(f"University{university}", "University", [])
        for department in range(rng.randint(15, 25)):
            yield from writer.department(f"U{university}D{department}", university)
            if writer.triples >= triples:
                return
        university += 1


class Writer:
    def __init__(self, rng: random.Random, known: Results) -> None:
        self.rng = rng
        self.known = known
        self.triples = 0

    def department(self, name: str, university: int) -> Iterator[str]:
        rng = self.rng
        yield self.individual(
            name, "Department", [("subOrganizationOf", f":University{university}")]
        )
        groups = [f"{name}ResearchGroup{n}" for n in range(rng.randint(10, 20))]
        for group in groups:
            yield self.individual(group, "ResearchGroup", [("subOrganizationOf", f":{name}")])
        courses: dict[str, list[str]] = {"Course": [], "GraduateCourse": []}
        authors: dict[str, list[str]] = {}
        faculty = [
            (f"{name}{rank}{n}", rank)
            for rank, (count, _) in FACULTY.items()
            for n in range(rng.randint(*count))
        ]
        for teacher, rank in faculty:
            yield from self.teacher(teacher, rank, name, courses, is_head=teacher == faculty[0][0])
            for n in range(rng.randint(*FACULTY[rank][1])):
                authors[f"{teacher}Publication{n}"] = [teacher]
        professors = [teacher for teacher, rank in faculty if rank != "Lecturer"]

        for n in range(len(faculty) * rng.randint(8, 14)):
            student = f"{name}UndergraduateStudent{n}"
            facts = self.studies(name, rng.sample(courses["Course"], rng.randint(2, 4)))
            if rng.random() < 1 / 5:
                facts.append(("advisor", f":{rng.choice(professors)}"))
            yield self.person(student, "UndergraduateStudent", facts)

        publications = list(authors)
        for n in range(len(faculty) * rng.randint(3, 4)):
            student = f"{name}GraduateStudent{n}"
            facts = self.studies(name, rng.sample(courses["GraduateCourse"], rng.randint(1, 3)))
            facts.append(self.degree(DEGREES[0]))
            facts += self.unless_faulty(student, "advisor", f":{rng.choice(professors)}")
            if rng.random() < 1 / 4.5:
                facts.append(("teachingAssistantOf", f":{rng.choice(courses['Course'])}"))
                self.expect(student, "TeachingAssistant")
            if rng.random() < 1 / 3.5:
                facts += [("a", "ub:ResearchAssistant"), ("worksFor", f":{rng.choice(groups)}")]
                self.expect(student, "ResearchAssistant", "Employee")
            yield self.person(student, "GraduateStudent", facts)
            for publication in rng.sample(publications, rng.randint(0, 5)):
                authors[publication].append(student)

        for publication, people in authors.items():
            facts = [("publicationAuthor", f":{person}") for person in people]
            yield self.individual(publication, "Publication", facts)

    def teacher(
        self, name: str, rank: str, department: str, courses: dict[str, list[str]], is_head: bool
    ) -> Iterator[str]:
        facts = [("worksFor", f":{department}"), *map(self.degree, DEGREES)]
        if rank != "Lecturer":
            facts.append(("researchInterest", f'"Research{self.rng.randrange(30)}"'))
        if is_head:
            facts.append(("headOf", f":{department}"))
            self.expect(name, "Chair")
        for kind, taught in courses.items():
            for _ in range(self.rng.randint(1, 2)):
                taught.append(f"{department}{kind}{len(taught)}")
                facts.append(("teacherOf", f":{taught[-1]}"))
                yield self.individual(taught[-1], kind, [])
        yield self.person(name, rank, facts)

    def studies(self, department: str, courses: list[str]) -> Facts:
        return [("memberOf", f":{department}"), *(("takesCourse", f":{it}") for it in courses)]

    def degree(self, kind: str) -> tuple[str, str]:
        university = f"University{self.rng.randrange(DEGREE_UNIVERSITIES)}"
        self.expect(university, "University", "Organization")
        return kind, f":{university}"

    def unless_faulty(self, name: str, predicate: str, value: str) -> Facts:
        if self.rng.random() >= FAULTS:
            return [(predicate, value)]
        self.known.findings.add((DATA + name, LIBRARY + predicate))
        return []

    def person(self, name: str, kind: str, facts: Facts) -> str:
        email = self.unless_faulty(name, "emailAddress", f'"{name}@example.org"')
        return self.individual(name, kind, [*facts, *email, ("telephone", '"xxx-xxx-xxxx"')])

    def individual(self, name: str, kind: str, facts: Facts) -> str:
        self.expect(name, kind, *IMPLIED[kind])
        self.triples += 2 + len(facts)
        lines = (f" ;\n    {p if p == 'a' else f'ub:{p}'} {value}" for p, value in facts)
        return f':{name} a ub:{kind} ;\n    ub:name "{name}"{"".join(lines)} .\n'

    def expect(self, name: str, *classes: str) -> None:
        self.known.types.update((DATA + name, LIBRARY + it) for it in classes)
