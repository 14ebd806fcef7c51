//! What the page is told of DL reasoning: its progress, its results and the axioms behind them.

mod query;

use ontomill_protocol::*;
use ontomill_workspace::ReportFormat;

use crate::session::*;

const VEHICLES: &str = "
    :Vehicle a owl:Class ; owl:equivalentClass [ owl:unionOf (:Car :Boat) ] .
    :Car a owl:Class ; owl:disjointWith :Boat ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :hasPart ; owl:someValuesFrom :Wheel ] .
    :Boat a owl:Class . :Wheel a owl:Class . :Coupe a owl:Class ; rdfs:subClassOf :Car .
    :hasPart a owl:ObjectProperty ; rdfs:label 'has part' .";

fn vehicles(more: &str) -> Session {
    Session::with([turtle("vehicles.ttl", &format!("{VEHICLES}\n{more}"))])
}

/// Asks until the search is done, as the page does.
fn search(session: &mut Session, request: ReasoningRequest) -> Result<ReasoningResponse, Failure> {
    loop {
        match session.interrupt(Request::Reasoning(request.clone()))? {
            Response::Unfinished => {}
            Response::Reasoning(answer) => return Ok(answer),
            other => panic!("unexpected answer: {other:?}"),
        }
    }
}

fn justify_request(claim: &Claim, count: usize) -> ReasoningRequest {
    ReasoningRequest::Justify {
        claim: claim.clone(),
        count,
        effort: Effort::default(),
    }
}

fn justify(session: &mut Session, claim: &Claim, count: usize) -> Justifications {
    match search(session, justify_request(claim, count)) {
        Ok(ReasoningResponse::Justifications(found)) => found,
        other => panic!("unexpected answer: {other:?}"),
    }
}

/// The axioms of the first explanation, in the order of the alphabet.
fn reason(session: &mut Session, claim: &Claim) -> Vec<String> {
    let found = justify(session, claim, 1).found;
    let mut texts = Vec::from_iter(found[0].iter().map(AxiomRow::text));
    texts.sort();
    texts
}

fn first_claim(session: &mut Session) -> Claim {
    session.problems().remove(0).claim.unwrap()
}

fn proof(session: &mut Session, statement: Statement) -> Explanation {
    ask!(session, Request::Explain(statement), Response::Explanation(proof) => proof)
}

fn proof_of_type(session: &mut Session, individual: &str, class: &str) -> Explanation {
    let mut types = session.individual(&own(individual)).types.into_iter();
    let row = types.find(|it| it.class.label == class).expect(class);
    proof(session, row.statement)
}

fn entailed(proof: &Explanation) -> Claim {
    let claim = proof.steps.iter().find_map(|it| match &it.reason {
        Reason::Entailed(claim) => Some(claim.clone()),
        _ => None,
    });
    claim.unwrap_or_else(|| panic!("no step is the reasoner's: {proof:?}"))
}

fn frame_rows(session: &mut Session, document: Option<DocumentId>, topic: Topic) -> Vec<FrameRow> {
    let request = Request::Frames(FramesRequest::Frame(FrameQuery {
        document,
        topic,
        text: String::new(),
        limit: usize::MAX,
    }));
    let frame = ask!(session, request, Response::Frames(FramesResponse::Frame(frame)) => frame);
    frame.slots.into_iter().flat_map(|it| it.rows).collect()
}

/// The row that an axiom leads to, which must be one that can be edited.
fn edited_as(session: &mut Session, axiom: &AxiomRow) -> String {
    let AxiomOrigin::Stated(home) = axiom.origin.clone() else {
        panic!("it leads nowhere: {axiom:?}");
    };
    let mut rows = frame_rows(session, home.document, home.topic).into_iter();
    let row = rows.find(|it| it.key.ends_with(&home.row)).unwrap();
    assert_eq!(row.origin, RowOrigin::Own);
    row.text()
}

