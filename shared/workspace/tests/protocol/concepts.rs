//! The framework's levels of checking that need OWL 2 DL.

use ontomill_protocol::*;

use crate::session::*;

const VEHICLES: &str = ":Vehicle a owl:Class . :Boat a owl:Class ; rdfs:subClassOf :Vehicle .
    :Car a owl:Class ; rdfs:subClassOf :Vehicle ; owl:disjointWith :Boat . ";

#[test]
fn a_boat_that_is_a_car_is_flagged_without_any_data() {
    let mut session = Session::with([turtle("l.ttl", VEHICLES)]);
    assert!(session.flagged().is_empty());
    let axiom = turtle("more.ttl", ":Boat rdfs:subClassOf :Car .");
    let reply = session
        .workspace
        .handle(Request::Edit(Edit::Load(vec![axiom])));
    assert_eq!(
        (reply.status.working_on, reply.status.problems.errors),
        (None, 1)
    );
    assert_eq!(session.problems()[0].code, "unsatisfiable");
    assert_eq!(session.flagged(), ["Boat"]);
    session.send(Request::Undo).unwrap();
    assert!(session.flagged().is_empty());
}

#[test]
fn only_the_vehicle_that_is_both_is_flagged() {
    let data = format!("{VEHICLES} :V1 a :Car . :V2 a :Boat . :V3 a :Car, :Boat .");
    assert_eq!(Session::with([turtle("l.ttl", &data)]).flagged(), ["V3"]);
}

#[test]
fn rules_and_constraints_see_what_follows_by_cases() {
    let library = ":Car rdfs:subClassOf [ owl:unionOf (:Petrol :Diesel) ] . :Clean owl:disjointWith :Diesel .
        :Petrol spin:rule [ a sp:Construct ; sp:text 'CONSTRUCT { ?this a <urn:test#Taxed> } WHERE {}' ] .
        :Taxed spin:constraint [ a spl:Attribute ; spl:predicate :rate ; spl:minCount 1 ] .
        :V1 a :Car . :V2 a :Car, :Clean .";
    assert_eq!(
        Session::with([turtle("l.ttl", library)]).flagged(),
        ["V2 at rate"]
    );
}
