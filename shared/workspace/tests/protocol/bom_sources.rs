//! What a BOM is read from. The shapes of spreadsheets are tested in the BOM crate.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use ontomill_protocol::*;

use crate::corpus::corpus;
use crate::session::{Session, ask, file, turtle};

const CAR: &str = include_str!("../../../../reference-data/examples/car.stp");

fn request(file: InputFile) -> Request {
    Request::BomPreview(Box::new(BomSource::File { file, layout: None }))
}

fn preview(file: InputFile) -> BomPreview {
    ask!(Session::default(), request(file), Response::BomPreview(it) => *it)
}

#[test]
fn a_step_file_gives_one_structure_whether_it_is_packed_or_open() {
    let plain = preview(file("car.stp", CAR));
    assert!(
        plain.table.is_none() && (plain.items, plain.assemblies) == (8, 4),
        "{plain:?}"
    );
    assert_eq!(plain.notes.len(), 1, "{:?}", plain.notes);
    let damaged = CAR.replacen("DATA;", "DATA; #9000=PART(,;", 1);
    assert!(preview(file("car.stp", damaged)).notes[1].contains("may hide parts"));
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(CAR.as_bytes()).unwrap();
    assert_eq!(preview(file("car.stpz", packer.finish().unwrap())), plain);

    let other = turtle("other.ttl", ":a mp:part_has_hasassembly :b .");
    let mut session = Session::with([
        file("car.stp", CAR),
        other,
        turtle("none.ttl", ":c a mp:part ."),
    ]);
    let open = ask!(session, Request::BomDeliveries, Response::BomDeliveries(it) => it);
    assert_eq!(
        Vec::from_iter(open.iter().map(|it| &it.1)),
        ["other.ttl", "car.stp"]
    );
    let source = Box::new(BomSource::Document(open[1].0));
    assert_eq!(
        ask!(session, Request::BomPreview(source), Response::BomPreview(it) => it.tree),
        plain.tree
    );
}

#[test]
fn rdf_gives_numbers_names_and_quantities_and_tells_what_is_left_out() {
    let text = ":cart mp:part_has_id 'Cart' ; mp:part_has_name 'Cart' .
        :wheel mp:part_has_id 'W-1' ; mp:part_has_name 'Wheel' . :spare a mp:part .
        :use mp:usage_has_assembly :cart ; mp:usage_has_component :wheel ; mp:usage_has_quantity 2.5 .";
    let cart = preview(turtle("cart.ttl", text));
    let rows = cart
        .tree
        .iter()
        .map(|it| [&it.number, &it.name, &it.quantity]);
    assert_eq!(
        Vec::from_iter(rows),
        [["", "Cart", ""], ["W-1", "Wheel", "2.5"]]
    );
    assert!(cart.notes[0].contains("spare"), "{:?}", cart.notes);
    let refused = Session::default().send(request(turtle("part.ttl", ":a a mp:part .")));
    assert!(refused.unwrap_err().message.contains("no assembly"));
}

#[test]
fn a_spreadsheet_with_a_fault_shows_its_row_and_no_tree() {
    let list = preview(file(
        "list.csv",
        format!("Name,Qty\n{}Nut,many", "Bolt,1\n".repeat(20)),
    ));
    assert_eq!(
        (list.faults[0].row, list.faults[0].column, list.tree.len()),
        (Some(22), Some(1), 0)
    );
    assert_eq!(list.table.unwrap().rows.last().unwrap().0, 22);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn real_assemblies_keep_every_product_and_usage() {
    for (side, products, usages) in [("ebom", 21, 36), ("mbom", 22, 30)] {
        let carriage = preview(corpus(&format!("step/solidworks_trailer_car_{side}.step")));
        assert_eq!(
            (carriage.items, carriage.notes.len()),
            (products, 0),
            "{carriage:?}"
        );
        assert!((products - 1..=usages).contains(&carriage.lines));
    }
    assert!(preview(corpus("step/ifc2x3_revit_4walls.ifc")).items > 4);
}
