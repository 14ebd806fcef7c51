use super::*;

const WEAK: &str = "Pretender: The HorsePower of this SportCar must be at least 300";

fn add_variant(session: &mut Session, parent: &str, name: &str) {
    let (parent, name) = (parent.into(), name.into());
    session.edit(edit(TemplatesEdit::AddVariant { parent, name }));
}

fn specialize(session: &mut Session, name: &str, input: &str, narrowing: Narrowing) {
    let input = input.into();
    change(session, name, |it| {
        let specializations = &mut it.family.as_mut().unwrap().specializations;
        specializations.push(Specialization { input, narrowing });
    });
}

fn at_least(min: &str) -> Narrowing {
    let (min, max) = (Some(min.into()), None);
    Narrowing::Range { min, max }
}

/// In RDF, with one classification that also carries the power.
fn car(name: &str, class: &str, power: &str) -> String {
    let cited = |class| {
        format!(
            "a embryo:classification ; embryo:classification_has_classifier [ a embryo:owl_class ; embryo:owl_class_has_name '{class}' ;
                embryo:owl_class_has_ontology [ a embryo:ontology ; embryo:ontology_has_uri '{CARS}' ] ]"
        )
    };
    format!(
        ":{name} a mp:part .
        [] {} ; embryo:classification_has_items :{name} ; embryo:classification_has_properties [
            a embryo:dynamic_property ; embryo:dynamic_property_has_name 'HorsePower' ;
            embryo:dynamic_property_has_datatype 'double' ; embryo:dynamic_property_has_definition [ {} ] ;
            embryo:dynamic_property_has_property_value [ a embryo:double_value ; {power} ] ] .\n",
        cited(class),
        cited("HorsePower"),
    )
}

fn power(value: &str) -> String {
    format!("embryo:double_value_has_content {value}")
}

#[test]
fn a_variant_is_a_car_and_an_underpowered_sport_car_is_flagged() {
    let mut session = with_set(TemplateSet::CarFamily);
    assert_eq!(
        members(&mut session, "Car"),
        ["Commuter", "Limousine", "Pretender", "Racer"]
    );
    assert_eq!(members(&mut session, "SportCar"), ["Pretender", "Racer"]);
    assert_eq!(members(&mut session, "LuxuryCar"), ["Limousine"]);
    assert_eq!(findings(&mut session), [WEAK]);
}

#[test]
fn cars_in_rdf_that_cite_only_their_variant_are_checked_alike() {
    let mut session = with_set(TemplateSet::CarFamily);
    close(&mut session, "cars.stp");
    let data = [
        car("Edge", "SportCar", &power("300")),
        car("Pretender", "SportCar", &power("299.9e0")),
        car("Unrated", "SportCar", ""),
        car("Bare", "LuxuryCar", &power("90.0e0")),
    ];
    load(&mut session, turtle("cars.ttl", &data.concat()));
    assert_eq!(members(&mut session, "Car").len(), 4);
    let bare =
        "Bare: This LuxuryCar lacks the link “properties” from options to its dynamic_property";
    let unrated = WEAK.replace("Pretender", "Unrated");
    assert_eq!(findings(&mut session), [bare, WEAK, &unrated]);
}

#[test]
fn a_new_variant_is_classified_under_its_own_name() {
    let mut session = with_set(TemplateSet::CarFamily);
    add_variant(&mut session, "SportCar", "RaceCar");
    let path = "/classifying(items=^SportCar, class_name='RaceCar', library='http://example.org/car-family')/\n";
    assert_eq!(stored(&mut session, "RaceCar").template.path, path);
    assert_eq!(faults(&mut session, "RaceCar"), [""; 0]);
    assert_eq!(members(&mut session, "RaceCar"), [""; 0]);
    specialize(&mut session, "RaceCar", "HorsePower", at_least("600"));
    let data = [
        car("Fast", "RaceCar", &power("700")),
        car("Slow", "RaceCar", &power("400")),
    ];
    load(&mut session, turtle("more.ttl", &data.concat()));
    let slow = "Slow: The HorsePower of this RaceCar must be at least 600";
    assert_eq!(findings(&mut session), [WEAK, slow]);
    assert_eq!(members(&mut session, "SportCar").len(), 4);
}

