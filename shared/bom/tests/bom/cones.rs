use ontomill_bom::{Node, Pair, cones::lay_out};
use ontomill_protocol::{BomName, BomSide, Circle, Cone, Cones, ConesQuery, ItemState};

/// From statements such as `Ecar>Edoor`, `Ecar=Mcar` and `Esheet~Msheet`. The first of a side is its root.
fn pair(statements: &str) -> Pair {
    let (mut pair, mut known) = (Pair::default(), std::collections::HashMap::new());
    for statement in statements.split_whitespace() {
        let (one, other) = statement.split_once(['>', '=', '~']).unwrap();
        let [one, other] = [one, other].map(|id| {
            *known.entry(id).or_insert_with(|| {
                let side = usize::from(id.starts_with('M'));
                if pair.roots[side].is_empty() {
                    pair.roots[side].push(pair.items.len());
                }
                let name = BomName {
                    id: id.into(),
                    label: id.into(),
                    number: String::new(),
                    side: BomSide::BOTH[side],
                    state: if id.ends_with('!') {
                        ItemState::Isolated
                    } else {
                        ItemState::Linked
                    },
                };
                let (components, partners) = (Vec::new(), Vec::new());
                pair.items.push(Node {
                    name,
                    components,
                    partners,
                });
                pair.items.len() - 1
            })
        });
        if statement.contains('>') {
            pair.items[one].components.push(other);
        } else {
            pair.items[one]
                .partners
                .push((other, statement.contains('=')));
            pair.items[other]
                .partners
                .push((one, statement.contains('=')));
        }
    }
    pair
}

fn cone<'a>(cones: &'a Cones, id: &str) -> Option<&'a Cone> {
    cones.cones.iter().find(|it| it.item.id == id)
}

fn distance(one: [f32; 3], other: [f32; 3]) -> f32 {
    (0..3)
        .map(|it| (one[it] - other[it]).powi(2))
        .sum::<f32>()
        .sqrt()
}

fn gap(circle: Circle, point: [f32; 3]) -> f32 {
    let points = (0..1_000).map(|it| circle.at(it as f32 * std::f32::consts::TAU / 1e3));
    let radius = distance(circle.axes[0], [0.0; 3]);
    points
        .map(|it| distance(it, point) / radius)
        .fold(f32::MAX, f32::min)
}

/// Each relation between two cones is shown by their touching, or else by a tie.
fn assert_faithful(pair: &Pair, cones: &Cones) {
    let position = |node: usize| {
        cones
            .cones
            .iter()
            .position(|it| it.item == pair.items[node].name)
    };
    let is_tied = |ends: [usize; 2], is_link| {
        cones
            .ties
            .iter()
            .any(|it| it.cones == ends && it.is_link == is_link)
    };
    for (at, node) in (0..pair.items.len()).filter_map(|it| Some((position(it)?, &pair.items[it])))
    {
        let own = &cones.cones[at];
        assert!(
            own.base
                .at(1.0)
                .iter()
                .chain(&own.apex)
                .all(|it| it.is_finite())
        );
        for component in node.components.iter().filter_map(|it| position(*it)) {
            let is_met = gap(own.base, cones.cones[component].apex) < 0.03;
            assert!(is_met || is_tied([at, component], false), "{own:?}");
        }
        for partner in node.partners.iter().filter_map(|it| position(it.0)) {
            let other = &cones.cones[partner];
            let are_halves = own.half.and(other.half).is_some() && own.apex == other.apex;
            let radii = [own, other].map(|it| distance(it.base.axes[0], [0.0; 3]));
            let apart = distance(own.base.centre, other.base.centre);
            let touch = [radii[0] + radii[1], (radii[0] - radii[1]).abs()]
                .iter()
                .any(|it| (apart - it).abs() < 0.02);
            assert!(
                are_halves || touch || is_tied([at.min(partner), at.max(partner)], true),
                "{own:?}"
            );
        }
    }
}

