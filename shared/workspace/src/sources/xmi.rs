//! XMI in and out. A class model is kept as the EXPRESS that it is read as.

use ontomill_express::SchemaId;
use ontomill_formats::Written;
use ontomill_protocol::{InputFile, Template};
use ontomill_store::{DocumentId, Store};
use ontomill_xmi::Contents;

use super::{EXPRESS, Kind, Opened, Sources};
use crate::failure::{Outcome, refusal, unreadable};
use crate::templates::Catalog;
use crate::{documents, inputs};

pub(crate) const XMI_MEDIA_TYPE: &str = "application/vnd.xmi+xml";

pub fn is_xmi_extension(extension: &str) -> bool {
    ["xmi", "uml"].contains(&extension.to_ascii_lowercase().as_str())
}

impl Sources {
    /// Templates bring their schemas, unless these are open or `given` with them.
    pub fn open_xmi(
        &mut self,
        file: &InputFile,
        given: &[Opened],
        notes: &mut Vec<String>,
    ) -> Outcome<(Option<Opened>, Vec<Template>)> {
        let is_open = |name: &str| {
            let mut open = self.schemas.ids().filter(|it| !self.is_core(*it));
            open.any(|it| self.model()[it].name.eq_ignore_ascii_case(name))
                || given.iter().any(|it| match &it.kind {
                    Kind::Express(file) => file
                        .schemas
                        .iter()
                        .any(|it| it.name.text.eq_ignore_ascii_case(name)),
                    Kind::Part21(_) => false,
                })
        };
        let read = ontomill_xmi::read(documents::stem(&file.path), &file.bytes, &is_open);
        let read = read.map_err(|error| unreadable(&file.path, error))?;
        notes.extend(
            read.notes
                .iter()
                .map(|note| format!("{}: {note}", file.path)),
        );
        let sha256 = inputs::sha256(&file.bytes);
        let opened = read
            .express
            .map(|text| self.keep(file.path.clone(), EXPRESS, text.into_bytes(), sha256));
        Ok((opened.transpose()?, read.templates))
    }

    /// The schemas and the templates of these documents.
    pub fn documents_as_xmi(
        &self,
        store: &Store,
        name: &str,
        ids: &[DocumentId],
    ) -> Outcome<Written> {
        let catalog = Catalog::read(store, &[]);
        let is_chosen = |it: &SchemaId| {
            self.schemas
                .document_of(*it)
                .is_some_and(|it| ids.contains(&it))
        };
        let contents = Contents {
            name: name.to_owned(),
            schemas: self.schemas.ids().filter(is_chosen).collect(),
            templates: (0..catalog.ids.len())
                .filter(|it| ids.contains(&catalog.libraries[*it]))
                .collect(),
        };
        if contents.schemas.is_empty() && contents.templates.is_empty() {
            return Err(refusal(
                "XMI is written from EXPRESS schemas and from templates, and there are none.",
                "Choose an RDF syntax such as Turtle.",
            ));
        }
        let schemas = Vec::from_iter(
            contents
                .schemas
                .iter()
                .filter_map(|it| self.schemas.document_of(*it)),
        );
        let others = ids.iter().filter(|it| !schemas.contains(it));
        let others = Vec::from_iter(others.map(|it| documents::name(store, *it).to_string()));
        let mut written = self.as_xmi(store, &catalog, contents);
        if !others.is_empty() {
            let names = super::some_of(&others);
            written.notes.push(format!(
                "XMI holds schemas and templates. All else in {names} is left out."
            ));
        }
        Ok(written)
    }

    pub fn as_xmi(&self, store: &Store, catalog: &Catalog, contents: Contents) -> Written {
        catalog.with_compiler(store, self, |compiler| {
            ontomill_xmi::write(contents, compiler, &|it| self.is_core(it))
        })
    }
}
