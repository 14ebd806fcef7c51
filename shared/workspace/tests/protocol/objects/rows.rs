//! Templates over spreadsheets.

use super::works::works;
use super::*;

pub fn rows(template: &str, destination: Destination, table: impl Into<Vec<u8>>) -> Box<Rows> {
    Box::new(Rows {
        template: template.into(),
        destination,
        file: file("rows.csv", table),
        sheet: None,
        columns: None,
    })
}

pub fn fill_rows(rows: Box<Rows>, skips_bad_rows: bool) -> Edit {
    Edit::Objects(ObjectsEdit::FillRows {
        rows,
        skips_bad_rows,
    })
}

pub fn preview(session: &mut Session, rows: Box<Rows>) -> RowsPreview {
    let request = Request::Objects(ObjectsRequest::Rows { rows, window: ALL });
    ask!(session, request, Response::Objects(ObjectsResponse::Rows(it)) => *it)
}

pub fn cells(preview: &RowsPreview) -> Vec<&str> {
    preview
        .complaints
        .rows
        .iter()
        .filter_map(|it| it.cell.as_deref())
        .collect()
}

#[test]
fn a_bad_row_names_its_cell_and_writes_not_even_shared_instances() {
    let mut session = works();
    let table = "Machines, spring\n\n\
        Machine serial;Length (m);Is new?;Reading 1;Reading 2;MAKER;City;First;Last;Fleet;Remark\n\
        M1;2,5;ja;1,5;1.000,25;Acme;Oslo;A;B;North;fine\n\
        ;;;;;;;;;;\n\
        M2;3;no;1;oops;Lost;;A;B;Lost\n\
        M1;3;no;;;Lost;;A;B;Lost\n\
        M3;3;no;;;Acme;Rome;A;B;Lost\n\
        M4;4;no;2|3;;Acme;;A;B;North\n\
        M5;4;no;;;Lost;;A;B;Lost;one;too many\n\
        ;;;;;;;;;;5 in all\n";
    let rows = rows("machine", Destination::NewFile, table);
    let shown = preview(&mut session, rows.clone());
    assert_eq!(cells(&shown), ["E6", "A7", "G8", "L10"]);
    assert_eq!((shown.good_rows, shown.bad_rows, shown.made), (2, 4, 10));
    let notes = shown.notes.join(" ");
    assert!(
        notes.contains("row 3") && notes.contains("Remark") && notes.contains(": 11."),
        "{notes}"
    );
    assert!(
        session
            .refused(fill_rows(rows.clone(), false))
            .next_step
            .unwrap()
            .starts_with("E6: readings")
    );

    session.edit(fill_rows(rows, true));
    let expected = [
        "M1||2.5|true|1.5; 1000.25|Acme|Oslo|A|B|North",
        "M4||4|false|2; 3|Acme|Oslo|A|B|North",
    ];
    assert_eq!(session.lines_of("machine"), expected);
    assert!(!session.download("machine.stp", "stp").contains("Lost"));
    assert_eq!(session.flagged(), [""; 0]);
}

#[test]
fn the_sheet_whose_headings_fit_is_read_and_columns_can_be_chosen() {
    let mut session = with_set(TemplateSet::Shipment);
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheets = [
        (
            "Cover",
            [
                ["Recipient", "Mail room", "Third floor"],
                ["Ask", "at the", "desk"],
            ],
        ),
        (
            "Post",
            [
                ["Shipping address", "Expediter", "Recipient"],
                ["1 Main St", "Acme", "Ann"],
            ],
        ),
    ];
    for (name, cells) in sheets {
        book.add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row_matrix(1, 1, cells)
            .unwrap();
    }
    let mut rows = rows(
        "Shipment",
        Destination::NewFile,
        book.save_to_buffer().unwrap(),
    );
    session.edit(fill_rows(rows.clone(), false));

    rows.sheet = Some("Cover".into());
    let shown = preview(&mut session, rows.clone());
    assert_eq!((cells(&shown).len(), shown.good_rows), (2, 0));
    session.refused(fill_rows(rows.clone(), true));
    let columns = [("recipient", 1), ("expediter", 2), ("shipping_address", 3)];
    rows.columns = Some(columns.map(|it| (it.0.to_owned(), it.1)).into());
    session.edit(fill_rows(rows, false));
    assert_eq!(
        session.lines_of("Shipment"),
        ["at the|Ask|desk", "Acme|Ann|1 Main St"]
    );

    let blank = ObjectsRequest::BlankSheet {
        template: "Shipment".into(),
    };
    let blank = ask!(session, Request::Objects(blank), Response::File { bytes, .. } => bytes);
    assert_eq!(
        preview(
            &mut session,
            self::rows("Shipment", Destination::NewFile, blank)
        )
        .columns
        .len(),
        3
    );
}

#[test]
fn a_total_is_no_object_and_a_key_that_is_spelt_otherwise_is_a_warning() {
    let mut session = with_set(TemplateSet::Shipment);
    let table = "recipient,expediter,shipping_address\nAnn,Acme,1\nBob,ACME.,2\nTotal:,2,3\n";
    let shown = preview(&mut session, rows("Shipment", Destination::NewFile, table));
    assert_eq!(
        (cells(&shown), shown.good_rows, shown.bad_rows),
        (vec!["B3"], 2, 0)
    );
    assert!(shown.notes[0].contains("total"), "{shown:?}");
}
