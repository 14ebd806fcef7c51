//! An edit's work does not grow with the data that it cannot affect.

use std::cell::Cell;

use ontomill_protocol::*;
use ontomill_reference_data::{CAR_DELIVERY, CAR_LIBRARY};
use ontomill_workspace::Workspace;

use crate::session::*;

thread_local! {
    static LOOKS: Cell<u64> = const { Cell::new(0) };
}

/// Each batch of work looks at the clock, so this one counts batches.
fn tick() -> u64 {
    LOOKS.set(LOOKS.get() + 1);
    LOOKS.get()
}

/// The car, a part that cites the missing class Truck, and so many more wheels.
fn fleet(wheels: usize) -> Session {
    let mut delivery = CAR_DELIVERY.text.to_owned();
    delivery += ":TruckClass a embryo:owl_class ; embryo:owl_class_has_name 'Truck' ;
        embryo:owl_class_has_ontology :CarLibrary . ";
    let parts = (0..wheels).map(|it| (format!("Spare{it}"), "Wheel"));
    for (part, class) in parts.chain([("Lorry".to_owned(), "Truck")]) {
        delivery += &format!(
            ":{part} a mp:part ; mp:part_has_name '{part}' . [] a embryo:classification ;
            embryo:classification_has_classifier :{class}Class ;
            embryo:classification_has_items :{part} .\n"
        );
    }
    let mut session = Session {
        workspace: Workspace::default().with_clock(tick),
        ..Session::default()
    };
    session.edit(Edit::Load(vec![
        file(CAR_LIBRARY.name, CAR_LIBRARY.text),
        file(CAR_DELIVERY.name, delivery),
    ]));
    session
}

/// For each request, the batches that it took and the problems that were left.
fn efforts(wheels: usize) -> Vec<(u64, usize)> {
    let mut session = fleet(wheels);
    let rule = "CONSTRUCT { ?this a car:Body } WHERE { ?this a ?class FILTER (isIRI(?class)) }";
    let requests = [
        Request::Edit(add_member("BackAxle", "BackLeftWheel")),
        Request::Undo,
        Request::Edit(add_class(&car("Car"), "Truck")),
        Request::Edit(sparql(
            &car("Truck"),
            CheckKind::Constraint,
            "ASK { ?this a ?class }",
        )),
        Request::Edit(sparql(&car("Truck"), CheckKind::Rule, rule)),
    ];
    let effort = |request| {
        let before = LOOKS.get();
        session.send(request).unwrap();
        (LOOKS.get() - before, session.status().problems.errors)
    };
    requests.map(effort).into()
}

#[test]
fn an_edit_takes_as_many_batches_in_eight_times_the_data() {
    let small = efforts(1_100);
    let problems = Vec::from_iter(small.iter().map(|it| it.1));
    assert_eq!(problems, [1, 2, 1, 2, 2]);
    assert_eq!(efforts(8_800), small);
}
