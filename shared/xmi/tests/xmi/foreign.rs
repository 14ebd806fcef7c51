//! Class models in the styles of other tools.

use crate::{model, read};

pub const FILES: [&str; 5] = [
    include_str!("papyrus.uml"),
    include_str!("architect.xml"),
    include_str!("magicdraw.xml"),
    include_str!("argo.xmi"),
    include_str!("staruml.xmi"),
];

fn check(xmi: &str, express: &str, notes: &[&str]) {
    let read = read(xmi);
    let text = read.express.unwrap();
    assert_eq!(model(&[&text]).defects, []);
    let words = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    assert_eq!(words(&text), words(express));
    assert_eq!(read.notes, notes);
}

#[test]
fn packages_interfaces_data_types_and_awkward_names() {
    check(
        FILES[0],
        r"SCHEMA Harbour_works;
        ENTITY Named ABSTRACT SUPERTYPE; name : STRING; END_ENTITY;
        ENTITY Ship SUBTYPE OF (Named); -- It floats. -- END_ENTITY; (*
          SELF\Named.name : STRING; type_ : OPTIONAL Kind; Lange_m : REAL; route : LIST [2:?] OF Port;
          INVERSE land_SHIP : SET [0:1] OF land_SHIP FOR Ship;
          UNIQUE SELF\Named.name; END_ENTITY;
        TYPE Kind = ENUMERATION OF (ro_ro, n3_masts); END_TYPE;
        ENTITY Port; place : Point; INVERSE visitors : SET [0:?] OF Ship FOR route; END_ENTITY;
        ENTITY land_SHIP; Ship : Ship; END_ENTITY;
        ENTITY Point; x : Metres; END_ENTITY;
        TYPE Metres = REAL; END_TYPE;
        END_SCHEMA;",
        &[
            "Operations are not read: Ship.sail.",
            "These names are changed, since EXPRESS cannot have them or has them twice: SHIP to land_SHIP, \
             Ship.type to type_, Ship.Länge (m) to Lange_m, Kind.ro-ro to ro_ro, Kind.3 masts to n3_masts.",
            "These activities are no templates, and are not read: Docking.",
            "These packages are joined in one schema: fleet, land.",
        ],
    );
}

#[test]
fn association_classes_and_ends_that_say_little() {
    check(
        FILES[1],
        "SCHEMA Staff;
        ENTITY Person; phones : SET [1:?] OF INTEGER; pay : STRING; DERIVE age : INTEGER := ?;
          INVERSE employer : SET [0:2] OF Job FOR Person; END_ENTITY;
        ENTITY Firm; parent : OPTIONAL Firm; INVERSE Job : SET [0:?] OF Job FOR employer; END_ENTITY;
        ENTITY Job; hours : INTEGER; employer : Firm; Person : Person; END_ENTITY;
        END_SCHEMA;",
        &[
            "These are no part of a schema, and are not read: Actor Clerk.",
            "These relationships are left out, since an end is no class of this file: Person is a Party.",
            "These stereotypes are not read: table.",
            "These attributes belong to no instance, and are left out: Person.count.",
            "These attributes are derived, so a file gives them no value: Person.age.",
            "Default values are not read: Job.hours.",
            "These have no type that is known here, and are read as STRING: Person.pay (Money).",
        ],
    );
}

#[test]
fn redefinitions_generalization_sets_and_three_ends() {
    check(
        FILES[2],
        r"SCHEMA file;
        ENTITY Pump ABSTRACT SUPERTYPE; stages : INTEGER; spare : Pump; END_ENTITY;
        SUBTYPE_CONSTRAINT Pump_subtypes FOR Pump; ONEOF (Piston, Screw); END_SUBTYPE_CONSTRAINT;
        ENTITY Piston SUBTYPE OF (Pump); SELF\Pump.spare RENAMED twin : Piston; stages_2 : BOOLEAN; END_ENTITY;
        ENTITY Screw SUBTYPE OF (Pump); END_ENTITY;
        ENTITY Manifold; Piston : Piston; Screw : Screw; Screw_2 : Screw; END_ENTITY;
        END_SCHEMA;",
        &[
            "These associations have more than two ends. They become entities, without their multiplicities: Manifold.",
            "These names are changed, since EXPRESS cannot have them or has them twice: Piston.stages to stages_2.",
        ],
    );
}

#[test]
fn uml_1_is_read_too() {
    check(
        FILES[3],
        "SCHEMA library;
        ENTITY Item ABSTRACT SUPERTYPE; pages : OPTIONAL INTEGER; INVERSE Shelf : Shelf FOR items; END_ENTITY;
        ENTITY Book SUBTYPE OF (Item); END_ENTITY;
        ENTITY Shelf; items : SET [1:?] OF Item; END_ENTITY;
        END_SCHEMA;",
        &[],
    );
}

#[test]
fn associations_inside_classes_and_types_that_stand_in() {
    check(
        FILES[4],
        "SCHEMA file;
        ENTITY Team; id : INTEGER; motto : Long_text; players : BAG [0:?] OF Player; END_ENTITY;
        ENTITY Player; shirt : STRING; END_ENTITY;
        TYPE Long_text = STRING; END_TYPE;
        END_SCHEMA;",
        &[
            "These classes are read as simple types: Long.",
            "These names are changed, since EXPRESS cannot have them or has them twice: Long text to Long_text.",
            "These have no type that is known here, and are read as STRING: Player.shirt, Long text.",
        ],
    );
}