#[test]
fn an_axiom_that_is_stated_both_ways_round_gives_one_explanation() {
    let mut session =
        vehicles(":Boat owl:disjointWith :Car . :Wreck rdfs:subClassOf :Car, :Boat .");
    let claim = first_claim(&mut session);
    let all = justify(&mut session, &claim, 5);
    assert_eq!((all.found.len(), all.outlook), (1, Outlook::NoMore));
}

#[test]
fn an_unsatisfiable_class_stays_in_its_place_and_comes_before_its_heirs() {
    let mut session =
        vehicles(":Wreck rdfs:subClassOf :Car, :Boat . :Ark rdfs:subClassOf :Wreck .");
    assert_eq!(session.flagged(), ["Wreck", "Ark"]);
    let rows = session.tree(TreeQuery::default()).into_iter();
    let marked = rows
        .filter(|it| it.unsatisfiable)
        .map(|it| (it.parent.unwrap(), it.class.label));
    let under = |parent: &str, label: &str| (own(parent), label.to_owned());
    assert_eq!(
        Vec::from_iter(marked),
        [
            under("Boat", "Wreck"),
            under("Wreck", "Ark"),
            under("Car", "Wreck"),
            under("Wreck", "Ark")
        ]
    );
}

#[test]
fn explanations_come_one_by_one_and_follow_an_edit() {
    let mut session = vehicles(":Boat rdfs:subClassOf :Car, :Coupe .");
    let claim = first_claim(&mut session);
    let first = justify(&mut session, &claim, 1);
    assert_eq!((first.found.len(), first.outlook), (1, Outlook::MayBeMore));
    let all = justify(&mut session, &claim, 3);
    assert_eq!(
        (&all.found[0], all.outlook),
        (&first.found[0], Outlook::NoMore)
    );
    let mut sizes = Vec::from_iter(all.found.iter().map(Vec::len));
    sizes.sort();
    assert_eq!(sizes, [2, 3]);

    let mut axioms = all.found.iter().flatten();
    let direct = axioms
        .find(|it| it.text() == "Boat SubClassOf Car")
        .unwrap();
    let AxiomOrigin::Stated(home) = direct.origin.clone() else {
        panic!("it is stated");
    };
    session.edit(Edit::Frames(FramesEdit::Remove {
        at: SlotAt {
            document: home.document.unwrap(),
            topic: home.topic,
            slot: Slot::SubClassOf,
        },
        row: RowPath {
            key: home.row,
            nested: Vec::new(),
        },
    }));
    assert_eq!(
        reason(&mut session, &claim),
        [
            "Boat SubClassOf Coupe",
            "Car DisjointWith Boat",
            "Coupe SubClassOf Car"
        ]
    );
}

#[test]
fn each_axiom_leads_to_its_row_and_a_large_group_is_cut_to_what_matters() {
    let mut session = vehicles(
        ":Cart a owl:Class ; rdfs:subClassOf :Wheel, [ owl:onProperty :pulledBy ; owl:someValuesFrom :Ox ] .
         :pulledBy a owl:ObjectProperty ; rdfs:subPropertyOf :needs . :needs a owl:ObjectProperty .
         [ owl:onProperty :needs ; owl:someValuesFrom :Ox ] rdfs:subClassOf :Slow .
         [] a owl:AllDisjointClasses ; owl:members (:A :B :Slow :C :D :Wheel) .",
    );
    let claim = first_claim(&mut session);
    let found = justify(&mut session, &claim, 1).found.remove(0);
    let mut rows = Vec::from_iter(
        found
            .iter()
            .map(|it| (it.text(), edited_as(&mut session, it))),
    );
    rows.sort();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|(whole, row)| format!("{whole} | {row}"))),
        [
            "Cart SubClassOf Wheel | Wheel",
            "Cart SubClassOf pulledBy some Ox | pulledBy some Ox",
            "Slow DisjointWith Wheel (in a group with 4 more) | B, Slow, C, D, Wheel",
            "needs some Ox SubClassOf Slow | needs some Ox SubClassOf Slow",
            "pulledBy SubPropertyOf needs | needs",
        ]
    );
}

