use ontomill_formats::Syntax;
use ontomill_library::{declared_classes, ontology_of};
use ontomill_protocol::{BuiltInProxy, DocumentRow, Files, Import, SyntaxChoice};
use ontomill_reference_data::{BUILT_INS, Kind};
use ontomill_store::vocab::owl;
use ontomill_store::{Document, DocumentId};

use super::{Memo, View};
use crate::built_in::{is_built_in, is_vocabulary};
use crate::documents;
use crate::sources::SELECTS;

impl View<'_> {
    pub fn files(self, memo: &mut Memo) -> Files {
        memo.files
            .get_or_insert_with(|| self.survey_files())
            .clone()
    }

    fn survey_files(self) -> Files {
        let documents = self.store.documents();
        let shown = documents.filter(|(id, _)| !is_vocabulary(*id) && *id != SELECTS);
        let proxies = BUILT_INS
            .iter()
            .filter(|built_in| matches!(built_in.kind, Kind::Proxy));
        let proxies = proxies.map(|proxy| BuiltInProxy {
            iri: proxy.iri.to_owned(),
            title: proxy.title.to_owned(),
        });
        let syntaxes = Syntax::ALL.iter().map(|syntax| SyntaxChoice {
            name: syntax.name().to_owned(),
            extension: syntax.extension().to_owned(),
        });
        let row = |(id, document)| self.document_row(id, document);
        Files {
            documents: shown.map(row).collect(),
            built_in_proxies: proxies.collect(),
            syntaxes: syntaxes.collect(),
        }
    }

    fn document_row(self, id: DocumentId, document: &Document) -> DocumentRow {
        let store = self.store;
        let version = ontology_of(store, id)
            .and_then(|header| store.asserted_in(id).text(header, owl::VERSION_IRI));
        let imports = self.imports.of(id).map(|(iri, _)| Import {
            iri: iri.clone(),
            state: self.imports.state(store, id, iri),
        });
        DocumentRow {
            id,
            name: document.name.clone(),
            role: document.role,
            extension: document.extension.clone(),
            ontology: documents::ontology_iri(store, id).map(str::to_owned),
            version: version.map(str::to_owned),
            triples: store.size_of(id),
            classes: declared_classes(store, id).len(),
            individuals: (self.index.individuals).count_listed(|it| it.homes.contains(&id)),
            built_in: is_built_in(id),
            locked: documents::is_locked(store, id),
            imports: imports.collect(),
            step: self.sources.step_file(store, id),
        }
    }
}
