//! Random ontologies, and the cases that `scripts/hermit-random` has shrunk from them.

mod claims;
pub mod generator;
mod grammar;

use std::ops::Range;
use std::path::Path;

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
            assert_eq!(subject.entails(&claim), expected, "{claim}, {}", describe(seed));
        }
    }
}

/// A fixture starts with comments such as `# true: sub :A :B` and `# false: inconsistent`.
#[test]
fn fixtures_have_their_expected_answers() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance/random/fixtures");
    for file in std::fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let (name, text) = (path.display(), std::fs::read_to_string(&path).unwrap());
        let subject = Subject::read(&text);
        let claims = subject.claims().unwrap_or_else(|_| panic!("out of budget on {name}"));
        let expectations: Vec<(bool, _)> = (text.lines())
            .filter_map(|line| line.strip_prefix("# ")?.split_once(": "))
            .filter_map(|(follows, claim)| Some((follows.parse().ok()?, claim)))
            .collect();
        assert!(!expectations.is_empty(), "{name} expects nothing");
        for (follows, claim) in expectations {
            assert_eq!(holds(&claims, claim), follows, "{name}: {claim}");
            assert_eq!(subject.entails(claim), Ok(follows), "{name}: {claim}");
        }
    }
}