#[test]
fn the_car_needs_no_tie() {
    let unlinked = "Ecar>Echassis Ecar>Eengine Ecar>Edoor Edoor>Eglass Edoor>Emetalsheet
        Mcar>Massembly1 Massembly1>Mengine Massembly1>Mchassis Mcar>Mglass Mcar>Msheet1 Mcar>Msheet2
        Ecar=Mcar Eglass=Mglass Echassis=Mchassis Eengine=Mengine";
    for links in ["", "Emetalsheet~Msheet1 Emetalsheet~Msheet2"] {
        let pair = pair(&format!("{unlinked} {links}"));
        let cones = lay_out(&pair, &ConesQuery::default());
        assert_eq!(
            (cones.cones.len(), cones.hidden, &cones.ties[..]),
            (13, 0, &[][..])
        );
        assert_faithful(&pair, &cones);
        let halves = Vec::from_iter(cones.cones.iter().filter_map(|it| Some((it, it.half?))));
        assert_eq!(halves.len(), 8);
        for (cone, [from, to]) in halves {
            let across = |angle| cone.base.at(angle)[0] - cone.apex[0];
            assert!(
                across(from).abs() < 0.001 && across(to).abs() < 0.001,
                "{cone:?}"
            );
            assert_eq!(
                across((from + to) / 2.0) < 0.0,
                cone.item.side == BomSide::Engineering
            );
        }
    }
}

#[test]
fn any_structure_is_shown_faithfully() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..60 {
        let mut statements = std::collections::BTreeSet::new();
        for item in 1..12 {
            for side in ["E", "M"] {
                statements.insert(format!("{side}{:02}>{side}{item:02}", random.usize(..item)));
            }
        }
        for sign in ["=M", "=M", "=M", "=M", "~M", "~M", ">E"] {
            statements.insert(format!(
                "E{:02}{sign}{:02}",
                random.usize(1..12),
                random.usize(1..12)
            ));
        }
        let mut statements = Vec::from_iter(statements);
        statements.sort_by_key(|it| !it.contains("00>"));
        let pair = pair(&statements.join(" "));
        let cones = lay_out(&pair, &ConesQuery::default());
        assert_eq!(cones.hidden, 0);
        assert_faithful(&pair, &cones);
    }
}

#[test]
fn thousands_of_items_are_folded_and_each_can_be_reached() {
    let deep = (1..2_000).map(|it| format!("E{}>E{it}", (it - 1) / 5));
    let flat = (1..2_000).map(|it| format!("M0>M{it}"));
    let rest = "E1500>Elost! M0>Mlost! E1999~M1999".to_owned();
    let pair = pair(&Vec::from_iter(deep.chain(flat).chain([rest])).join(" "));
    let mut query = ConesQuery::default();
    let cones = lay_out(&pair, &query);
    assert!((100..=160).contains(&cones.cones.len()));
    assert_eq!(cones.cones.len() + cones.hidden, 4_002);
    assert!(cone(&cones, "Mlost!").is_some() && cone(&cones, "Elost!").is_none());
    assert_eq!(cones.cones.iter().filter(|it| it.hides_isolated).count(), 1);
    assert_eq!(
        cone(&cones, "M0").map(|it| (it.shown, it.folded)),
        Some((40, 1_960))
    );

    (query.opened, query.closed) = (vec!["M0".into()], vec!["E0".into()]);
    let cones = lay_out(&pair, &query);
    assert_eq!(
        ["E0", "M0"].map(|it| cone(&cones, it).unwrap().shown),
        [0, 80]
    );

    query.locate = Some("E1999".into());
    let cones = lay_out(&pair, &query);
    assert!(
        ["E399", "E1999", "M1999"]
            .iter()
            .all(|it| cone(&cones, it).is_some())
    );
    assert_faithful(&pair, &cones);
}
