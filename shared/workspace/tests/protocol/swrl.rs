//! SWRL rules, SQWRL queries, and OWL as constraints.

use ontomill_protocol::*;
use ontomill_workspace::ResultFormat;

use crate::session::*;

mod built_ins;
mod closed_world;
mod corpus;
mod queries;

const SHOP: &str = "@prefix swrl: <http://www.w3.org/2003/11/swrl#> .
    <urn:test> a owl:Ontology .
    :Part a owl:Class . :Found a owl:Class . :Heavy a owl:Class ; rdfs:label 'Heavy part' .
    :Wheel a owl:Class ; rdfs:subClassOf :Part ; owl:disjointWith :Frame .
    :Frame a owl:Class ; rdfs:subClassOf :Part, [ owl:onProperty :has ; owl:allValuesFrom :Part ] .
    :has a owl:ObjectProperty . :beside a owl:ObjectProperty .
    :mass a owl:DatatypeProperty . :total a owl:DatatypeProperty . :code a owl:DatatypeProperty .
    :bike a :Part ; :has :front, :back, :frame . :cart a :Part ; :has :left, :right .
    :front a :Wheel ; :mass 2 ; :code 'W-1' . :back a :Wheel ; :mass '02'^^xsd:int ; :code 'W-2' .
    :frame a :Frame ; :mass 60.5 ; :code 'F-1' . :left a :Wheel . :right a :Wheel .
    [] a owl:AllDifferent ; owl:distinctMembers (:front :back) . :frame owl:differentFrom :front .";

fn shop(more: &str) -> Session {
    Session::with([turtle("shop.ttl", &format!("{SHOP} {more}"))])
}

fn typed(text: &str) -> SwrlRule {
    SwrlRule {
        text: text.into(),
        ..SwrlRule::default()
    }
}

fn adding(session: &mut Session, text: &str) -> Edit {
    let document = session.document("shop.ttl").id;
    let rule = typed(text);
    Edit::Swrl(SwrlEdit::Add { document, rule })
}

fn add(session: &mut Session, text: &str) -> String {
    let edit = adding(session, text);
    session.edit(edit)
}

fn update(session: &mut Session, text: &str) {
    let document = Some(session.document("shop.ttl").id);
    session.edit(Edit::Querying(QueryingEdit::Update(Sparql {
        text: text.into(),
        with_inferred: false,
        document,
    })));
}

/// The rows of a query's answer, with `;` between them and without the test's namespace.
fn rows(session: &mut Session, query: &str) -> String {
    let csv = session.workspace.query(query, ResultFormat::Csv);
    let csv = csv.unwrap_or_else(|failure| panic!("{query}: {failure:?}"));
    Vec::from_iter(csv.lines().skip(1))
        .join(";")
        .replace("urn:test#", "")
}

fn stored(session: &mut Session, id: &str) -> SwrlRule {
    let request = Request::Swrl(SwrlRequest::Rule { id: id.into() });
    ask!(session, request, Response::Swrl(SwrlResponse::Rule(rule)) => rule)
}

#[test]
fn each_kind_of_atom_finds_its_individuals() {
    let mut session = shop(":spare owl:sameAs :left .");
    for (body, expected) in [
        ("has(?x, ?w) ^ Frame(?w)", "bike"),
        ("inverse has(?x, cart)", "left;right;spare"),
        ("mass(?x, 2.0)", "back;front"),
        ("mass(back, ?m) ^ mass(?x, ?m)", "back;front"),
        ("mass(?x, ?m) ^ xsd:decimal[> 2](?m)", "frame"),
        ("mass(?x, ?m) ^ xsd:integer(?m)", "back;front"),
        (
            "code(?x, ?c) ^ xsd:string[pattern \"W-\\d\"](?c)",
            "back;front",
        ),
        ("swrlb:greaterThan(?m, 50) ^ mass(?x, ?m)", "frame"),
        ("swrlb:add(?m, 1, 1) ^ mass(?x, ?m)", "back;front"),
        ("(Frame or (has some Frame))(?x)", "bike;frame"),
        ("(Wheel and (mass some xsd:integer[< 5]))(?x)", "back;front"),
        ("(has value left)(?x)", "cart"),
        ("({bike, frame})(?x)", "bike;frame"),
        ("(has min 2 Wheel)(?x)", "bike"),
        ("(not Wheel)(?x)", "frame"),
        ("(has only Part)(?x)", "frame"),
        ("differentFrom(front, ?x)", "back;frame"),
        ("has(?x, ?a) ^ has(?x, ?b) ^ differentFrom(?a, ?b)", "bike"),
        ("sameAs(?x, spare)", "left;spare"),
        ("Frame(?f) ^ has(?x, right)", "cart"),
    ] {
        add(&mut session, &format!("{body} -> Found(?x)"));
        assert_eq!(
            rows(&mut session, "SELECT ?x { ?x a :Found }"),
            expected,
            "{body}"
        );
        session.send(Request::Undo).unwrap();
        let query = format!("{body} -> sqwrl:selectDistinct(?x)");
        assert_eq!(rows(&mut session, &query), expected, "{query}");
    }
    assert_eq!(rows(&mut session, "SELECT ?x { ?x a :Found }"), "");
}

