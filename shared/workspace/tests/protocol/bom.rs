//! An engineering and a manufacturing BOM, reconciled.

mod corpus;
mod restrictions;
mod revisions;

use ontomill_protocol::*;

use crate::session::*;

const E: BomSide = BomSide::Engineering;
const M: BomSide = BomSide::Manufacturing;

macro_rules! ask_bom {
    ($session:expr, $request:expr, $variant:ident) => {
        ask!($session, Request::Bom($request), Response::Bom(BomResponse::$variant(it)) => it)
    };
}

fn e(name: &str) -> String {
    format!("urn:ontomill:ebom#{name}")
}

fn m(name: &str) -> String {
    format!("urn:ontomill:mbom#{name}")
}

fn link(one: String, other: String, is_same: bool) -> BomLink {
    BomLink {
        ends: [one, other],
        is_same,
    }
}

fn import(side: BomSide, file: InputFile) -> Edit {
    let source = Box::new(BomSource::File { file, layout: None });
    Edit::Bom(BomEdit::Import { side, source })
}

/// The rows are separated by semicolons.
fn list(side: BomSide, rows: &str) -> Edit {
    let text = format!(
        "Level,Part number,Description,Qty,Unit\n{}\n",
        rows.replace(';', "\n")
    );
    import(side, file(&format!("{}.csv", side.word()), text))
}

fn query(side: BomSide) -> BomTreeQuery {
    BomTreeQuery {
        side,
        text: String::new(),
        state: None,
        opened: Vec::new(),
        closed: Vec::new(),
        locate: None,
        window: ALL,
    }
}

impl Session {
    fn bom_car() -> Self {
        Self::after(Request::Edit(Edit::Bom(BomEdit::OpenExample)))
    }

    /// With all suggestions accepted.
    fn reconciled(engineering: &str, manufacturing: &str) -> Self {
        let mut session = Self::after(Request::Edit(list(E, engineering)));
        session.edit(list(M, manufacturing));
        session.bom(BomEdit::AcceptAll { only_exact: false });
        session
    }

    fn bom(&mut self, edit: BomEdit) {
        self.edit(Edit::Bom(edit));
    }

    fn bom_summary(&mut self) -> BomSummary {
        ask_bom!(self, BomRequest::Summary, Summary)
    }

    fn bom_states(&mut self) -> [[usize; 4]; 2] {
        self.bom_summary().sides.map(|it| it.unwrap().states)
    }

    fn bom_rows(&mut self, query: BomTreeQuery) -> Page<BomRow> {
        ask_bom!(self, BomRequest::Tree(query), Tree)
    }

    fn bom_outline(&mut self, query: BomTreeQuery) -> Vec<String> {
        let line = |row: BomRow| {
            let quantity = row.quantity.map(|it| format!(" ×{it}")).unwrap_or_default();
            let partners = row.partners.iter().map(|it| format!(" {}", it.item.label));
            let (indent, state) = (" ".repeat(row.depth), row.item.state.word());
            format!(
                "{indent}{}{quantity}: {state}{}",
                row.item.label,
                String::from_iter(partners)
            )
        };
        self.bom_rows(query).rows.into_iter().map(line).collect()
    }

    fn bom_item(&mut self, id: String) -> BomItem {
        *ask_bom!(self, BomRequest::Item { id }, Item)
    }

    fn bom_suggestions(&mut self) -> Vec<SuggestedLink> {
        ask_bom!(self, BomRequest::Suggestions(ALL), Suggestions).rows
    }

    fn bom_problems(&mut self) -> Vec<String> {
        assert_eq!(self.checks().1, []);
        let rows = ask_bom!(self, BomRequest::Problems(ALL), Problems).rows;
        assert_eq!(rows.len(), self.problems().len());
        Vec::from_iter(
            rows.iter()
                .map(|it| format!("{} {}: {}", it.code, it.item.label, it.message)),
        )
    }

    fn bom_changes(&mut self) -> Vec<String> {
        let line = |it: BomChange| {
            let touched = Vec::from_iter(it.touched.into_iter().map(|it| it.label));
            format!("{}: {} [{}]", it.label, it.what, touched.join(", "))
        };
        ask_bom!(self, BomRequest::Changes(ALL), Changes)
            .rows
            .into_iter()
            .map(line)
            .collect()
    }
}

