"""Seeded shapes and data, in Turtle."""

import random
from collections.abc import Iterator

PREFIXES = """@prefix : <http://example.org/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""

CLASSES = [f":C{n}" for n in range(5)]
NODES = [f":n{n}" for n in range(14)]
LINKS = [":p", ":q", ":r"]
NUMBERS = ["-3", "0", "2", "7", "10", "2.5", "-0.75", '"5"^^xsd:int', '"1.5"^^xsd:double']
TEXTS = ['"a"', '"Ab"', '"abc"', '"b-12"', '"été"']
TAGGED = ['"one"@en', '"two"@en', '"colour"@en-gb', '"eins"@de', '"un"@fr']
DATES = [f'"{day}"^^xsd:date' for day in ("1999-12-31", "2020-02-29", "2024-06-01")]
# Each property keeps to values that SPARQL can order, or that it clearly cannot.
VALUES = {
    **{link: NODES + ["_:b0", "_:b1"] for link in LINKS},
    ":size": NUMBERS,
    ":limit": NUMBERS,
    ":made": DATES,
    ":name": TEXTS + TAGGED,
    ":any": NODES[:3] + NUMBERS[:3] + TEXTS + TAGGED[:2] + ['"x"^^xsd:integer', "true"],
}
PROPERTIES = list(VALUES)
DATATYPES = [
    "xsd:string",
    "xsd:integer",
    "xsd:decimal",
    "xsd:date",
    "xsd:boolean",
    "rdf:langString",
]
KINDS = ["IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral"]
BOUNDS = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"]
PATTERNS = ['"^a"', '"b"', '"^[a-z]+$"', r'"\\d$"', '"n1|^é"']


def data(seed: int) -> str:
    rng = random.Random(seed)
    lines = [f"{CLASSES[n]} rdfs:subClassOf {rng.choice(CLASSES[:n])} ." for n in (2, 3, 4)]
    for node in NODES + ["_:b0", "_:b1"]:
        lines += [f"{node} a {name} ." for name in rng.sample(CLASSES, rng.choice([0, 1, 1, 2]))]
        for name, values in VALUES.items():
            chosen = rng.sample(values, rng.choice([0, 0, 1, 1, 2, 3]))
            lines += [f"{node} {name} {value} ." for value in chosen]
    return PREFIXES + "\n".join(lines) + "\n"


class Shapes:
    """Every constraint component and path form of SHACL Core, without recursion."""

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.lines: list[str] = []

    def text(self, count: int) -> str:
        for _ in range(count):
            is_property = self.rng.random() < 0.2
            name = self.property_shape(2) if is_property else self.node_shape(3)
            self.lines += [f"{name} {self.target()} ." for _ in range(self.rng.randint(1, 2))]
        return PREFIXES + "\n".join(self.lines) + "\n"

    def target(self) -> str:
        pick = self.rng.choice
        return pick(
            [
                f"sh:targetClass {pick(CLASSES)}",
                f"sh:targetNode {pick(NODES)}, {pick(VALUES[':any'])}",
                f"sh:targetSubjectsOf {pick(PROPERTIES)}",
                f"sh:targetObjectsOf {pick(PROPERTIES)}",
            ]
        )

    def add(self, kind: str, statements: list[str]) -> str:
        # A parameter is given once at most.
        statements = list({it.split()[0]: it for it in statements}.values())
        if self.rng.random() < 0.2:
            statements.append(f"sh:severity sh:{self.rng.choice(['Warning', 'Info'])}")
        if self.rng.random() < 0.03:
            statements.append("sh:deactivated true")
        name = f":S{len(self.lines)}"
        self.lines.append(f"{name} a sh:{kind} ; {' ; '.join(statements)} .")
        return name

    def node_shape(self, depth: int) -> str:
        statements = [self.on_values(depth) for _ in range(self.rng.randint(0 if depth else 1, 2))]
        if depth and (not statements or self.rng.random() < 0.7):
            properties = [self.property_shape(depth - 1) for _ in range(self.rng.randint(1, 3))]
            statements.append(f"sh:property {', '.join(properties)}")
        if self.rng.random() < 0.08:
            ignored = " ".join(["rdf:type"] + self.rng.sample(PROPERTIES, 5))
            statements.append(f"sh:closed true ; sh:ignoredProperties ({ignored})")
        return self.add("NodeShape", statements)

    def property_shape(self, depth: int) -> str:
        rng = self.rng
        last = rng.choice(PROPERTIES)
        path = rng.choice([last, last, f"({self.path(2)} {last})"])
        if last in LINKS and rng.random() < 0.5:
            path = self.path(3)
        choices = [
            lambda: f"sh:minCount {rng.randint(0, 2)}",
            lambda: f"sh:maxCount {rng.randint(0, 3)}",
            lambda: f"sh:{rng.choice(['equals', 'disjoint'])} {rng.choice(PROPERTIES)}",
            lambda: self.on_values(depth),
            lambda: self.on_values(depth),
        ]
        if VALUES[last] in (NUMBERS, DATES):
            other = ":made" if last == ":made" else ":limit"
            choices += 2 * [lambda: f"sh:{rng.choice(BOUNDS)} {rng.choice(VALUES[last])}"]
            choices.append(lambda: f"sh:{rng.choice(['lessThan', 'lessThanOrEquals'])} {other}")
        if last == ":name":
            choices += 2 * [lambda: "sh:uniqueLang true"]
        if depth:
            choices.append(lambda: self.qualified(depth))
            choices.append(lambda: f"sh:property {self.property_shape(depth - 1)}")
        statements = [rng.choice(choices)() for _ in range(rng.randint(1, 3))]
        return self.add("PropertyShape", [f"sh:path {path}"] + statements)

    def qualified(self, depth: int) -> str:
        rng = self.rng
        count = f"sh:qualified{rng.choice(['Min', 'Max'])}Count {rng.randint(1, 2)}"
        disjoint = f"sh:qualifiedValueShapesDisjoint {rng.choice(['true', 'false'])}"
        return f"sh:qualifiedValueShape {self.node_shape(depth - 1)} ; {count} ; {disjoint}"

    def path(self, depth: int, is_inverted: bool = False) -> str:
        rng = self.rng
        if not depth or rng.random() < 0.3:
            return rng.choice(LINKS)
        forms = ["alternative", "inverse", "zeroOrMore", "oneOrMore", "zeroOrOne"]
        # pySHACL takes the steps of an inverted sequence in the wrong order.
        form = rng.choice(forms if is_inverted else forms + ["sequence"] * 2)
        one, other = (self.path(depth - 1, is_inverted != (form == "inverse")) for _ in range(2))
        if form == "sequence":
            return f"({one} {other})"
        return f"[ sh:{form}Path {f'({one} {other})' if form == 'alternative' else one} ]"

    def on_values(self, depth: int) -> str:
        rng, pick = self.rng, self.rng.choice
        if depth and rng.random() < 0.4:
            name = pick(["not", "node", "and", "or", "xone"])
            if name in ("not", "node"):
                return f"sh:{name} {self.node_shape(depth - 1)}"
            make = [self.node_shape, self.property_shape]
            members = [pick(make)(depth - 1) for _ in range(rng.randint(1, 3))]
            return f"sh:{name} ({' '.join(members)})"
        return pick(
            [
                f"sh:class {pick(CLASSES)}",
                f"sh:datatype {pick(DATATYPES)}",
                f"sh:nodeKind sh:{pick(KINDS)}",
                f"sh:{pick(['min', 'max'])}Length {pick([1, 3, 21])}",
                f"sh:pattern {pick(PATTERNS)}" + pick(["", ' ; sh:flags "i"']),
                "sh:languageIn " + pick(['("en")', '("de" "fr")', '("en-gb")']),
                f"sh:hasValue {pick(VALUES[':any'])}",
                f"sh:in ({' '.join(rng.sample(VALUES[':any'] + NODES, 9))})",
            ]
        )


FLEET_SHAPES = (
    PREFIXES
    + """