#[test]
fn each_kind_of_head_feeds_owl_and_other_rules() {
    let mut session = shop("");
    for rule in [
        "mass(?p, ?m) ^ swrlb:multiply(?t, ?m, 2) -> total(?p, ?t)",
        "total(?p, ?t) ^ greaterThan(?t, 100) -> 'Heavy part'(?p) ^ inverse beside(?p, cart)",
        "has(?a, ?p) ^ Heavy(?p) -> (has only Found)(?a)",
        "-> code(cart, \"C-1\")",
        "has(cart, ?a) ^ has(cart, ?b) -> sameAs(?a, ?b)",
    ] {
        add(&mut session, rule);
    }
    for (query, expected) in [
        ("SELECT * { ?p :total ?t }", "back,4;frame,121;front,4"),
        ("SELECT * { ?a :beside ?b }", "cart,frame"),
        ("SELECT * { ?x a :Found }", "back;frame;front"),
        ("SELECT * { :cart :code ?c }", "C-1"),
        (
            "SELECT * { :left owl:sameAs ?x FILTER (?x != :left) }",
            "right",
        ),
    ] {
        assert_eq!(rows(&mut session, query), expected, "{query}");
    }
    assert!(session.flagged().is_empty());
    add(&mut session, "Frame(?f) ^ Heavy(?f) ->");
    assert_eq!(session.flagged(), ["frame"]);
    update(&mut session, "DELETE DATA { :frame :mass 60.5 }");
    assert!(session.flagged().is_empty());
    assert_eq!(rows(&mut session, "SELECT * { ?x a :Found }"), "");
}

#[test]
fn a_rule_is_listed_explained_changed_and_removed() {
    let mut session = shop("");
    let before = session.download("shop.ttl", "ttl");
    let id = add(
        &mut session,
        ":Part(?p), mass(?p, ?m) ∧ greaterThan(?m, 50) → Heavy(?p)",
    );
    let text = "Part(?p) ^ mass(?p, ?m) ^ swrlb:greaterThan(?m, 50) -> 'Heavy part'(?p)";
    assert_eq!(stored(&mut session, &id), typed(text));
    let check = session.checks().0.remove(0);
    assert_eq!(
        (check.class.label.as_str(), check.language),
        ("Part", Language::Swrl)
    );
    assert_eq!(
        (check.verdict, check.reached, check.results),
        (Verdict::Passed, 7, 1)
    );
    assert_eq!((check.title.as_str(), check.editable), (text, true));

    let statement = Statement {
        subject: own("frame"),
        property: "http://www.w3.org/1999/02/22-rdf-syntax-ns#type".into(),
        value: Value::Entity(session.class(&own("Heavy")).class),
    };
    let steps = ask!(session, Request::Explain(statement), Response::Explanation(it) => it.steps);
    let (by, code) = ("a SWRL rule".into(), Some(text.into()));
    assert_eq!(steps[0].reason, Reason::Derived { by, code });
    let premises = steps.iter().filter(|it| it.depth == 1);
    assert_eq!(
        Vec::from_iter(premises.map(|it| it.property.label.as_str())),
        ["is a", "mass"]
    );

    let other = add(&mut session, "Wheel(?p) -> Found(?p)");
    let rule = SwrlRule {
        name: "Light".into(),
        comment: "For now".into(),
        text: "mass(?p, ?m) ^ swrlb:lessThan(?m, 50) -> 'Heavy part'(?p)".into(),
    };
    session.edit(Edit::Swrl(SwrlEdit::Change {
        id: id.clone(),
        rule: rule.clone(),
    }));
    assert_eq!(stored(&mut session.reloaded(), &id), rule);
    assert_eq!(session.members(&own("Heavy")), ["back", "front"]);
    for extension in ["ttl", "owl", "ofn", "owx", "omn"] {
        let saved = session.download("shop.ttl", extension);
        let mut reopened = Session::with([file(&format!("shop.{extension}"), saved)]);
        assert_eq!(
            reopened.members(&own("Heavy")),
            ["back", "front"],
            "{extension}"
        );
    }

    session.edit(Edit::Swrl(SwrlEdit::Remove { id }));
    assert_eq!(
        stored(&mut session, &other),
        typed("Wheel(?p) -> Found(?p)")
    );
    session.edit(Edit::Swrl(SwrlEdit::Remove { id: other }));
    assert_eq!(session.download("shop.ttl", "ttl"), before);
}

