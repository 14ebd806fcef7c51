//! How the reasoner's steps grow with the data.

use ontomill_dl::{Budget, Reasoner, Terms, finish};
use ontomill_store::Store;

use crate::load;
use crate::random::generator::document;

/// Gives the steps taken, and the number of types found.
fn realize(axioms: &[String]) -> (u64, usize) {
    let mut store = Store::default();
    let id = load::open(&mut store, "many.ofn", document(axioms, "").as_bytes());
    let (axioms, _) = load::axioms(&store, id);
    let (terms, budget) = (
        Terms::of(&store.terms, &axioms),
        Budget::new(Budget::SECOND),
    );
    let found = finish(Reasoner::new(&terms, &axioms, &budget).realize(&terms, &[], &|_| true));
    assert_eq!(found.undecided.len(), 0);
    (budget.spent(), found.types.values().map(Vec::len).sum())
}

#[test]
fn individuals_with_a_choice_each_take_linear_work() {
    let [(few, _), (many, types)] = [250, 1000].map(|count| {
        let mut axioms = Vec::from(
            [
                "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectOneOf(:a :b :c)))",
                "EquivalentClasses(:B ObjectHasValue(:r :a))",
                "EquivalentClasses(:C ObjectHasValue(:r :b))",
                "EquivalentClasses(:D ObjectHasValue(:r :c))",
                "SubClassOf(ObjectUnionOf(:B :C :D) :E)",
            ]
            .map(String::from),
        );
        axioms.extend((0..count).map(|it| format!("ClassAssertion(:A :x{it})")));
        realize(&axioms)
    });
    // Each is an A and an E.
    assert_eq!(types, 2000);
    assert!(many < 6 * few, "{few} steps, then {many}");
}