#[test]
fn a_proof_leads_to_the_axioms_and_they_lead_back_to_a_proof() {
    let mut session = vehicles(
        ":Plated a owl:Class ; spin:rule [ a sp:Construct ; sp:text
            'CONSTRUCT { ?this a <urn:test#Vehicle> } WHERE { ?this <urn:test#plate> ?any }' ] .
         :Car spin:rule [ a sp:Construct ; sp:text 'CONSTRUCT { ?this a <urn:test#Taxed> } WHERE { }' ] .
         :v a :Plated, [ owl:complementOf :Boat ] ; :plate 'X 1' .",
    );
    let taxed = proof_of_type(&mut session, "v", "Taxed");
    assert_eq!(taxed.claim, None);
    let claim = entailed(&taxed);
    assert_eq!(
        reason(&mut session, &claim),
        [
            "Vehicle EquivalentTo Car or Boat",
            "v Type Vehicle",
            "v Type not Boat"
        ]
    );
    let axioms = justify(&mut session, &claim, 1).found.remove(0);
    let by_rule = axioms.into_iter().find_map(|it| match it.origin {
        AxiomOrigin::Inferred(statement) => Some(statement),
        _ => None,
    });
    let steps = proof(&mut session, by_rule.unwrap()).steps;
    assert!(matches!(
        steps[0].reason,
        Reason::Derived { code: Some(_), .. }
    ));
}

#[test]
fn what_rules_infer_from_owl_has_its_axioms_too() {
    let mut session = vehicles(":c a :Coupe .");
    let claim = proof_of_type(&mut session, "c", "Car").claim.unwrap();
    assert_eq!(
        reason(&mut session, &claim),
        ["Coupe SubClassOf Car", "c Type Coupe"]
    );
}

#[test]
fn the_rows_that_the_reasoner_adds_to_a_frame_are_explained() {
    let mut session = vehicles(
        ":Wheeled owl:equivalentClass [ owl:onProperty :hasPart ; owl:minCardinality 1 ] .
         :Bike rdfs:subClassOf [ owl:onProperty :hasPart ; owl:cardinality 2 ] .
         :near a owl:ObjectProperty, owl:ReflexiveProperty . :touches a owl:ObjectProperty .
         :meets a owl:ObjectProperty ; owl:propertyChainAxiom (:touches :near) .",
    );
    for (name, kind, parent, axioms) in [
        (
            "Bike",
            EntityKind::Class,
            "Wheeled",
            [
                "Bike SubClassOf 'has part' exactly 2",
                "Wheeled EquivalentTo 'has part' min 1",
            ],
        ),
        (
            "touches",
            EntityKind::Property,
            "meets",
            ["near is Reflexive", "touches o near SubPropertyOf meets"],
        ),
    ] {
        let rows = frame_rows(
            &mut session,
            None,
            Topic::Entity {
                id: own(name),
                kind,
            },
        );
        let row = rows
            .into_iter()
            .find(|it| it.text() == parent)
            .expect(parent);
        let RowOrigin::Inferred(statement) = row.origin else {
            panic!("it is not stated");
        };
        let claim = entailed(&proof(&mut session, statement));
        assert_eq!(reason(&mut session, &claim), axioms);
    }
}

#[test]
fn each_contradiction_in_the_data_has_its_own_axioms() {
    let mut session = vehicles(
        ":v1 a :Coupe, :Boat .
         :v2 a :Vehicle, [ owl:complementOf :Boat ], [ owl:onProperty :hasPart ; owl:maxCardinality 0 ] .",
    );
    let claims = Vec::from_iter(session.problems().into_iter().filter_map(|it| it.claim));
    let reasons = Vec::from_iter(claims.iter().map(|it| reason(&mut session, it).join("; ")));
    assert_eq!(
        reasons,
        [
            "Car DisjointWith Boat; Coupe SubClassOf Car; v1 Type Boat; v1 Type Coupe",
            "Car SubClassOf 'has part' some Wheel; Vehicle EquivalentTo Car or Boat; \
             v2 Type 'has part' max 0; v2 Type Vehicle; v2 Type not Boat",
        ]
    );
}

