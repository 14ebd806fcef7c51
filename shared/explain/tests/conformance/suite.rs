//! The approved OWL 2 DL cases of the [W3C's suite](https://www.w3.org/TR/owl2-conformance/#Test_Cases).
//!
//! `ONTOMILL_CASES=TEXT` runs those whose names contain the text, known failures included.

use std::time::Instant;

use ontomill_axioms::Axiom;
use ontomill_dl::{Budget, Reasoner, Stopped, Terms, finish};
use ontomill_explain::entails;
use ontomill_store::{DocumentId, Graph, Store, TermId};

use crate::{corpus, load};

const TEST: &str = "http://www.w3.org/2007/OWL/testOntology#";
const WORK_PER_CASE: u64 = 5 * Budget::SECOND;

/// The cases that run out of their budget, and why.
const KNOWN_FAILURES: &[(&str, &str)] = &[(
    "WebOnt-description-logic-661",
    "its complements are spelt with cardinalities, so each of a thousand individuals takes several guesses",
)];

/// These describe an expression that no axiom uses, or declare an anonymous individual.
const WITH_IDLE_TRIPLES: &[&str] = &[
    "WebOnt-I5.26-001",
    "WebOnt-I5.26-010",
    "WebOnt-I5.5-005",
    "owl2-rl-anonymous-individual",
];

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_approved_dl_cases_pass() {
    let cases = approved_dl_cases();
    assert_eq!(cases.len(), 266);
    for (name, _) in KNOWN_FAILURES {
        assert!(cases.iter().any(|it| it.name == *name), "{name} is no case");
    }
    let selection = std::env::var("ONTOMILL_CASES").ok();
    let (mut passed, mut failures) = (0, Vec::new());
    for case in &cases {
        let known = KNOWN_FAILURES.iter().find(|it| it.0 == case.name);
        match (&selection, known) {
            (Some(text), _) if !case.name.contains(text) => continue,
            (None, Some((name, reason))) => {
                println!("{name}: not run: {reason}");
                continue;
            }
            _ => {}
        }
        print!("{}: ", case.name);
        let (budget, start) = (Budget::new(WORK_PER_CASE), Instant::now());
        let outcome = case.run(&budget);
        let (steps, time) = (budget.spent(), start.elapsed());
        println!("{outcome:?}, {steps} steps, {time:.1?}");
        match outcome {
            Ok(()) => passed += 1,
            Err(Failure::OutOfBudget) if known.is_some() => {}
            Err(failure) => failures.push(format!("{}: {failure:?}", case.name)),
        }
    }
    println!("{passed} passed");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(passed > 0, "no case passed");
}

struct Case {
    name: String,
    is_consistent: bool,
    premise: String,
    imports: Vec<String>,
    /// Each with whether it follows.
    conclusions: Vec<(String, bool)>,
}

#[derive(Debug)]
enum Failure {
    OutOfBudget,
    Wrong(#[expect(dead_code, reason = "it is printed")] String),
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::OutOfBudget
    }
}

impl Case {
    fn run(&self, budget: &Budget) -> Result<(), Failure> {
        let mut store = Store::default();
        let documents: Vec<_> = (self.imports.iter().chain([&self.premise]))
            .map(|text| load::open(&mut store, "premise", text.as_bytes()))
            .collect();
        let mut premise = Vec::new();
        for document in documents {
            premise.extend(self.axioms(&store, document)?);
        }
        let mut conclusions = Vec::new();
        for (text, follows) in &self.conclusions {
            let document = load::open(&mut store, "conclusion", text.as_bytes());
            conclusions.push((self.axioms(&store, document)?, *follows));
        }
        let mut reasoner = Reasoner::new(&Terms::of(&store.terms, &premise), &premise, budget);
        if finish(reasoner.is_consistent())? != self.is_consistent {
            return Err(Failure::Wrong(format!(
                "consistency should be {}; shortfalls: {:?}",
                self.is_consistent,
                reasoner.shortfalls()
            )));
        }
        for (conclusion, follows) in conclusions {
            let terms = Terms::of(&store.terms, premise.iter().chain(&conclusion));
            if finish(entails(&terms, &premise, &conclusion, budget))? != follows {
                return Err(Failure::Wrong(format!("entailment should be {follows}")));
            }
        }
        Ok(())
    }

    fn axioms(&self, store: &Store, document: DocumentId) -> Result<Vec<Axiom>, Failure> {
        let (axioms, leftovers) = load::axioms(store, document);
        if leftovers.is_empty() || WITH_IDLE_TRIPLES.contains(&self.name.as_str()) {
            Ok(axioms)
        } else {
            Err(Failure::Wrong(format!("not read: {leftovers:?}")))
        }
    }
}

fn approved_dl_cases() -> Vec<Case> {
    let mut store = Store::default();
    let bytes = std::fs::read(corpus("owl2-suite/all.rdf")).unwrap();
    load::open(&mut store, "all.rdf", &bytes);
    let suite = Suite(store.asserted());
    let mut cases: Vec<_> = (suite.0.instances(suite.term("TestCase")))
        .filter(|it| suite.says(*it, "status", "Approved") && suite.says(*it, "species", "DL"))
        .filter(|it| suite.says(*it, "semantics", "DIRECT"))
        .map(|it| suite.case(it))
        .collect();
    cases.sort_by(|one, other| one.name.cmp(&other.name));
    cases
}

struct Suite<'a>(Graph<'a>);

impl Suite<'_> {
    fn case(&self, node: TermId) -> Case {
        let is = |class| self.0.has_type(node, self.term(class));
        let imports = self.0.objects(node, self.term("importedOntology"));
        let conclusions = [
            ("PositiveEntailmentTest", "Conclusion", true),
            ("NegativeEntailmentTest", "NonConclusion", false),
        ];
        assert_ne!(is("ConsistencyTest"), is("InconsistencyTest"));
        Case {
            name: self.0.text(node, self.term("identifier")).unwrap().into(),
            is_consistent: is("ConsistencyTest"),
            premise: self.ontology(node, "Premise"),
            imports: imports.map(|it| self.ontology(it, "Input")).collect(),
            conclusions: (conclusions.into_iter().filter(|it| is(it.0)))
                .map(|(_, part, follows)| (self.ontology(node, part), follows))
                .collect(),
        }
    }

    fn ontology(&self, node: TermId, part: &str) -> String {
        let text = |syntax| {
            let iri = format!("{TEST}{syntax}{part}Ontology");
            self.0.text(node, self.0.terms().find_iri(&iri)?)
        };
        text("rdfXml").or_else(|| text("fs")).unwrap().to_owned()
    }

    fn says(&self, node: TermId, property: &str, value: &str) -> bool {
        self.0.contains(node, self.term(property), self.term(value))
    }

    fn term(&self, name: &str) -> TermId {
        self.0.terms().find_iri(&format!("{TEST}{name}")).unwrap()
    }
}
