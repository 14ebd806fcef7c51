use super::*;
use crate::corpus::corpus;

fn compared(engineering: &str, manufacturing: &str) -> Session {
    let mut session = Session::after(Request::Edit(import(E, corpus(engineering))));
    session.edit(import(M, corpus(manufacturing)));
    session
}

fn show(session: &mut Session) {
    for it in session.bom_suggestions() {
        println!(
            "{} = {} ({})",
            it.ends[0].label, it.ends[1].label, it.reason
        );
    }
    session.bom(BomEdit::AcceptAll { only_exact: false });
    println!("{:?}", session.bom_summary());
    println!("{}", session.bom_outline(query(E)).join("\n"));
    println!("{}", session.bom_outline(query(M))[..30].join("\n"));
    session.bom(BomEdit::LinkBelow { assembly: None });
    println!("{:?}", session.bom_summary());
    println!("{}", session.bom_problems().join("\n"));
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_railway_carriage_is_reconciled() {
    show(&mut compared(
        "step/solidworks_trailer_car_ebom.step",
        "step/solidworks_trailer_car_mbom.step",
    ));
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn a_cad_list_is_one_level_of_the_erps_tree() {
    show(&mut compared(
        "bom/solidworks_JZ099238.xlsx",
        "bom/syteline_JZ099238_levels.xlsx",
    ));
}