#[test]
fn a_fault_is_refused_at_its_place() {
    let mut session = shop("");
    for (text, place, words) in [
        (
            "Part(?p) ^\n Whel(?p) -> Found(?p)",
            (2, 2),
            "Did you mean Wheel?",
        ),
        (
            "Part(?part) -> has(?part, ?p)",
            (1, 27),
            "Nothing gives ?p a value",
        ),
        (
            "Part(?p) ^ swrlb:lessThan(?m, 5) -> Found(?p)",
            (1, 27),
            "Nothing gives ?m a value",
        ),
        (
            "mass(?p, ?m) ^ swrlb:lesThan(?m, 5) -> Found(?p)",
            (1, 16),
            "Did you mean swrlb:lessThan?",
        ),
        (
            "mass(?p, ?m) ^ swrlb:divide(?m, 5) -> Found(?p)",
            (1, 16),
            "swrlb:divide(?quotient, ?a, ?b)",
        ),
        (
            "code(?p, ?c) ^ swrlb:matches(?c, \"(\") -> Found(?p)",
            (1, 16),
            "unclosed group",
        ),
        (
            "mass(?p, ?m) -> swrlb:lessThan(?m, 5)",
            (1, 14),
            "before the arrow",
        ),
        ("(has max 1)(?p) -> Found(?p)", (1, 1), "open world"),
        ("(has min 9)(?p) -> Found(?p)", (1, 1), "more than 6"),
        ("Part(?p) Found(?p)", (1, 10), "“^” or “->”"),
        (
            &format!("{}Part(?p) -> Found(?p)", "Part(?p) ^ ".repeat(5000)),
            (1, 1),
            "over 100 conditions",
        ),
    ] {
        let edit = adding(&mut session, text);
        let failure = session.refused(edit);
        assert!(failure.message.contains(words), "{}", failure.message);
        assert_eq!(failure.line.zip(failure.column), Some(place), "{text}");
        let (language, text) = (CodeLanguage::Swrl, text.into());
        let checked = session.send(Request::Querying(QueryingRequest::Check { language, text }));
        assert_eq!(checked.unwrap_err(), failure);
    }
}

