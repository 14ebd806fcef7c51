//! The yielded rules and constraints, on data from elsewhere.

use super::*;

const LACK: &str = "This Bike lacks the link";

/// A bike whose instances have the numbers from `first`. Those in `without` are left out.
fn bike(first: usize, without: &[usize]) -> String {
    let [bike, front, rear, engine] = [0, 1, 2, 3].map(|it| format!("#{}", first + it));
    let records = [
        format!("PART($,'Bike {first}',({front},{rear},{engine}))"),
        "PART($,'Front wheel',())".to_owned(),
        "PART($,'Rear wheel',())".to_owned(),
        "PART($,'Engine',())".to_owned(),
        format!("CLASSIFICATION(#3,({bike}),())"),
        format!("CLASSIFICATION(#5,({front},{rear}),())"),
        format!("CLASSIFICATION(#4,({engine}),())"),
        format!("CONNECTION({engine},{rear})"),
        format!("CONNECTION({engine},{front})"),
    ];
    let kept = records
        .iter()
        .enumerate()
        .filter(|it| !without.contains(&it.0));
    kept.map(|(at, it)| format!("#{}={it};\n", first + at))
        .collect()
}

fn with_bikes(data: &str) -> Session {
    let mut session = with_set(TemplateSet::Bike);
    close(&mut session, "bikes.stp");
    let shared = "#1=ONTOLOGY('http://example.org/bike-library');#2=ONTOLOGY('http://example.org/embryo-templates');
        #3=OWL_CLASS('Bike',#1);#4=OWL_CLASS('Engine',#1);#5=OWL_CLASS('Wheel',#2);";
    load(&mut session, part21("CYCLES", &format!("{shared}{data}")));
    session
}

#[test]
fn a_bike_whose_engine_lacks_a_connection_is_flagged() {
    let mut session = with_set(TemplateSet::Bike);
    let lack = format!("Scrambler: {LACK} “source” from the connection of rear_wheel to engine");
    assert_eq!(findings(&mut session), [lack]);
    let stored = stored(&mut session, "Bike");
    assert_eq!(
        labels(&stored.properties),
        ["engine", "front_wheel", "rear_wheel"]
    );
    let keys = Vec::from_iter(session.checks().0.into_iter().map(|it| it.key));
    assert!(stored.checks.iter().all(|it| keys.contains(&it.id)));
    let query = format!("SELECT * {{ ?bike <{BIKE}rear_wheel> ?wheel }}");
    assert_eq!(rows(&mut session, &query), ["i10 i12", "i20 i22"]);
}

#[test]
fn each_lack_is_one_finding_that_names_it() {
    let data = [
        bike(10, &[]),
        bike(20, &[8]),
        bike(30, &[6]),
        bike(40, &[5]),
    ];
    assert_eq!(
        findings(&mut with_bikes(&data.concat())),
        [
            format!("Bike 20: {LACK} “target” from the connection of engine to front_wheel"),
            format!("Bike 30: {LACK} “hasassembly” from the Bike to engine"),
            format!("Bike 40: {LACK} “hasassembly” from the Bike to front_wheel"),
        ]
    );
}

#[test]
fn symmetric_roles_take_distinct_instances_in_either_order() {
    let same = |text: String| text.replace("Rear wheel", "Front wheel");
    let twice_to_one = bike(30, &[7]) + "#39=CONNECTION(#33,#31);";
    let one_wheel = bike(40, &[]).replace("(#41,#42,#43)", "(#42,#43)");
    let spare = bike(50, &[]).replace("(#51,#52,#53)", "(#59,#51,#52,#53)")
        + "#59=PART($,'Front wheel',());#60=CLASSIFICATION(#5,(#59),());";
    let data = [
        bike(10, &[]),
        bike(20, &[8]),
        twice_to_one,
        one_wheel,
        spare,
    ];
    let mut session = with_bikes(&same(data.concat()));
    change(&mut session, "Bike", |it| it.path = same(it.path.clone()));
    assert_eq!(
        findings(&mut session),
        [
            format!("Bike 20: {LACK} “source” from the connection of rear_wheel to engine"),
            format!("Bike 30: {LACK} “target” from the connection of engine to rear_wheel"),
            format!("Bike 40: {LACK} “hasassembly” from the Bike to rear_wheel"),
        ]
    );
    let query =
        format!("SELECT ?wheel {{ ?bike <{BIKE}rear_wheel> ?wheel ; mp:part_has_name 'Bike 50' }}");
    assert_eq!(rows(&mut session, &query), ["i51", "i52"]);
}

#[test]
fn bikes_that_share_their_classes_stay_within_the_budget() {
    let bikes = std::env::var("BIKES").map_or(400, |it| it.parse().unwrap());
    let data = (1..=bikes).map(|it| bike(it * 10, if it % 100 == 0 { &[7] } else { &[] }));
    let mut session = with_bikes(&String::from_iter(data));
    assert_eq!(
        (flagged(&mut session).len(), gaps(&mut session)),
        (bikes / 100, vec![])
    );
    for check in session.checks().0 {
        eprintln!("{} {:?}", check.title, check.micros);
    }
}

