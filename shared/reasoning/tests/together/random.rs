//! Random ontologies with data, against the reasoner on its own and against a fresh start.

use std::collections::BTreeSet;

use fastrand::Rng;
use ontomill_axioms::{Axiom, ClassExpression, Reading};
use ontomill_dl::{Budget, Consistency, Reasoner, Stopped, Terms, finish};
use ontomill_explain::{entails, inconsistency};
use ontomill_reasoning::{Options, Premises, Stop};
use ontomill_store::vocab::owl;
use ontomill_store::{Aliases, DocumentId, Step};

use crate::bench::Bench;
use crate::generator::{document, flavour, generate};
use crate::lists::{FIRST_SEED, library, library_without_list};

/// `ONTOMILL_SEEDS` asks for others, as `5000` or `5000..9000`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let asked = std::env::var("ONTOMILL_SEEDS").unwrap_or(usual.to_string());
    let (first, end) = asked.split_once("..").unwrap_or(("0", &asked));
    first.parse().unwrap()..end.parse().unwrap()
}

/// Those, and as many that give libraries with value lists, and with single values.
fn with_lists(usual: u64) -> impl Iterator<Item = u64> {
    (0..3).flat_map(move |kind| seeds(usual).map(move |it| it + kind * FIRST_SEED))
}

/// The generator's axioms, and plain data on its individuals and on others.
fn axioms(seed: u64) -> Vec<String> {
    if seed >= 2 * FIRST_SEED {
        return library_without_list(seed);
    } else if seed >= FIRST_SEED {
        return library(seed);
    }
    let (mut axioms, mut random) = (generate(seed), Rng::with_seed(!seed));
    let text = axioms.join(" ");
    for _ in 0..random.usize(3..12) {
        let mut pick = |names: &str| random.choice(names.chars().collect::<Vec<_>>()).unwrap();
        let [one, other] = [pick("abefghi"), pick("abefghi")];
        let (class, link) = (pick("ABCD"), pick("rrsst"));
        axioms.push(match pick("ccccllllvd") {
            'l' => format!("ObjectPropertyAssertion(:{link} :{one} :{other})"),
            'v' if text.contains(":p") => {
                format!(
                    "DataPropertyAssertion(:p :{one} \"{}\"^^xsd:integer)",
                    pick("0123")
                )
            }
            'd' if one != other => format!("DifferentIndividuals(:{one} :{other})"),
            _ => format!("ClassAssertion(:{class} :{one})"),
        });
    }
    axioms
}

/// A few of the ontologies are too hard for a quick test, and are passed over.
fn bench() -> Bench {
    Bench::new(Options {
        work: Budget::SECOND / 10,
        ..Options::default()
    })
}

fn is_hard(bench: &Bench) -> bool {
    bench.reasoning.status().stop == Some(Stop::Budget)
}

fn settled(axioms: &[String]) -> Bench {
    let mut bench = bench();
    bench.open("random.ofn", &document(axioms, ""));
    bench.settle();
    bench
}

/// `None` if they are inconsistent.
fn results(bench: &Bench) -> Option<BTreeSet<String>> {
    bench
        .flagged("inconsistent")
        .is_empty()
        .then(|| bench.results())
}

/// What the reasoner says when it is given everything at once.
pub fn as_a_whole(bench: &Bench) -> Result<Option<BTreeSet<String>>, Stopped> {
    let read = Reading::of(&bench.store, DocumentId(1)).axioms;
    let axioms = Vec::from_iter(read.into_iter().map(|it| it.annotated.axiom));
    let terms = Terms::of(&bench.store.terms, &axioms);
    let budget = Budget::new(Budget::SECOND / 4);
    let mut reasoner = Reasoner::new(&terms, &axioms, &budget);
    let hierarchy = finish(reasoner.classify());
    if hierarchy.consistency == Consistency::Inconsistent {
        return Ok(None);
    }
    let found = finish(reasoner.realize(&terms, &[], &|_| true));
    if budget.is_used_up() {
        return Err(Stopped);
    }
    let line = |left, word, right| format!("{} {word} {}", bench.name(left), bench.name(right));
    let mut lines = BTreeSet::new();
    for (word, all) in [("sub", &hierarchy.subsumers), ("type", &found.types)] {
        for (left, classes) in all.iter().filter(|it| *it.0 != owl::THING) {
            lines.extend(classes.iter().map(|it| line(*left, word, *it)));
        }
    }
    let empty = hierarchy
        .unsatisfiable
        .iter()
        .filter(|it| **it != owl::NOTHING);
    lines.extend(empty.map(|it| line(*it, "sub", owl::NOTHING)));
    let mut groups = Aliases::default();
    for (one, other) in found.same {
        let [one, other] = [one, other].map(|it| groups.representative(it));
        if one != other {
            groups.merge(one, other);
        }
    }
    for one in found.types.into_keys() {
        let equals = groups.names(one).filter(|it| *it != one);
        lines.extend(equals.map(|it| line(one, "same", it)));
    }
    Ok(Some(lines))
}