#[test]
fn the_car_has_three_isolated_items_until_its_sheets_are_linked() {
    let mut session = Session::bom_car();
    let class = |name: &str| format!("urn:ontomill:cone-bom#{name}");
    assert_eq!(
        session.members(&class("NoInterfaceElement")),
        ["Edoor", "Emetalsheet", "Massembly1", "Msheet1", "Msheet2"]
    );
    assert_eq!(
        session.members(&class("Parent")),
        ["Ecar", "Edoor", "Massembly1", "Mcar"]
    );
    assert_eq!(session.flagged(), ["Emetalsheet", "Msheet1", "Msheet2"]);
    assert!(
        session
            .problems()
            .iter()
            .all(|it| it.code == "bom-isolated")
    );
    assert_eq!(session.bom_states(), [[4, 0, 1, 1], [4, 0, 1, 2]]);

    session.bom(BomEdit::Link(link(e("Emetalsheet"), m("Msheet1"), false)));
    session.bom(BomEdit::Link(link(m("Msheet2"), e("Emetalsheet"), false)));
    for mut session in [session.reloaded(), session.shared()] {
        assert_eq!(session.bom_problems(), [""; 0]);
        assert_eq!(
            session.bom_outline(query(E)),
            [
                "Ecar: same Mcar",
                " Echassis: same Mchassis",
                " Edoor: no interface",
                "  Eglass: same Mglass",
                "  Emetalsheet: linked Msheet1 Msheet2",
                " Eengine: same Mengine"
            ]
        );
    }
    session.bom(BomEdit::Unlink(link(m("Msheet1"), e("Emetalsheet"), false)));
    assert_eq!(session.flagged(), ["Msheet1"]);
}

#[test]
fn a_link_changes_its_kind_and_one_that_breaks_a_restriction_is_refused() {
    let mut session = Session::bom_car();
    let mut refused = |edit| session.refused(Edit::Bom(edit)).message;
    assert_eq!(
        refused(BomEdit::Link(link(e("Ecar"), e("Edoor"), false))),
        "Ecar and Edoor are both in the engineering BOM."
    );
    assert_eq!(
        refused(BomEdit::Link(link(e("Edoor"), m("Mglass"), true))),
        "Mglass is already the same as Eglass."
    );
    refused(BomEdit::Link(link(e("Nothing"), m("Mglass"), false)));
    refused(BomEdit::Unlink(link(e("Edoor"), m("Mglass"), false)));
    refused(BomEdit::OpenExample);
    for (is_same, state) in [(false, ItemState::Linked), (true, ItemState::Same)] {
        session.bom(BomEdit::Link(link(m("Mglass"), e("Eglass"), is_same)));
        assert_eq!(session.bom_item(m("Mglass")).item.state, state);
        assert_eq!(session.bom_suggestions(), []);
    }
}

#[test]
fn the_example_joins_any_workspace_and_its_trees_are_filtered() {
    let mut session = Session::car();
    session.bom(BomEdit::OpenExample);
    assert_eq!(session.problems().len(), 4);
    let isolated = BomTreeQuery {
        state: Some(ItemState::Isolated),
        ..query(E)
    };
    assert_eq!(
        session.bom_outline(isolated),
        [
            "Ecar: same Mcar",
            " Edoor: no interface",
            "  Emetalsheet: isolated"
        ]
    );
    let sheets = BomTreeQuery {
        text: "SHEET".into(),
        locate: Some(m("Msheet2")),
        ..query(M)
    };
    let found = session.bom_rows(sheets);
    assert_eq!((found.total, found.located), (3, Some(2)));
}

#[test]
fn nothing_is_isolated_while_one_bom_is_missing() {
    let mut session = Session::after(Request::Edit(list(E, "0,T,Table,1,;1,L,Leg,4,")));
    assert_eq!(
        session.bom_outline(query(E)),
        ["Table: no interface", " Leg ×4: no interface"]
    );
    assert_eq!(session.bom_problems(), [""; 0]);
    session.edit(list(M, "0,T,Table,1,;1,L,Leg,4,"));
    let place = session.problems()[0].place.clone().unwrap();
    assert_eq!(
        (place.file.as_str(), place.line),
        ("engineering.csv", Some(3))
    );
    session.send(Request::Undo).unwrap();
    assert_eq!(session.bom_problems(), [""; 0]);
}

#[test]
#[ignore = "takes seconds"]
fn two_boms_of_2000_items_are_reconciled() {
    let rows = |last: usize| {
        let row = |at: usize| match at {
            0 => "0,P0,Plant,1,".to_owned(),
            1999 => format!("3,P{last},Part {last},1,"),
            _ => {
                let level = [1, 2, 3]
                    [usize::from(at % 200 != 1) + usize::from(at % 200 != 1 && at % 10 != 2)];
                format!("{level},P{at},Part {at},{},", at % 3 + 1)
            }
        };
        Vec::from_iter((0..2000).map(row)).join(";")
    };
    let mut session = Session::reconciled(&rows(1999), &rows(2000));
    assert_eq!(session.bom_states(), [[1999, 0, 0, 1]; 2]);
    session.bom(BomEdit::Link(link(e("P1999"), m("P2000"), true)));
    assert_eq!(session.bom_summary().problems, 0);
}
