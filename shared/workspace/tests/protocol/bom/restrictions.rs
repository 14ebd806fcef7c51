use super::*;

fn written(text: &str) -> Session {
    let text = format!("@prefix bom: <urn:ontomill:cone-bom#> . {text}");
    Session::with([turtle("boms.ttl", &text)])
}

#[test]
fn rdf_without_types_or_quantities_shows() {
    let mut session = written(
        ":car bom:has_Eelement :door . :door bom:has_Eelement :glass . :glass bom:has_quantity 2 .
         :kit a bom:Mitem . :pane a bom:Mitem ; bom:is_element :kit ; bom:is_the_same :glass .",
    );
    assert_eq!(
        session.bom_outline(query(E)),
        [
            "car: no interface",
            " door: no interface",
            "  glass ×2: same pane"
        ]
    );
    assert_eq!(
        session.bom_outline(query(M)),
        ["kit: no interface", " pane: same glass"]
    );
    assert_eq!(
        session.bom_problems(),
        [
            "bom-quantity glass: The totals differ: engineering takes 2 pieces, and manufacturing takes 1 piece."
        ]
    );
}

#[test]
fn broken_restrictions_are_reported_and_not_repaired() {
    let mut session = written(
        ":a a bom:Eitem ; bom:has_Eelement :b, :x ; bom:is_the_same :y, :z ; bom:is_linked_to :b .
         :b bom:has_quantity 'some' . :x a bom:Mitem ; bom:is_linked_to :lost .
         :y bom:has_Melement :z . :z bom:has_Melement :y .",
    );
    assert_eq!(
        session.bom_problems(),
        [
            "bom-bad-quantity b: Its quantity some is no number, or is negative.",
            "bom-cycle y: It contains itself, through z.",
            "bom-cycle z: It contains itself, through y.",
            "bom-element-across a: It contains x, which is in the manufacturing BOM.",
            "bom-link-within a: It is linked to b, which is also in the engineering BOM.",
            "bom-same-twice a: It is the same as both y and z. Keep one, and link the others.",
            "bom-side lost: It is in neither BOM. Add the BOM that has it, or remove its links.",
        ]
    );
    let rows = session.bom_rows(query(M)).rows;
    let shown = Vec::from_iter(
        rows.iter()
            .map(|it| (it.item.label.as_str(), it.closes_cycle)),
    );
    assert_eq!(
        shown,
        [("x", false), ("y", false), ("z", false), ("y", true)]
    );
}

#[test]
fn totals_multiply_along_paths_and_add_across_them() {
    let engineering = "0,C,Cart,1,;1,A,Axle,2,;2,W,Wheel,2,;3,B,Bolt,5,;1,B,Bolt,3,;1,B,Bolt,1,";
    let mut session = Session::reconciled(engineering, "0,C,Cart,1,;1,W,Wheel,4,;1,B,Bolt,24,");
    assert_eq!(session.bom_item(e("B")).total.unwrap(), "24 pieces");
    assert_eq!(session.bom_problems(), [""; 0]);
    session.edit(list(M, "0,C,Cart,1,;1,W,Wheel,4,;1,B,Bolt,20,"));
    assert_eq!(
        session.bom_problems(),
        [
            "bom-quantity Bolt: The totals differ: engineering takes 24 pieces, and manufacturing takes 20 pieces."
        ]
    );
    assert_eq!(session.bom_item(m("B")).problems.len(), 1);
}

#[test]
fn units_are_converted_or_said_to_be_incomparable() {
    let mut session = Session::reconciled(
        "0,F,Frame,1,;1,A,Angle,26,in;1,C,Cable,0.1,m;1,C,Cable,0.2,m;1,P,Paint,2,kg;1,R,Rod,900,mm;1,T,Tape,1,roll",
        "0,F,Frame,1,;1,A,Angle,2.17,FT;1,C,Cable,0.3,m;1,P,Paint,2,l;1,R,Rod,1,m;1,T,Tape,1,ROLL",
    );
    assert_eq!(
        session.bom_problems(),
        [
            "bom-quantity Rod: The totals differ: engineering takes 900 mm, and manufacturing takes 1 m.",
            "bom-units Paint: The totals cannot be compared: engineering takes 2 kg, and manufacturing takes 2 l."
        ]
    );
}

#[test]
fn cut_pieces_are_not_compared_with_stock() {
    let mut session = written(
        ":e bom:has_Eelement :cut, :nipple . :m bom:has_Melement :stock, :bought .
         :cut bom:has_quantity 2 ; bom:has_length 13 ; bom:is_the_same :stock .
         :stock bom:has_quantity 2.17 ; bom:has_unit 'FT' .
         :nipple bom:has_length 2.5 ; bom:is_the_same :bought .",
    );
    assert_eq!(
        session.bom_problems(),
        [
            "bom-units cut: The totals cannot be compared: engineering takes 2 pieces with a cut length of 26 in all, and manufacturing takes 2.17 ft."
        ]
    );
}
