//! Random ontologies, and the cases that `scripts/hermit-random` has shrunk from them.

mod claims;
pub mod generator;
mod grammar;

use std::ops::Range;

use claims::{Claims, INCONSISTENT, Subject, holds};
use generator::{document, flavour, generate};

/// Seeds go round the flavours.
fn seeds(per_flavour: u64) -> Range<u64> {
    0..per_flavour * grammar::FLAVOURS.len() as u64
}

fn describe(seed: u64) -> String {
    let text = document(&generate(seed), "");
    format!("seed {seed} ({}):\n{text}", flavour(seed).name)
}

fn subject(seed: u64) -> Subject {
    Subject::read(&document(&generate(seed), ""))
}

fn claims(subject: &Subject, seed: u64) -> Claims {
    let claims = subject.claims();
    claims.unwrap_or_else(|_| panic!("out of budget on {}", describe(seed)))
}

#[test]
fn answers_do_not_depend_on_the_order_of_axioms() {
    let mut with_answers = 0;
    for seed in seeds(20) {
        let expected = claims(&subject(seed), seed);
        with_answers += usize::from(expected.len() > 1);
        // Another order in the text gives terms other numbers; the reader then sorts the axioms.
        let mut random = fastrand::Rng::with_seed(seed);
        let text = document(&generate(seed), "");
        let mut lines: Vec<_> = text.lines().collect();
        let body = lines.iter().position(|it| *it == "Ontology(").unwrap() + 1..lines.len() - 1;
        random.shuffle(&mut lines[body]);
        let mut shuffled = Subject::read(&lines.join("\n"));
        random.shuffle(&mut shuffled.axioms);
        assert_eq!(claims(&shuffled, seed), expected, "{}", describe(seed));
    }
    assert!(with_answers > seeds(20).count() / 2);
}

#[test]
fn classification_agrees_with_entailment() {
    for seed in seeds(8) {
        let subject = subject(seed);
        let claims = claims(&subject, seed);
        for claim in subject.questions().into_keys().chain([INCONSISTENT.into()]) {
            let expected = Ok(holds(&claims, &claim));
            assert_eq!(
                subject.entails(&claim),
                expected,
                "{claim}, {}",
                describe(seed)
            );
        }
    }
}

/// Only in a large model does the tableau draw on saturation.
#[test]
fn answers_do_not_depend_on_the_size_of_the_model() {
    for seed in seeds(10) {
        let [small, large] = [1, 600].map(|number| {
            let mut axioms = generate(seed);
            axioms.push("Declaration(DataProperty(:padding))".into());
            axioms.push(format!(
                "ClassAssertion(DataMinCardinality({number} :padding) :a)"
            ));
            claims(&Subject::read(&document(&axioms, "")), seed)
        });
        assert_eq!(small, large, "{}", describe(seed));
    }
}

/// A case is a title, the right answer to a claim, and axioms.
#[test]
fn disagreements_with_hermit_keep_their_answers() {
    for case in include_str!("disagreements.txt").split_terminator("\n\n") {
        let lines: Vec<_> = case.lines().map(String::from).collect();
        let (follows, claim) = lines[1].split_once(": ").unwrap();
        let follows = Ok(follows.parse().unwrap());
        let subject = Subject::read(&document(&lines[2..], claim));
        let listed = subject.claims().map(|it| holds(&it, claim));
        assert_eq!(
            (listed, subject.entails(claim)),
            (follows, follows),
            "{case}"
        );
    }
}

/// With `:b` and `:c` the same, `:b` need not be a `:D`. Failures from before the merge must not apply.
#[test]
fn individuals_that_were_merged_do_not_differ() {
    let (x, y, z) = ("Variable(:x)", "Variable(:y)", "Variable(:z)");
    let axioms = format!(
        "ClassAssertion(:D :a)
        SubClassOf(ObjectSomeValuesFrom(:s :D) :E)
        DLSafeRule(Body(ObjectPropertyAtom(:s {x} {y}) ObjectPropertyAtom(:r {y} {z}))
            Head(ObjectPropertyAtom(:s {x} {z})))
        DLSafeRule(Body(ObjectPropertyAtom(:s {x} {y}) DifferentIndividualsAtom({x} {y}))
            Head(ClassAtom(:D {x})))
        ObjectPropertyAssertion(:s :a :b)
        ObjectPropertyAssertion(:s :b :c)
        ObjectPropertyAssertion(:r :b :c)"
    );
    let claims = Subject::read(&document(&[axioms], "")).claims();
    assert_eq!(claims, Ok(["type :a :D".to_owned()].into()));
}