#[test]
fn a_classification_that_is_written_out_is_copied_too() {
    let path = "Part\n%^Pump = Part%\nPart.name = 'Pump'
        Ontology\nOntology.uri = 'http://example.org/templates'
        OWL_class\nOWL_class.name = 'Pump'\nOWL_class.ontology -> Ontology
        Classification\nClassification.classifier -> OWL_class\nClassification.items -> Part";
    let mut pump = object("Pump", "manufacturedpart", path);
    let (entity, attributes) = ("ontology".into(), vec!["uri".into()]);
    pump.uniqueness.push(Uniqueness { entity, attributes });
    let mut session = Session::after(Request::Edit(add(pump.clone())));
    add_variant(&mut session, "Pump", "Ram");
    assert_eq!(faults(&mut session, "Ram"), [""; 0]);
    let ram = stored(&mut session, "Ram");
    assert!(ram.template.path.contains("owl_class.name = 'Ram'"));
    assert_eq!(ram.template.uniqueness, pump.uniqueness);
    assert!(ram.checks.iter().all(|it| it.kind == CheckKind::Constraint));
}

#[test]
fn a_variant_that_nothing_tells_apart_claims_no_object() {
    let mut session = with_set(TemplateSet::CarFamily);
    add_variant(&mut session, "Car", "Strong");
    change(&mut session, "Strong", |it| it.path.clear());
    assert_eq!(members(&mut session, "Strong"), [""; 0]);
    assert!(faults(&mut session, "Strong")[0].starts_with("Nothing in the data tells Strong"));

    specialize(&mut session, "Strong", "HorsePower", at_least("200"));
    assert_eq!(members(&mut session, "Strong"), ["Limousine", "Racer"]);
    assert!(faults(&mut session, "Strong")[0].starts_with("Only its specializations tell"));

    change(&mut session, "Strong", |it| {
        it.path = "^Car.id = 'S'".into()
    });
    let data = car("Marked", "Car", &power("100")) + ":Marked mp:part_has_id 'S' .";
    load(&mut session, turtle("more.ttl", &data));
    assert_eq!(members(&mut session, "Strong"), ["Marked"]);
    assert_eq!(flagged(&mut session), ["Marked", "Pretender"]);
}

#[test]
fn each_broken_specialization_is_a_finding() {
    let mut session = with_set(TemplateSet::CarFamily);
    change(&mut session, "Car", |it| it.inputs[0].is_entry = true);
    let names = Narrowing::OneOf(vec!["Racer".into(), "\"GT\"".into()]);
    specialize(&mut session, "SportCar", "name", names);
    let misnamed = "Pretender: The name of this SportCar must be one of Racer, \"GT\"";
    assert_eq!(findings(&mut session), [WEAK, misnamed]);
}

#[test]
fn specializing_what_is_no_entry_and_a_cycle_of_parents_are_errors() {
    let mut session = with_set(TemplateSet::CarFamily);
    specialize(
        &mut session,
        "SportCar",
        "name",
        Narrowing::Value("GT".into()),
    );
    assert!(gaps(&mut session)[0].contains("name is not a specialization entry"));
    session.send(Request::Undo).unwrap();
    change(&mut session, "Car", |it| {
        it.family.as_mut().unwrap().parent = Some("SportCar".into())
    });
    assert!(gaps(&mut session)[0].contains("makes a cycle"));
    assert_eq!(
        list(&mut session)
            .templates
            .iter()
            .filter(|it| it.errors > 0)
            .count(),
        3
    );
}

#[test]
fn the_table_compares_the_variants() {
    let request = TemplatesRequest::Family {
        id: "SportCar".into(),
    };
    let TemplatesResponse::Family(family) = answer(&mut with_set(TemplateSet::CarFamily), request)
    else {
        panic!("no family");
    };
    let tree = Vec::from_iter(family.members.iter().map(|it| (it.name.as_str(), it.depth)));
    assert_eq!(tree, [("Car", 0), ("LuxuryCar", 1), ("SportCar", 1)]);
    let row = |it: &Feature| format!("{} {} {:?}", it.name, it.is_entry, it.cells).replace('"', "");
    assert_eq!(
        Vec::from_iter(family.features.iter().map(row)),
        [
            "name false [Own(text), Inherited(text), Inherited(text)]",
            "HorsePower true [Own(number), Inherited(number), Specialized(at least 300)]",
            "upholstery false [Absent, Own(text, by default Leather), Absent]",
            "sound_system false [Absent, Own(text), Absent]",
            "classifying false [Absent, Own(LuxuryCar), Own(SportCar)]",
            "text_property false [Absent, Own(Upholstery; SoundSystem), Absent]",
        ]
    );
}