#[test]
fn a_shipment_in_rdf_is_inferred_and_gets_its_properties() {
    let mut session = with_set(TemplateSet::Shipment);
    let data = "@prefix s: <http://www.nist.gov/OntoSTEP/shipping#> .
        :acme a s:organization . :ann a s:person . :bob a s:person .
        :home a s:address ; s:address_has_addressee :ann ; s:address_has_sender :acme .
        :shop a s:address ; s:address_has_addressee :bob ; s:address_has_sender :acme .
        :plain a s:address ; s:address_has_addressee :ann .
        :half a <http://example.org/shipment-library#Shipment> ; s:address_has_addressee :bob .";
    load(&mut session, turtle("data.ttl", data));
    assert_eq!(members(&mut session, "Shipment"), ["half", "home", "shop"]);
    let lack = "half: This Shipment lacks the link “sender” from the Shipment to expediter";
    assert_eq!(findings(&mut session), [lack]);
    let query = "SELECT * { ?it <http://example.org/shipment-library#recipient> ?who }";
    assert_eq!(
        rows(&mut session, query),
        ["half bob", "home ann", "shop bob"]
    );
}

const NETWORK: &str = "SCHEMA network;
    TYPE colour = ENUMERATION OF (red, green); END_TYPE;
    TYPE length = REAL; END_TYPE; TYPE word = STRING; END_TYPE;
    TYPE size = SELECT (length, word); END_TYPE;
    ENTITY town; name : STRING; END_ENTITY;
    ENTITY road; name : STRING; start : OPTIONAL town; finish : OPTIONAL town; END_ENTITY;
    ENTITY sign; beside : OPTIONAL road; points_to : OPTIONAL town; text : OPTIONAL STRING;
        colour : OPTIONAL colour; is_lit : OPTIONAL BOOLEAN; size : OPTIONAL size; END_ENTITY;
    END_SCHEMA;";

fn on_network(mut template: Template, data: &str) -> Session {
    let mut session = Session::with([file("network.exp", NETWORK), part21("NETWORK", data)]);
    template.inputs.push(input("name", InputKind::Text));
    template.path = format!(
        "Road\n%^Route = Road%\nRoad.name = @name\n{}",
        template.path
    );
    session.edit(add(template));
    session
}

#[test]
fn instances_with_a_key_may_coincide_and_others_may_not() {
    let path = "Town\nTown.name = @name\nRoad.start -> Town
        Town\nTown.name = @name\nRoad.finish -> Town
        Sign\nSign.beside -> Road\nSign.points_to -> Town";
    let data = "#1=TOWN('A');#2=TOWN('B');#3=ROAD('Through',#1,#2);#4=ROAD('Ring',#1,#1);#5=ROAD('Astray',#1,#2);
        #6=SIGN(#3,#2,$,$,$,$);#7=SIGN(#4,#1,$,$,$,$);#8=SIGN(#5,#1,$,$,$,$);";
    let mut session = on_network(object("Route", "network", path), data);
    assert_eq!(members(&mut session, "Route"), ["Through"]);
    change(&mut session, "Route", |it| {
        let (entity, attributes) = ("town".into(), vec!["name".into()]);
        it.uniqueness.push(Uniqueness { entity, attributes });
    });
    assert_eq!(members(&mut session, "Route"), ["Ring", "Through"]);
}

#[test]
fn constants_of_every_type_are_tested_and_text_stays_text() {
    let path = r#"Sign
        Sign.beside -> Road
        Sign.text = '") } \u0022 # <it''s>'
        Sign.colour = 'red'
        Sign.is_lit = 'yes'
        Sign.size = length('0.1')"#;
    let right = r#"'") } \\u0022 # <it''s>',.RED.,.T.,LENGTH(1.E-1)"#;
    let wrong = [
        ("<it", "<"),
        ("RED", "GREEN"),
        (".T.", ".F."),
        ("E-1", "E-2"),
    ];
    let values = wrong.map(|(from, to)| right.replace(from, to));
    let road =
        |(at, values)| format!("#1{at}=ROAD('Road {at}',$,$);#2{at}=SIGN(#1{at},$,{values});");
    let data = String::from_iter(
        values
            .into_iter()
            .chain([right.into()])
            .enumerate()
            .map(road),
    );
    let mut session = on_network(object("Route", "network", path), &data);
    assert_eq!(members(&mut session, "Route"), ["Road 4"]);
    assert_eq!(
        (findings(&mut session), gaps(&mut session)),
        (vec![], vec![])
    );
}

#[test]
fn what_no_check_covers_is_reported() {
    let loose = "Town\nTown.name = @name\nSign\n%^sign = Sign%\nSign.points_to -> Town";
    let mut session = on_network(object("Route", "network", loose), "#1=TOWN('A');");
    assert!(gaps(&mut session)[0].contains("1 of its links cannot be reached"));
    let warnings = faults(&mut session, "Route").join("\n");
    assert!(warnings.contains("^sign cannot be told from the root"));

    let signs = "Sign\nSign.beside -> Road\n".repeat(60);
    let mut session = on_network(object("Route", "network", &signs), "#1=TOWN('A');");
    assert!(
        gaps(&mut session)
            .join("\n")
            .contains("More than 48 of its links")
    );
}

#[test]
fn a_dozen_like_parts_are_counted() {
    let signs = "Sign\nSign.beside -> Road\n".repeat(12);
    let road = |id: usize, count| {
        let signs = (1..=count).map(|it| format!("#{}=SIGN(#{id},$,$,$,$,$);", id + it));
        format!(
            "#{id}=ROAD('With {count}',$,$);{}",
            String::from_iter(signs)
        )
    };
    let data = [road(100, 12), road(200, 11), road(300, 14)].concat();
    let mut session = on_network(object("Route", "network", &signs), &data);
    assert_eq!(gaps(&mut session), [""; 0]);
    assert_eq!(members(&mut session, "Route"), ["With 12", "With 14"]);
}
