//! Writes what a description adds to a library.

use ontomill_store::vocab::{ontomill, xsd};
use ontomill_store::{DocumentId, TermId};
use ontomill_templates::stored::{Description, Patch, Value};

use crate::edit::Editor;

impl Editor<'_> {
    pub(super) fn describe_node(
        &mut self,
        library: DocumentId,
        node: TermId,
        wanted: &Description,
    ) {
        let mut patch = Patch::default();
        patch.describe(self.store.asserted_in(library), node, wanted);
        self.write_patch(library, patch);
    }

    pub(super) fn write_patch(&mut self, library: DocumentId, patch: Patch) {
        if !patch.added.is_empty() {
            self.declare_prefix_for(library, ontomill::NAMESPACE);
        }
        for triple in patch.removed {
            self.retract_in(library, triple);
        }
        for (subject, property, value) in &patch.added {
            self.assert_described(library, *subject, property, value);
        }
    }

    fn assert_described(
        &mut self,
        library: DocumentId,
        subject: TermId,
        property: &str,
        value: &Value,
    ) {
        let terms = &mut self.store.terms;
        let property = terms.intern_iri(property);
        let object = match value {
            Value::Text(text) => terms.intern_string(text),
            Value::Number(number) => terms.intern_typed(&number.to_string(), xsd::INTEGER),
            Value::True => terms.intern_typed("true", xsd::BOOLEAN),
            Value::Iri(iri) => terms.intern_iri(iri),
            Value::Node(description) => {
                let node = self.new_blank();
                for (property, values) in &description.0 {
                    for value in values {
                        self.assert_described(library, node, property, value);
                    }
                }
                node
            }
        };
        self.assert(library, subject, property, object);
    }
}
