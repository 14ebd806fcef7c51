//! DASH is not built in, yet TopBraid's shapes use its constraints as if it were.

use ontomill_store::{Dictionary, Store, TermId};

use crate::vocab;

const NAMESPACE: &str = "http://datashapes.org/dash#";

/// The parameters of its constraint components. Its other properties only describe forms.
const PARAMETERS: &str = "closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive \
    rootClass singleLine stem subSetOf symmetric uniqueValueForClass uriStart";

/// Its local name, if a property is one of those.
pub(crate) fn parameter(terms: &Dictionary, property: TermId) -> Option<&str> {
    let name = terms.text(property).strip_prefix(NAMESPACE)?;
    PARAMETERS.split(' ').any(|it| it == name).then_some(name)
}

/// Refuses a shape with a constraint of DASH that no open document defines, as it would pass.
pub(crate) fn require_definitions(store: &Store, shape: TermId) -> Result<(), String> {
    let (terms, graph) = (&store.terms, store.asserted());
    let undefined = graph.matching(Some(shape), None, None).filter_map(|it| {
        let name = parameter(terms, it.predicate)?;
        (terms.text(it.object) != "false" && !vocab::is_parameter(store, it.predicate))
            .then_some(name)
    });
    match undefined.min() {
        Some(name) => Err(format!(
            "dash:{name} is a constraint of DASH, which is not open. Open dash.ttl beside the shapes."
        )),
        None => Ok(()),
    }
}
