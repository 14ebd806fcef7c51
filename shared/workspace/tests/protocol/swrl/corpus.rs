use ontomill_protocol::*;

use super::rows;
use crate::corpus::corpus;
use crate::session::*;

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn all_published_rules_are_run() {
    for (name, count) in [("family-swrl", 12), ("dl-safe", 4)] {
        let ontology = corpus(&format!("ontologies/swrl/{name}.owl"));
        let checks = Session::with([ontology]).checks().0;
        let runs = |it: &&CheckRow| !matches!(it.verdict, Verdict::CouldNotCheck(_));
        assert_eq!(
            (checks.len(), checks.iter().filter(runs).count()),
            (count, count)
        );
    }
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn the_queries_of_protege_3_are_offered_and_run() {
    let mut session = Session::with([corpus("ontologies/swrl/family-swrl.owl")]);
    let request = Request::Querying(QueryingRequest::Stated);
    let stated = ask!(session, request, Response::Querying(QueryingResponse::Saved(all)) => all);
    let counting = stated
        .iter()
        .find(|it| it.text.contains("sqwrl:count"))
        .unwrap();
    let same_in_sparql = "PREFIX f: <http://a.com/ontology#>
        SELECT ?x (COUNT(*) AS ?n) { ?x f:hasSon ?z } GROUP BY ?x ORDER BY DESC(?n) ?x";
    assert_eq!(
        rows(&mut session, &counting.text),
        rows(&mut session, same_in_sparql)
    );
}
