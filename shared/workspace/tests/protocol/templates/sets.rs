use super::*;
use crate::corpus::corpus;

const SETS: [TemplateSet; 4] = [
    TemplateSet::Embryo,
    TemplateSet::Shipment,
    TemplateSet::Bike,
    TemplateSet::CarFamily,
];
const AP239: &str = "ap239_product_life_cycle_support_arm_lf";

#[test]
fn the_sets_open_together_and_twice_without_a_fault_a_gap_or_a_lint() {
    let mut session = Session::default();
    for set in SETS {
        let shown = session.edit(edit(TemplatesEdit::OpenSet(set)));
        assert!(stored(&mut session, &shown).class.is_some());
        let entries = session.journal.len();
        let notes = session.notes(edit(TemplatesEdit::OpenSet(set)));
        assert!(notes[0].ends_with("is open already."));
        assert_eq!(session.journal.len(), entries);
    }
    let rows = list(&mut session).templates;
    assert_eq!(rows.len(), 12);
    for row in rows {
        assert_eq!(faults(&mut session, &row.id), [""; 0], "{}", row.name);
    }
    assert_eq!(gaps(&mut session), [""; 0]);
    assert_eq!(flagged(&mut session), ["Pretender", "Scrambler"]);
    for document in session
        .documents()
        .iter()
        .filter(|it| it.role == Role::Library)
    {
        assert_eq!(crate::steward::lints(&mut session, document.id, None), []);
    }
}

#[test]
fn a_set_whose_schema_offers_nothing_to_classify_passes_the_proxy_check() {
    let mut session = with_set(TemplateSet::Shipment);
    assert_eq!(
        (findings(&mut session), gaps(&mut session)),
        (vec![], vec![])
    );
    assert_eq!(session.status().individuals, 0);
}

#[test]
fn a_wheel_from_elsewhere_is_inferred_and_checked() {
    let mut session = with_set(TemplateSet::Embryo);
    let data = "#1=ONTOLOGY('http://example.org/embryo-templates#');#2=OWL_CLASS('Wheel',#1);
        #3=PART($,'Left',());#4=PART($,'Right',());#5=PART($,'Hub',());#6=CLASSIFICATION(#2,(#3,#4),());";
    load(&mut session, part21("MANUFACTUREDPART", data));
    assert_eq!(members(&mut session, "Wheel"), ["Left", "Right"]);
    assert_eq!(findings(&mut session), [""; 0]);

    let data = ":Bare a mp:part, <http://example.org/embryo-templates#Wheel> .";
    load(&mut session, turtle("more.ttl", data));
    let lack = "Bare: This Wheel lacks the link “items” from its classification to the Wheel";
    assert_eq!(findings(&mut session), [lack]);
}

#[test]
fn the_ap239_templates_ask_for_their_schema() {
    let mut session = Session::default();
    let notes = session.notes(edit(TemplatesEdit::OpenSet(TemplateSet::Ap239)));
    assert!(notes[0].ends_with("Open its EXPRESS file."), "{notes:?}");
    let wanted = format!("Only a part of the schema {AP239} is built in. Open its EXPRESS file.");
    assert!(faults(&mut session, "representing_part").contains(&wanted));
    assert_eq!(faults(&mut session, "assigning_reference_data"), [""; 0]);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_ap239_templates_fit_the_schema_and_can_be_built_on() {
    let mut session = with_set(TemplateSet::Ap239);
    load(&mut session, corpus("express/ap239e1_arm_lf.exp"));
    for row in list(&mut session).templates {
        assert_eq!(faults(&mut session, &row.id), [""; 0], "{}", row.name);
    }
    let path = "/representing_part(id=@id, name=@id)/
        %^Pump = $representing_part.part%
        %^view = $representing_part.view%
        /assigning_reference_data(items=^Pump, class_name='Pump', ecl_id='http://example.org/ap239-templates')/";
    let inputs = vec![input("id", InputKind::Text)];
    session.edit(add(Template {
        inputs,
        ..object("Pump", AP239, path)
    }));
    let data = "#1=EXTERNAL_CLASS_LIBRARY('http://example.org/ap239-templates',$);
        #2=EXTERNAL_CLASS('Pump','Pump',$,#1);
        #3=EXTERNAL_CLASS('Part_identification_code','Part_identification_code',$,#1);
        #4=ORGANIZATION($,'Unknown');#5=PRODUCT_CATEGORY($,'part',$);
        #6=VIEW_DEFINITION_CONTEXT('Product life cycle support','Support',$);
        #10=PART('1','Whole',$);#11=PART('2','Viewless',$);
        #12=CLASSIFICATION_ASSIGNMENT(#2,(#10,#11),$);#13=PRODUCT_CATEGORY_ASSIGNMENT(#5,(#10,#11));
        #14=IDENTIFICATION_ASSIGNMENT('1','Part_identification_code',$,(#10));
        #15=IDENTIFICATION_ASSIGNMENT('2','Part_identification_code',$,(#11));
        #16=CLASSIFICATION_ASSIGNMENT(#3,(#14,#15),$);
        #17=ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT(#4,'Owner_of',(#14,#15));
        #18=PART_VERSION('1',$,#10);#19=PART_VERSION('1',$,#11);
        #20=PART_VIEW_DEFINITION('1',$,$,#6,(),#18);";
    load(&mut session, part21(AP239, data));
    assert_eq!(members(&mut session, "Pump"), ["Viewless", "Whole"]);
    let lack = "Viewless: This Pump lacks the link “defined_version” from view to the part_version of the Pump";
    assert_eq!(findings(&mut session), [lack]);
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn all_but_the_part_template_fit_the_later_edition_too() {
    let mut session = with_set(TemplateSet::Ap239);
    load(&mut session, corpus("express/ap239_smrl11_arm_lf.exp"));
    let rows = list(&mut session).templates.into_iter();
    let faulty = Vec::from_iter(rows.filter(|it| it.errors > 0).map(|it| it.name));
    assert_eq!(faulty, ["representing_part"]);
}