#[test]
fn what_cannot_be_run_says_so_and_the_rest_goes_on() {
    let mut session = shop(
        ":x a swrl:Variable . :y a swrl:Variable .
        :isWheel a swrl:ClassAtom ; swrl:classPredicate :Wheel ; swrl:argument1 :x .
        :isFound a swrl:ClassAtom ; swrl:classPredicate :Found ; swrl:argument1 :x .
        :isHeavy a swrl:ClassAtom ; swrl:classPredicate :Heavy ; swrl:argument1 :x .
        :good a swrl:Imp ; rdfs:comment '' ; swrl:body (:isWheel) ; swrl:head (:isFound) .
        :off a swrl:Imp ; swrl:body (:isWheel) ; swrl:head (:isHeavy) ;
            <http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> false .
        :unsafe a swrl:Imp ; swrl:body (:isWheel) ;
            swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :Heavy ; swrl:argument1 :y ]) .
        :unknown a swrl:Imp ; swrl:head (:isHeavy) ;
            swrl:body (:isWheel [ a swrl:BuiltinAtom ; swrl:builtin :magic ; swrl:arguments (:x) ]) .
        :cyclic a swrl:Imp ; swrl:head (:isHeavy) ; swrl:body :cell . :cell rdf:first :isWheel ; rdf:rest :cell .",
    );
    for endless in [
        "mass(?p, ?m) ^ swrlb:add(?n, ?m, 1) -> mass(?p, ?n)",
        "total(?p, ?m) ^ swrlb:multiply(?n, ?m, ?m) -> total(?p, ?n)",
        "code(?p, ?c) ^ swrlb:stringConcat(?d, ?c, ?c) -> code(?p, ?d)",
    ] {
        add(&mut session, endless);
    }
    update(&mut session, "INSERT DATA { :bike :total 2 }");
    let checks = session.checks().0;
    let verdict = |title: &str| {
        &checks
            .iter()
            .find(|it| it.title.starts_with(title))
            .unwrap()
            .verdict
    };
    assert_eq!(
        (verdict("good"), verdict("off")),
        (&Verdict::Passed, &Verdict::SwitchedOff)
    );
    for (title, words) in [
        ("unsafe", "Nothing gives ?y a value"),
        ("unknown", "<urn:test#magic> is not known"),
        ("cyclic", "do not form a SWRL rule"),
        ("mass", "making new values"),
        ("total", "making new values"),
        ("code", "making new values"),
    ] {
        let verdict = verdict(title);
        assert!(
            matches!(verdict, Verdict::CouldNotCheck(why) if why.contains(words)),
            "{title}: {verdict:?}"
        );
    }
    assert_eq!(session.members(&own("Found")).len(), 4);
    assert_eq!(
        rows(
            &mut session,
            "SELECT (COUNT(*) AS ?n) { ?p :mass|:total|:code ?v }"
        ),
        "7"
    );
}

#[test]
fn completion_offers_labels_built_ins_and_variables() {
    let mut session = shop("");
    for (text, expected) in [
        ("Part(?p) -> Hea", &["'Heavy part'"][..]),
        (
            "mass(?p, ?m) ^ lessT",
            &["swrlb:lessThan", "swrlb:lessThanOrEqual"],
        ),
        ("mass(?part, ?mass) ^ has(?p", &["?part"]),
        (
            "Part(?p) -> sqwrl:sel",
            &["sqwrl:select", "sqwrl:selectDistinct"],
        ),
        ("has(?p, fro", &["front"]),
    ] {
        let request = Request::Swrl(SwrlRequest::Complete {
            text: text.into(),
            cursor: text.len(),
        });
        let offers =
            ask!(session, request, Response::Swrl(SwrlResponse::Completions(it)) => it.offers);
        assert_eq!(
            Vec::from_iter(offers.iter().map(|it| &it.text)),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_class_with_a_minimum_of_one_takes_in_what_a_rule_concludes() {
    let mut session = shop(
        ":Found owl:equivalentClass [ owl:onProperty :beside ; owl:minCardinality 1 ] .
        :Heavy owl:equivalentClass [ owl:onProperty :beside ; owl:minQualifiedCardinality 1 ; owl:onClass :Frame ] .",
    );
    add(&mut session, "has(?a, ?p) -> beside(?a, ?p)");
    assert_eq!(session.members(&own("Found")), ["bike", "cart"]);
    assert_eq!(session.members(&own("Heavy")), ["bike"]);
}

#[test]
fn a_manchester_file_names_built_ins_without_their_prefix() {
    let text = "Prefix: : <urn:test#>
        Ontology: <urn:test>
        Class: Heavy
        DataProperty: mass
        ObjectProperty: contains
        Individual: frame Facts: mass 60.5, contains bolt
        Individual: bolt Facts: mass 1, contains frame
        Rule: contains(?a, ?p), mass(?p, ?m), divide(?h, ?m, 2), greaterThan(?h, 25) -> Heavy(?a)";
    let mut session = Session::with([file("shop.omn", text)]);
    assert_eq!(session.members(&own("Heavy")), ["bolt"]);
}