fn difference(
    found: Option<BTreeSet<String>>,
    expected: Option<BTreeSet<String>>,
) -> Option<String> {
    (found != expected).then(|| match (&found, &expected) {
        (Some(found), Some(expected)) => {
            let (lacking, extra) = (expected.difference(found), found.difference(expected));
            format!(
                "lacks {:?}, has {:?}",
                Vec::from_iter(lacking.take(9)),
                Vec::from_iter(extra.take(9))
            )
        }
        _ => format!("consistent is {}", found.is_some()),
    })
}

/// Leaves out the axioms without which there is still a fault, and describes that.
fn shrunk(mut axioms: Vec<String>, fault: impl Fn(&[String]) -> Option<String>) -> Option<String> {
    fault(&axioms)?;
    for at in (0..axioms.len()).rev() {
        let axiom = axioms.remove(at);
        if fault(&axioms).is_none() {
            axioms.insert(at, axiom);
        }
    }
    Some(format!("{}\n  {}", fault(&axioms)?, axioms.join("\n  ")))
}

fn check(seeds: impl Iterator<Item = u64>, fault: impl Fn(u64, &[String]) -> Option<String>) {
    let described = |seed| {
        Some(format!(
            "seed {seed} ({}): {}",
            if seed < FIRST_SEED {
                flavour(seed).name
            } else {
                "value lists"
            },
            shrunk(axioms(seed), |it| fault(seed, it))?
        ))
    };
    let faults = Vec::from_iter(seeds.filter_map(described).take(12));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn rules_and_islands_give_what_the_reasoner_gives_for_the_whole() {
    check(with_lists(1000), |_, axioms| {
        let bench = Some(settled(axioms)).filter(|it| !is_hard(it))?;
        let stop = bench.reasoning.status().stop.map(|it| format!("{it:?}"));
        stop.or_else(|| difference(results(&bench), as_a_whole(&bench).ok()?))
    });
}

#[test]
fn edits_give_what_a_fresh_start_gives() {
    check(with_lists(200), |seed, axioms| {
        let (mut bench, mut random) = (bench(), Rng::with_seed(seed));
        let mut open =
            |axiom: &String| bench.open("axiom.ofn", &document(std::slice::from_ref(axiom), ""));
        let ids = Vec::from_iter(axioms.iter().map(&mut open));
        let triples = |id: &DocumentId| {
            Vec::from_iter(bench.store.asserted_in(*id).matching(None, None, None))
        };
        let triples = Vec::from_iter(ids.iter().map(triples));
        let mut is_in = vec![true; axioms.len()];
        for _ in 0..axioms.len().min(10) {
            // Some edits arrive while work is under way.
            (0..random.choice([3, 8, 15, 10_000]).unwrap()).all(|_| bench.step());
            let at = random
                .usize(..axioms.len())
                .max(random.usize(..axioms.len()));
            is_in[at] = !is_in[at];
            let step = if is_in[at] {
                Step::Assert
            } else {
                Step::Retract
            };
            bench.apply(vec![step(ids[at], triples[at].clone())]);
            if random.bool() {
                bench.settle();
                let left = axioms
                    .iter()
                    .zip(&is_in)
                    .filter(|it| *it.1)
                    .map(|it| it.0.clone());
                let fresh = settled(&Vec::from_iter(left));
                if is_hard(&bench) || is_hard(&fresh) {
                    return None;
                }
                if let Some(fault) = difference(results(&bench), results(&fresh)) {
                    return Some(format!(
                        "{fault} after a change to {}, with {is_in:?}",
                        axioms[at]
                    ));
                }
            }
        }
        None
    });
}

/// Copies of the plain data that share the generator's individuals, too many for one island.
fn crowd(axioms: &[String]) -> Vec<String> {
    let copy = |axiom: &String, number: usize| {
        let rename =
            |text: String, name| text.replace(&format!(":{name}"), &format!(":{name}{number}"));
        "efghi".chars().fold(axiom.clone(), rename)
    };
    let copies = axioms
        .iter()
        .flat_map(|axiom| (0..260).map(move |it| copy(axiom, it)));
    Vec::from_iter(BTreeSet::from_iter(copies))
}

#[test]
fn data_in_pieces_gives_the_same_or_is_called_incomplete() {
    check(with_lists(26), |_, axioms| {
        // These take time that is cubic in the number of copies.
        if ["Transitive", "Chain", "DLSafe"]
            .iter()
            .any(|it| axioms.concat().contains(it))
        {
            return None;
        }
        let bench = settled(&crowd(axioms));
        let (mut found, mut expected) = (results(&bench), as_a_whole(&bench).ok()?);
        let is_complete = bench.reasoning.status().stop.is_none();
        if let (Some(found), Some(expected)) = (&mut found, &mut expected) {
            expected.retain(|it| found.contains(it) || is_complete);
        }
        difference(found, expected.clone()).filter(|_| is_complete || expected.is_some())
    });
}

#[test]
fn rare_faults_that_longer_runs_found_stay_mended() {
    for seed in [1266, 1878, 3918, 4622, 5025, 5752, 6258, 16369, 23176] {
        let bench = settled(&axioms(seed));
        assert_eq!(bench.reasoning.status().stop, None, "{seed}");
        assert_eq!(Ok(results(&bench)), as_a_whole(&bench), "{seed}");
    }
}

#[test]
fn the_premises_entail_each_type_and_each_contradiction() {
    check(
        with_lists(150).chain([
            2095,
            2836,
            3806,
            3931,
            FIRST_SEED + 1587,
            2 * FIRST_SEED + 863,
        ]),
        |_, axioms| {
            let bench = Some(settled(axioms)).filter(|it| !is_hard(it))?;
            let (store, engine) = (&bench.store, &bench.engine);
            let fails = |mut given: Premises, conclusion: Axiom| {
                given.terms.add_axiom(&store.terms, &conclusion);
                let axioms = Vec::from_iter(given.premises.into_iter().map(|it| it.axiom));
                let budget = Budget::new(Budget::SECOND / 10);
                finish(entails(&given.terms, &axioms, &[conclusion], &budget)) == Ok(false)
            };
            let Some(results) = results(&bench) else {
                let given = |it| {
                    bench
                        .reasoning
                        .premises_of_inconsistency(store, engine, bench.term(it))
                };
                let mut foci = bench.flagged("inconsistent").into_iter();
                return foci
                    .find(|it| fails(given(it), inconsistency()))
                    .map(str::to_owned);
            };
            results.into_iter().find(|line| {
                line.split_once(" type ")
                    .is_some_and(|(individual, class)| {
                        let [individual, class] = [individual, class].map(|it| bench.term(it));
                        let given = bench.reasoning.premises(store, engine, &[individual]);
                        fails(
                            given,
                            Axiom::ClassAssertion(ClassExpression::Class(class), individual),
                        )
                    })
            })
        },
    );
}

#[test]
fn a_query_has_the_instances_that_a_class_defined_by_it_has() {
    let queries = [
        "ObjectComplementOf(:A)",
        "ObjectSomeValuesFrom(:r ObjectUnionOf(:B :C))",
        "ObjectAllValuesFrom(ObjectInverseOf(:s) :D)",
        "ObjectMinCardinality(2 :r)",
        "ObjectHasValue(:r :a)",
    ];
    check(with_lists(200), |seed, axioms| {
        let query = queries[seed as usize % queries.len()];
        let with = |axiom: String| settled(&[axioms, &[axiom]].concat());
        // This axiom says nothing, and makes the expression's names known.
        let mut bench = with(format!("SubClassOf({query} owl:Thing)"));
        let defined = with(format!("SubClassOf({query} :Q) Declaration(Class(:Q))"));
        let expected = results(&defined).filter(|_| !is_hard(&bench) && !is_hard(&defined))?;
        let expected = expected.iter().filter_map(|it| it.strip_suffix(" type Q"));
        let text = document(&[format!("SubClassOf(:A {query})")], "");
        let document = bench.open("query.ofn", &text);
        let mut read = Reading::of(&bench.store, document).axioms.into_iter();
        let class = read.find_map(|it| match it.annotated.axiom {
            Axiom::SubClassOf(_, class) => Some(class),
            _ => None,
        });
        bench.apply(vec![Step::RemoveDocument(document)]);
        bench.settle();
        let mut search = bench
            .reasoning
            .instances(&bench.store, &class.unwrap(), Budget::SECOND);
        let found = (0..).find_map(|_| search.step(&bench.store)).unwrap();
        let names = Vec::from_iter(found.individuals.iter().map(|it| bench.name(*it)));
        let expected = Vec::from_iter(expected);
        (names != expected || !found.is_complete)
            .then(|| format!("{query}: {names:?}, not {expected:?}"))
    });
}
