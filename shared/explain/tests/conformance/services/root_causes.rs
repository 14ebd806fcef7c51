use ontomill_dl::{Consistency, finish};
use ontomill_explain::{Fault, root_causes, unsatisfiability};

use super::{GALEN, Ontology, PIZZA, ample, subclass};

fn faults(ontology: &Ontology) -> Vec<Fault> {
    let Ontology { terms, axioms, .. } = ontology;
    let classes = ontology.classify().unsatisfiable;
    let faults = finish(root_causes(terms, axioms, &classes, &ample()));
    assert!(faults.iter().map(|it| it.class).eq(classes));
    faults
}

/// Each class, followed by its roots.
fn blame(ontology: &Ontology) -> Vec<String> {
    let spell = |it: Fault| [ontology.spell(&[it.class]), ontology.spell(&it.roots)].join(":");
    let mut lines = Vec::from_iter(faults(ontology).into_iter().map(spell));
    lines.sort();
    lines
}

#[test]
fn a_fault_is_inherited_through_the_structure_of_axioms() {
    let ontology = Ontology::of(
        "SubClassOf(:A ObjectUnionOf(:B :C))
         SubClassOf(:B ObjectSomeValuesFrom(:r owl:Thing))
         ObjectPropertyRange(:r :E)
         SubClassOf(:C :D)
         EquivalentClasses(:D ObjectMinCardinality(2 :s :F))
         SubClassOf(:E ObjectIntersectionOf(:G ObjectComplementOf(:G)))
         SubClassOf(:F owl:Nothing)",
    );
    assert_eq!(blame(&ontology), ["A:E F", "B:E", "C:F", "D:F", "E:", "F:"]);
}

#[test]
fn a_fault_is_inherited_where_only_reasoning_shows_it() {
    let ontology = Ontology::of(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :G))
         SubClassOf(:A ObjectAllValuesFrom(:r :B))
         SubClassOf(:B :C)
         DisjointClasses(:B :C)",
    );
    assert_eq!(blame(&ontology), ["A:B", "B:"]);
}

#[test]
fn a_cycle_has_its_root_where_the_fault_is() {
    for (root, expected) in [(":A", ["A:", "B:A"]), (":B", ["A:B", "B:"])] {
        let ontology = Ontology::of(&format!(
            "SubClassOf(:A ObjectSomeValuesFrom(:r :B))
             SubClassOf(:B ObjectSomeValuesFrom(:r :A))
             SubClassOf({root} ObjectIntersectionOf(:G ObjectComplementOf(:G)))"
        ));
        assert_eq!(blame(&ontology), expected);
    }
}

/// A root has a justification that does not hold a smaller one for another class.
#[test]
fn roots_have_a_fault_of_their_own_in_random_ontologies() {
    let mut heirs = 0;
    for ontology in (0..400).map(Ontology::random) {
        if ontology.classify().consistency != Consistency::Consistent {
            continue;
        }
        let faults = faults(&ontology);
        let is_root = |class| {
            faults.contains(&Fault {
                class,
                roots: Vec::new(),
            })
        };
        let is_own = |justification: &Vec<usize>| {
            justification.iter().all(|gone| {
                let rest = || justification.iter().copied().filter(|it| it != gone);
                !(faults.iter())
                    .any(|it| ontology.part_entails(rest(), &unsatisfiability(it.class)))
            })
        };
        for Fault { class, roots } in &faults {
            assert!(roots.iter().all(|it| is_root(*it)), "{}", ontology.source);
            if roots.is_empty() {
                let all = ontology.all_justifications(&unsatisfiability(*class));
                let name = ontology.spell(&[*class]);
                assert!(all.iter().any(is_own), "{name} in {}", ontology.source);
            } else {
                heirs += 1;
            }
        }
    }
    assert!(heirs > 30);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_fault_put_into_pizza_is_told_from_its_heirs() {
    let mut pizza = Ontology::from_corpus(PIZZA);
    assert_eq!(blame(&pizza), ["CheeseyVegetableTopping:", "IceCream:"]);
    let fault = subclass(pizza.class("MozzarellaTopping"), pizza.class("FishTopping"));
    pizza.axioms.push(fault);
    let (roots, heirs): (Vec<_>, Vec<_>) =
        blame(&pizza).into_iter().partition(|it| it.ends_with(':'));
    assert_eq!(
        roots,
        [
            "CheeseyVegetableTopping:",
            "IceCream:",
            "MozzarellaTopping:"
        ]
    );
    assert!(heirs.contains(&"Margherita:MozzarellaTopping".into()));
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn hundreds_of_heirs_in_galen_have_one_root() {
    let mut galen = Ontology::from_corpus(GALEN);
    let root = galen.class("BodyStructure");
    galen.axioms.push(unsatisfiability(root));
    let mut faults = faults(&galen);
    assert!(faults.len() > 500);
    faults.retain(|it| it.roots != [root]);
    let others = Vec::from_iter(faults.iter().map(|it| it.class));
    assert_eq!(galen.spell(&others), "BodyStructure");
}