:CarShape a sh:NodeShape ; sh:targetClass :Car ;
    sh:property [ sh:path :wheel ; sh:minCount 4 ; sh:maxCount 4 ; sh:node :WheelShape ] ,
        [ sh:path :vin ; sh:minCount 1 ; sh:datatype xsd:string ; sh:pattern "^V[0-9]+$" ] ,
        [ sh:path (:wheel :diameter) ; sh:maxCount 1 ] .
:WheelShape a sh:NodeShape ; sh:class :Wheel ;
    sh:property [ sh:path :diameter ; sh:minCount 1 ; sh:minInclusive 10 ; sh:maxInclusive 24 ] ;
    sh:or ([ sh:path :finish ; sh:hasValue :Steel ] [ sh:path :finish ; sh:hasValue :Alloy ]) .
"""
)


def fleet(cars: int) -> Iterator[str]:
    """Eighteen triples a car. One wheel in 400 is too large."""
    yield PREFIXES
    for car in range(cars):
        yield f':c{car} a :Car ; :vin "V{car}" .\n'
        for wheel in range(4 * car, 4 * car + 4):
            size, finish = 16 if wheel % 400 else 30, ":Steel" if car % 2 else ":Alloy"
            yield f":c{car} :wheel :w{wheel} .\n"
            yield f":w{wheel} a :Wheel ; :diameter {size} ; :finish {finish} .\n"
