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
        eprintln!("{name}: {outcomes:?}");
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
            eprintln!("{title}: {outcome:?}\n{}\n", axioms.join("\n"));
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
    // Each difference is judged, and the one that speaks most against us is printed.
    let judged = differences.into_iter().map(|claim| {
        let recants = oracle.entails(Peer::HermiT, &axioms, claim) == Ok(holds(&ours, claim));
        (!recants, claim)
    });
    let Some((insists, claim)) = judged.max() else {
        return Outcome::Equal;
    };
    let we_say = holds(&ours, claim);
    let small = shrink(axioms, |it| {
        if !our_claims(it, claim).is_ok_and(|ours| holds(&ours, claim) == we_say) {
            return false;
        }
        let tested = oracle.entails(Peer::HermiT, it, claim);
        if insists {
            return tested == Ok(!we_say);
        }
        let listed = oracle.claims(&document(it, claim));
        tested == Ok(we_say) && listed.is_ok_and(|theirs| holds(&theirs, claim) != we_say)
    });
    let tested = catch_unwind(|| Subject::read(&document(&small, claim)).entails(claim));
    let outcome = match insists {
        _ if tested.ok() != Some(Ok(we_say)) => Outcome::Different,
        false => Outcome::HermitRecants,
        true if oracle.entails(Peer::Pellet, &small, claim) == Ok(we_say) => {
            Outcome::PelletAgreesWithUs
        }
        true => Outcome::Different,
    };
    println!("{title}: {outcome:?}\n{we_say}: {claim}");
    println!("{}\n", small.join("\n"));
    outcome
}

fn our_claims(axioms: &[String], also: &str) -> Result<Claims, Outcome> {
    match catch_unwind(|| Subject::read(&document(axioms, also)).claims()) {
        Ok(claims) => claims.map_err(|_| Outcome::OutOfBudget),
        Err(_) => Err(Outcome::Panic),
    }
}
