"""The thesis's car case as a fleet: the bundled delivery's triples, once for each car."""

import random
from collections.abc import Iterator

from results import Results

LIBRARY = "http://example.org/car-library#"
DATA = "http://example.org/fleet#"
PREFIXES = f"""@prefix : <{DATA}> .
@prefix embryo: <http://www.nist.gov/OntoSTEP/embryo#> .
@prefix mp: <http://www.nist.gov/OntoSTEP/manufacturedpart#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
HEADER = f"""{PREFIXES}
<{DATA[:-1]}> a owl:Ontology ;
    owl:imports <http://www.nist.gov/OntoSTEP/manufacturedpart> .
:CarLibrary a embryo:ontology ; embryo:ontology_has_uri "{LIBRARY[:-1]}" .
:QudtUnits a embryo:ontology ; embryo:ontology_has_uri "http://qudt.org/vocab/unit" .
:CO2Definition a embryo:classification ;
    embryo:classification_has_classifier :QuantityOfCO2Class .
:KilogramDefinition a embryo:classification ; embryo:classification_has_classifier :KiloGMClass .
:Kilogram a embryo:unit ; embryo:unit_has_definition :KilogramDefinition .
"""
CITED = ["Car", "Body", "Engine", "Axle", "Wheel", "QuantityOfCO2", "KiloGM"]
AXLES = {
    "FrontAxle": ["FrontLeftWheel", "FrontRightWheel"],
    "BackAxle": ["BackLeftWheel", "BackRightWheel"],
}
TRIPLES_PER_CAR = 89
PARTS_PER_CAR = 9
FAULTY_AXLES = 0.02
HEAVY_WHEELS = 0.03


def turtle(triples: int, rng: random.Random, known: Results) -> Iterator[str]:
    """Yields about that many triples, and adds to `known` what must follow from them."""
    yield HEADER
    for name in CITED:
        ontology = "QudtUnits" if name == "KiloGM" else "CarLibrary"
        yield (
            f':{name}Class a embryo:owl_class ; embryo:owl_class_has_name "{name}" ;\n'
            f"    embryo:owl_class_has_ontology :{ontology} .\n"
        )
    for car in range(1, round(triples / TRIPLES_PER_CAR) + 1):
        yield part(f"Car{car}", "Car", [f"Engine{car}", f"Body{car}"], known)
        yield part(f"Body{car}", "Body", [], known)
        yield part(f"Engine{car}", "Engine", [f"{axle}{car}" for axle in AXLES], known)
        for axle, places in AXLES.items():
            wheels = [f"{place}{car}" for place in places]
            is_faulty = rng.random() < FAULTY_AXLES
            if is_faulty:
                known.findings.add((f"{DATA}{axle}{car}", f"{LIBRARY}hasWheels"))
            yield part(f"{axle}{car}", "Axle", wheels[1:] if is_faulty else wheels, known)
            for wheel in wheels:
                yield part(wheel, "Wheel", [], known)
                yield carbon_dioxide(wheel, rng, known)


def part(name: str, kind: str, members: list[str], known: Results) -> str:
    known.types.add((DATA + name, LIBRARY + kind))
    assembly = f" ;\n    mp:part_has_hasassembly :{', :'.join(members)}" if members else ""
    co2 = f" ;\n    embryo:classification_has_properties :{name}CO2" if kind == "Wheel" else ""
    return f"""
:{name} a mp:part ;
    mp:part_has_name "{name}"{assembly} .
:{name}Classification a embryo:classification ;
    embryo:classification_has_classifier :{kind}Class ;
    embryo:classification_has_items :{name}{co2} .
"""


def carbon_dioxide(wheel: str, rng: random.Random, known: Results) -> str:
    known.types.add((f"{DATA}{wheel}CO2", f"{LIBRARY}QuantityOfCO2"))
    is_heavy = rng.random() < HEAVY_WHEELS
    if is_heavy:
        known.types.add((DATA + wheel, f"{LIBRARY}NonSustainablePart"))
    kilograms = rng.uniform(10.1, 14) if is_heavy else rng.uniform(7, 9.9)
    return f""":{wheel}CO2 a embryo:dynamic_property ;
    embryo:dynamic_property_has_name "CO2 of {wheel}" ;
    embryo:dynamic_property_has_datatype "double" ;
    embryo:dynamic_property_has_definition :CO2Definition ;
    embryo:dynamic_property_has_property_value :{wheel}CO2Value ;
    embryo:dynamic_property_has_unit :Kilogram .
:{wheel}CO2Value a embryo:double_value ;
    embryo:double_value_has_content "{kilograms:.2f}"^^xsd:double .
"""


def batches(sizes: list[int]) -> Iterator[str]:
    """For each size N, classifies N wheels as BatchN, a class that the library does not have yet."""
    yield PREFIXES
    for size in sizes:
        wheels = ", ".join(f":FrontLeftWheel{car}" for car in range(1, size + 1))
        yield f"""
:Batch{size}Class a embryo:owl_class ;
    embryo:owl_class_has_name "Batch{size}" ;
    embryo:owl_class_has_ontology :CarLibrary .
:Batch{size}Classification a embryo:classification ;
    embryo:classification_has_classifier :Batch{size}Class ;
    embryo:classification_has_items {wheels} .
"""
