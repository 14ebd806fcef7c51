use super::*;

const DESK: &str = "0,D,Desk,1,;1,F,Frame,1,;2,L,Leg,4,;2,S,Screw,8,;1,T,Top,1,;1,K,Knob,1,";
const KIT: &str = "0,D,Desk kit,1,;1,F,Frame kit,1,;2,L,Leg blank,4,;2,S,Screw pack,8,;1,T,Top board,1,;1,K,Knob set,1,";

#[test]
fn links_survive_a_revision_which_tells_what_it_touches() {
    let mut session = Session::reconciled(DESK, KIT);
    let before = session.bom_outline(query(E));
    let notes = session.notes(list(
        E,
        "0,D,Desk,1,;1,F,Base,1,;2,L2,Leg,3,;2,G,Glide,3,;1,T,Top,1,;2,S,Screw,8,",
    ));
    assert_eq!(
        notes,
        [
            "Gone, with their links kept aside until they return: Knob.",
            "The revision changes 5 items, and touches 4 in the manufacturing BOM."
        ]
    );
    let changes = [
        "Base: Renamed from Frame. [Frame kit]",
        "Glide: Added to Base. [Frame kit]",
        "Knob: Removed from Desk. Its links are kept aside until it returns. [Knob set]",
        "Leg: Its part number went from L to L2. Its quantity in Base went from 4 to 3. [Leg blank]",
        "Screw: Moved from Frame to Top. [Screw pack]",
    ];
    assert_eq!(session.reloaded().bom_changes(), changes);
    assert_eq!(session.bom_states(), [[5, 0, 0, 1], [5, 0, 0, 1]]);
    assert_eq!(session.bom_problems().len(), 3);
    let rows = session.bom_rows(query(M)).rows;
    assert_eq!(rows.iter().filter(|it| it.is_touched).count(), 4);

    session.send(Request::Undo).unwrap();
    assert_eq!(session.bom_outline(query(E)), before);
    assert_eq!(session.bom_changes(), [""; 0]);
    session.send(Request::Redo).unwrap();

    // The other side is renumbered while a link is kept aside.
    session.edit(list(M, &KIT.replace(",K,", ",K9,")));
    assert_eq!(session.bom_changes()[..5], changes);
    session.edit(list(E, DESK));
    assert_eq!(session.bom_outline(query(E)), before);
    assert_eq!(session.bom_problems(), [""; 0]);
}

#[test]
fn namesakes_keep_their_own_links() {
    let assemblies = |order: [&str; 2]| {
        let pins = order.map(|it| format!(":{it} rdfs:label '{it}' ; mp:part_has_hasassembly :pin{it} . :pin{it} rdfs:label 'Pin' ."));
        let top = ":top mp:part_has_hasassembly :left, :right .";
        import(E, turtle("cad.ttl", &format!("{top}\n{}", pins.join("\n"))))
    };
    let mut session = Session::after(Request::Edit(assemblies(["left", "right"])));
    session.edit(list(M, "0,T,Kit,1,;1,A,Alpha,1,;1,B,Beta,1,"));
    session.bom(BomEdit::Link(link(e("Pin/in/left"), m("A"), true)));
    session.bom(BomEdit::Link(link(e("Pin/in/right"), m("B"), true)));
    let before = session.bom_outline(query(E));
    assert_eq!(
        session.notes(assemblies(["right", "left"])),
        ["The revision changes no item."]
    );
    assert_eq!(session.bom_outline(query(E)), before);
}

#[test]
fn any_text_makes_an_item_that_a_download_keeps() {
    let rows = "0,<a> #1,Ünit \\ {x},1,;1,a b,One,1,;1,a_b,Two,2,;1,a%20b/.,Three,1,";
    let mut session = Session::reconciled(rows, rows);
    assert_eq!(session.bom_states(), [[4, 0, 0, 0]; 2]);
    let names = ["engineering.csv", "manufacturing.csv", "bom-links.ttl"];
    let mut reopened =
        Session::with(names.map(|it| file(&format!("{it}.ttl"), session.download(it, "ttl"))));
    assert_eq!(
        reopened.bom_outline(query(E)),
        session.bom_outline(query(E))
    );
}

#[test]
fn version_1_of_the_stored_form_opens() {
    let mut session = Session::with([file("bom-1.ttl", include_str!("../../fixtures/bom-1.ttl"))]);
    assert_eq!(
        session.bom_outline(query(E)),
        [
            "Desk: same Desk kit",
            " Rail ×2 of length 70: linked Desk kit"
        ]
    );
    assert_eq!(
        session.bom_changes(),
        [
            "Knob: Its links are kept aside until it returns. [Knob set]",
            "Rail: Added to Desk. [Desk kit]"
        ]
    );
}

#[test]
fn a_later_version_of_the_stored_form_is_a_finding() {
    let text = include_str!("../../fixtures/bom-1.ttl").replace("version 1", "version 2");
    let problems = Session::with([file("bom-2.ttl", text)]).bom_problems();
    assert!(problems.iter().any(|it| it.starts_with("bom-version")));
}

#[test]
fn a_workspace_file_keeps_boms_whose_files_have_one_name() {
    let rows = "Level,Part number,Description,Qty\n0,T,Table,1\n1,L,Leg,4\n";
    let mut session = Session::after(Request::Edit(import(E, file("bom.csv", rows))));
    session.edit(import(M, file("bom.csv", rows.replace('4', "3"))));
    session.bom(BomEdit::AcceptAll { only_exact: true });
    let mut reopened = crate::workspace_file::reopened(&mut session);
    assert_eq!(
        reopened.bom_outline(query(E)),
        ["Table: same Table", " Leg ×4: same Leg"]
    );
    assert_eq!(reopened.problems(), session.problems());
    // Only items are listed among the individuals, and not their lines.
    assert_eq!(reopened.status().individuals, 4);
}
