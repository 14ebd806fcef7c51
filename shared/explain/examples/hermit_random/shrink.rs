//! Makes a failing ontology as small as it can be.

use crate::generator::{operands, repeats_an_operand};

/// Drops axioms, and replaces expressions by their parts, for as long as the failure stays.
pub fn shrink(mut axioms: Vec<String>, mut fails: impl FnMut(&[String]) -> bool) -> Vec<String> {
    loop {
        let before = axioms.clone();
        for at in (0..axioms.len()).rev() {
            let axiom = axioms.remove(at);
            if !fails(&axioms) {
                axioms.insert(at, axiom);
            }
        }
        for at in 0..axioms.len() {
            for simpler in simplifications(&axioms[at]) {
                let axiom = std::mem::replace(&mut axioms[at], simpler);
                if fails(&axioms) {
                    break;
                }
                axioms[at] = axiom;
            }
        }
        if axioms == before {
            return axioms;
        }
    }
}

/// Each with how many of its first operands are not of its own kind.
const CONSTRUCTORS: [(&str, usize); 12] = [
    ("ObjectIntersectionOf(", 0),
    ("ObjectUnionOf(", 0),
    ("ObjectComplementOf(", 0),
    ("ObjectInverseOf(", 0),
    ("ObjectSomeValuesFrom(", 1),
    ("ObjectAllValuesFrom(", 1),
    ("ObjectMinCardinality(", 2),
    ("ObjectMaxCardinality(", 2),
    ("ObjectExactCardinality(", 2),
    ("DataIntersectionOf(", 0),
    ("DataUnionOf(", 0),
    ("DataComplementOf(", 0),
];

fn simplifications(axiom: &str) -> Vec<String> {
    let mut found = Vec::new();
    for (constructor, others) in CONSTRUCTORS {
        for (start, _) in axiom.match_indices(constructor) {
            let parts = operands(&axiom[start..]);
            let end = start + constructor.len() + parts.join(" ").len() + 1;
            let replaced = |part| format!("{}{part}{}", &axiom[..start], &axiom[end..]);
            found.extend(parts[others..].iter().map(replaced));
        }
    }
    found.retain(|it| !repeats_an_operand(it));
    found.sort_by_key(String::len);
    found
}