#[test]
fn an_axiom_outside_dl_is_listed_with_its_reason() {
    let mut session = vehicles(
        ":hasPart a owl:TransitiveProperty .
         :Boat rdfs:subClassOf [ owl:onProperty :hasPart ; owl:maxCardinality 2 ] .",
    );
    let Reasoning { state, shortfalls } = session.status().reasoning;
    assert_eq!((state, shortfalls), (ReasoningState::Finished, 1));
    let Ok(ReasoningResponse::Shortfalls(page)) =
        search(&mut session, ReasoningRequest::Shortfalls(ALL))
    else {
        panic!("they are listed");
    };
    let Shortfall { axiom, reason } = &page.rows[0];
    assert_eq!(axiom.text(), "Boat SubClassOf 'has part' max 2");
    assert!(reason.contains("transitive"), "{reason}");
    assert_eq!(edited_as(&mut session, axiom), "'has part' max 2");
}

/// No short proof shows that a loft, with more pigeons than holes, is unsatisfiable.
fn loft() -> String {
    let seats = |pigeons: std::ops::Range<u8>, holes: std::ops::Range<u8>| {
        let all =
            pigeons.flat_map(|pigeon| holes.clone().map(move |hole| format!(":P{pigeon}H{hole} ")));
        String::from_iter(all)
    };
    let seated = (0..15).map(|it| {
        format!(
            ":Loft rdfs:subClassOf [ owl:unionOf ({}) ] .\n",
            seats(it..it + 1, 0..14)
        )
    });
    let alone = (0..14).map(|it| {
        format!(
            "[] a owl:AllDisjointClasses ; owl:members ({}) .\n",
            seats(0..15, it..it + 1)
        )
    });
    seated.chain(alone).collect()
}

#[test]
fn rule_results_show_while_the_reasoner_runs_until_it_is_cancelled() {
    let mut session = Session::default();
    let text = format!("{VEHICLES} :c a :Coupe, :Boat . {}", loft());
    session
        .interrupt(Request::Edit(Edit::Load(vec![turtle("loft.ttl", &text)])))
        .unwrap();
    while session.status().problems.errors == 0 {
        session.workspace.advance();
    }
    assert_eq!(session.status().reasoning.state, ReasoningState::Running);

    session
        .send(Request::Reasoning(ReasoningRequest::Cancel))
        .unwrap();
    assert_eq!(session.status().reasoning.state, ReasoningState::Cancelled);
    assert_eq!(session.flagged(), ["c"]);
    let claim = Claim::Unsatisfiable {
        expression: "Loft".into(),
    };
    let asked = session.send(Request::Reasoning(justify_request(&claim, 1)));
    assert_eq!(asked, Ok(Response::Unfinished));

    session
        .interrupt(Request::Reasoning(ReasoningRequest::Resume))
        .unwrap();
    assert_eq!(session.status().reasoning.state, ReasoningState::Running);
}

#[test]
fn reports_and_extracts_give_the_axioms() {
    let mut session = vehicles(
        ":Wreck rdfs:subClassOf :Car, :Boat .\n:v a :Vehicle, [ owl:complementOf :Boat ] .",
    );
    let report = session.workspace.report(ReportFormat::Text).text;
    assert!(
        report.contains("Wreck SubClassOf Boat (stated in vehicles.ttl:7)"),
        "{report}"
    );

    let link = ShareRequest::Link {
        content: LinkContent::View(IndividualQuery::default()),
        place: String::new(),
    };
    let token = ask!(session, Request::Sharing(link), Response::Link { token } => token);
    let mut guest = Session::after(Request::OpenLink { token });
    let extract = ask!(guest, Request::Sharing(ShareRequest::Extract(IndividualQuery::default())), Response::Sharing(ShareResponse::Extract(it)) => it);
    assert_eq!(extract.findings[0].causes.len(), 3);
    let why = &extract.individuals[0].inferred[0].why;
    assert_eq!(
        (&*why[0].statement, &*why[0].ground),
        ("v is a Car", "by OWL reasoning")
    );
    assert!(
        why.iter()
            .any(|it| it.statement == "Vehicle EquivalentTo Car or Boat")
    );
}
