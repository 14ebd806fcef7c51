//! Compares the reasoner with HermiT on random ontologies. `scripts/hermit-random` runs it.

#[path = "../../tests/conformance/random/claims.rs"]
mod claims;
#[path = "../../tests/conformance/random/generator.rs"]
mod generator;
#[path = "../../tests/conformance/random/grammar.rs"]
mod grammar;
#[path = "../../tests/conformance/load.rs"]
mod load;
mod oracle;
mod shrink;

use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::process::ExitCode;

use claims::{Claims, INCONSISTENT, Subject, holds};
use generator::{document, flavour, generate};
use oracle::{Oracle, Peer};
use shrink::shrink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Equal,
    BothInconsistent,
    /// HermiT failed, or ran out of time.
    NoReference,
    /// Asked to refute each claim that differs, HermiT agrees after all.
    HermitRecants,
    PelletAgreesWithUs,
    OutOfBudget,
    Panic,
    Different,
}

fn main() -> ExitCode {
    let number = |at, default| {
        let argument = std::env::args().nth(at);
        argument.map_or(default, |it| it.parse().expect("a count and a seed"))
    };
    let (count, first): (u64, u64) = (number(1, 1000), number(2, 0));
    let mut oracle = Oracle::start();
    for peer in [Peer::HermiT, Peer::Pellet] {
        let answer = oracle.entails(peer, &["SubClassOf(:A :B)".into()], "sub :A :B");
        assert_eq!(answer, Ok(true), "{peer:?} does not work");
    }
    let mut tally = BTreeMap::<_, BTreeMap<_, u64>>::new();
    let mut worst = Outcome::Equal;
    for seed in first..first + count {
        let outcome = compare(seed, &mut oracle);
        worst = worst.max(outcome);
        for name in [flavour(seed).name, "ALL"] {
            *tally.entry(name).or_default().entry(outcome).or_default() += 1;
        }
    }
    for (name, outcomes) in tally {
        println!("{name}: {outcomes:?}");
    }
    ExitCode::from(u8::from(worst >= Outcome::OutOfBudget))
}

fn compare(seed: u64, oracle: &mut Oracle) -> Outcome {
    let axioms = generate(seed);
    let title = format!("# Seed {seed} ({})", flavour(seed).name);
    let theirs = oracle.claims(&document(&axioms, ""));
    let (ours, theirs) = match (our_claims(&axioms, ""), theirs) {
        (Ok(ours), Ok(theirs)) => (ours, theirs),
        (Err(Outcome::OutOfBudget) | Ok(_), Err(reason)) => {
            eprintln!("{title}: HermiT has no answer: {reason}");
            return Outcome::NoReference;
        }
        (Err(outcome), _) => {
            let small = shrink(axioms, |it| our_claims(it, "") == Err(outcome));
            println!("{title}: {outcome:?}\n{}", document(&small, ""));
            return outcome;
        }
    };
    let differences: Vec<_> = match [&ours, &theirs].map(|it| it.contains(INCONSISTENT)) {
        [true, true] => return Outcome::BothInconsistent,
        [false, false] => ours
            .symmetric_difference(&theirs)
            .map(String::as_str)
            .collect(),
        _ => vec![INCONSISTENT],
    };
    let mut outcome = Outcome::Equal;
    for claim in differences {
        let we_say = holds(&ours, claim);
        if oracle.entails(Peer::HermiT, &axioms, claim) == Ok(we_say) {
            outcome = outcome.max(Outcome::HermitRecants);
            continue;
        }
        let small = shrink(axioms.clone(), |it| {
            our_claims(it, claim).is_ok_and(|ours| holds(&ours, claim) == we_say)
                && oracle.entails(Peer::HermiT, it, claim) == Ok(!we_say)
        });
        let pellet = oracle.entails(Peer::Pellet, &small, claim);
        let text = document(&small, claim);
        let alone = catch_unwind(|| Subject::read(&text).entails(claim).ok()).unwrap_or(None);
        println!(
            "{title}: we say {we_say} (asked only this: {alone:?}), Pellet {pellet:?}, and HermiT:"
        );
        println!("# {}: {claim}\n{text}", !we_say);
        return if pellet == Ok(we_say) {
            Outcome::PelletAgreesWithUs
        } else {
            Outcome::Different
        };
    }
    outcome
}

fn our_claims(axioms: &[String], also: &str) -> Result<Claims, Outcome> {
    match catch_unwind(|| Subject::read(&document(axioms, also)).claims()) {
        Ok(claims) => claims.map_err(|_| Outcome::OutOfBudget),
        Err(_) => Err(Outcome::Panic),
    }
}
