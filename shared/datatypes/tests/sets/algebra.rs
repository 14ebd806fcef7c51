//! Random expressions, whose members are found from those of their leaves.

use fastrand::Rng;
use ontomill_datatypes::{Value, ValueSet};

use crate::{set, value};

/// A finite set, all of whose values are probes, and restrictions that cut across it.
struct World {
    finite: &'static str,
    others: &'static [&'static str],
}

const WORLDS: [World; 5] = [
    World {
        finite: "integer; minInclusive integer:-4; maxInclusive integer:4",
        others: &[
            "nonNegativeInteger",
            "decimal; maxExclusive decimal:1.5",
            "real; minExclusive integer:-2",
            "rational; minInclusive rational:1/3; maxInclusive integer:3",
            "real; minInclusive integer:3",
            "boolean",
        ],
    },
    World {
        finite: "float; minInclusive float:-6e-45; maxInclusive float:6e-45",
        others: &[
            "float; minExclusive float:0",
            "float; maxExclusive float:0",
            "float; minInclusive float:3e-45",
            "double",
        ],
    },
    World {
        finite: "string; pattern string:[ab ]{0,4}",
        others: &[
            "token",
            "NCName",
            "string; maxLength integer:2",
            "PlainLiteral; length integer:3",
            "string; pattern string:(ab)*; maxLength integer:9",
            "PlainLiteral; pattern string:.*a.",
            "string; pattern string:(aa|b)+; minLength integer:3",
            "PlainLiteral; langRange string:en",
            "PlainLiteral; langRange string:*-GB; pattern string:a+",
            "anyURI; pattern string:a?",
        ],
    },
    World {
        finite: "date; minInclusive date:2000-01-01Z; maxInclusive date:2000-01-01-00:20",
        others: &[
            "date; minExclusive date:2000-01-01-00:10",
            "date; maxInclusive date:2000-01-01-00:05",
            "date; maxInclusive date:2000-01-02",
            "dateTime",
        ],
    },
    World {
        finite: "hexBinary; maxLength integer:1",
        others: &[
            "hexBinary; minLength integer:1",
            "base64Binary",
            "XMLLiteral",
        ],
    },
];

const STRAYS: [&str; 12] = [
    "decimal:0.5",
    "rational:1/3",
    "integer:9",
    "float:NaN",
    "boolean:true",
    "string:ababab",
    "anyURI:a",
    "PlainLiteral:aa@en-GB",
    "PlainLiteral:aab@en",
    "PlainLiteral:a@cy-GB",
    "date:2000-01-01",
    "XMLLiteral:a",
];

/// A set, and whether it should hold each probe.
fn expression(
    random: &mut Rng,
    leaves: &[ValueSet],
    probes: &[Value],
    depth: u32,
) -> (ValueSet, Vec<bool>) {
    let choice = random.u8(if depth == 0 { 0..3 } else { 2..9 });
    if choice == 0 {
        let listed = Vec::from_iter((0..4).filter_map(|_| random.choice(probes).cloned()));
        let expected = probes.iter().map(|it| listed.contains(it)).collect();
        return (ValueSet::of(listed), expected);
    } else if choice < 3 {
        let leaf = random.choice(leaves).unwrap();
        return (
            leaf.clone(),
            probes.iter().map(|it| leaf.contains(it)).collect(),
        );
    }
    let (left, in_left) = expression(random, leaves, probes, depth - 1);
    if choice < 5 {
        return (left.complement(), in_left.iter().map(|it| !it).collect());
    }
    let (right, in_right) = expression(random, leaves, probes, depth - 1);
    let pairs = in_left.into_iter().zip(in_right);
    match choice {
        5 => (left.union(&right), pairs.map(|it| it.0 || it.1).collect()),
        _ => (
            left.intersection(&right),
            pairs.map(|it| it.0 && it.1).collect(),
        ),
    }
}

#[test]
fn operations_and_lists_agree_with_membership() {
    let mut random = Rng::with_seed(7);
    for world in WORLDS {
        let finite = set(world.finite);
        let members = finite.values(1_000).unwrap();
        let probes = [&members[..], &STRAYS.map(value)].concat();
        let names = world.others.iter().chain([&world.finite]);
        let leaves = Vec::from_iter(names.map(|it| set(it)));
        for round in 0..400 {
            let case = format!("{}, round {round}", world.finite);
            let (set, expected) = expression(&mut random, &leaves, &probes, 4);
            let holds = Vec::from_iter(probes.iter().map(|it| set.contains(it)));
            assert_eq!(holds, expected, "{case}");
            assert!(set.intersection(&set.complement()).is_empty(), "{case}");
            assert!(
                set.union(&set.complement()).complement().is_empty(),
                "{case}"
            );

            let kept = members.iter().filter(|it| set.contains(it));
            let kept = Vec::from_iter(kept.cloned());
            let part = set.intersection(&finite);
            assert_eq!(part.values(kept.len()).as_ref(), Some(&kept), "{case}");
            assert_eq!(part.is_empty(), kept.is_empty(), "{case}");
            assert!(
                kept.is_empty() || part.values(kept.len() - 1).is_none(),
                "{case}"
            );

            if let Some(values) = set.values(300) {
                assert!(values.is_sorted_by(|left, right| left < right), "{case}");
                assert!(values.iter().all(|it| set.contains(it)), "{case}");
                let is_listed = probes.iter().map(|it| values.contains(it));
                assert_eq!(Vec::from_iter(is_listed), expected, "{case}");
            }
        }
    }
}
