use super::*;
use crate::corpus::corpus;

fn compared(engineering: &str, manufacturing: &str) -> Session {
    let mut session = Session::after(Request::Edit(import(E, corpus(engineering))));
    session.edit(import(M, corpus(manufacturing)));
    session
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_railway_carriage_is_reconciled() {
    let mut session = compared(
        "step/solidworks_trailer_car_ebom.step",
        "step/solidworks_trailer_car_mbom.step",
    );
    let summary = session.bom_summary();
    assert_eq!((summary.exact_suggestions, summary.suggestions), (10, 16));
    for SuggestedLink { ends, .. } in session.bom_suggestions() {
        let [one, other] = ends.map(|it| it.label.replace(" (EBOM)", "").replace(" (MBOM)", ""));
        assert_eq!(one, other);
    }
    session.bom(BomEdit::AcceptAll { only_exact: false });
    assert_eq!(session.bom_states(), [[16, 0, 3, 2], [16, 0, 5, 1]]);
    // The two structures differ, and yet all totals agree.
    assert_eq!(
        session.flagged(),
        ["Drawing of trailer body CT", "Rebite MD", "Relay JD"]
    );
    let total = session.bom_item(e("Cooling_fan_LN")).total;
    assert_eq!(total.unwrap(), "4 pieces");
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_cad_list_is_one_level_of_the_erps_tree() {
    let mut session = compared(
        "bom/solidworks_JZ099238.xlsx",
        "bom/syteline_JZ099238_levels.xlsx",
    );
    session.bom(BomEdit::AcceptAll { only_exact: true });
    assert_eq!(session.bom_states(), [[17, 0, 1, 1], [17, 0, 12, 139]]);
    assert_eq!(session.bom_suggestions().len(), 1);
    session.bom(BomEdit::AcceptAll { only_exact: false });
    assert_eq!(session.bom_summary().linkable_below, 150);
    session.bom(BomEdit::LinkBelow { assembly: None });
    assert_eq!(session.bom_states(), [[18, 0, 0, 1], [18, 150, 0, 0]]);
    let problems = session.problems();
    let found = problems
        .iter()
        .map(|it| (it.code.as_str(), it.place.as_ref().unwrap().line));
    assert_eq!(Vec::from_iter(found), [("bom-isolated", Some(7))]);
}
