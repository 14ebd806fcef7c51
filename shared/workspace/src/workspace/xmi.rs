//! A template or a schema as a file for UML tools.

use ontomill_protocol::Response;
use ontomill_templates::Schema;
use ontomill_xmi::Contents;

use super::Workspace;
use crate::failure::{Outcome, not_there};
use crate::sources::XMI_MEDIA_TYPE;
use crate::templates::Catalog;

impl Workspace {
    pub(super) fn activity_xmi(&self, catalog: &Catalog, id: &str) -> Outcome<Response> {
        let at = catalog.position(id)?;
        let name = catalog.templates[at].name.clone();
        Ok(self.xmi(
            catalog,
            Contents {
                name,
                schemas: Vec::new(),
                templates: vec![at],
            },
        ))
    }

    pub(super) fn schema_xmi(&self, catalog: &Catalog, name: &str) -> Outcome<Response> {
        let schema = Schema::named(self.sources.model(), name);
        let schema = schema.ok_or_else(|| not_there(&format!("The schema {name}")))?;
        let name = schema.model[schema.id].name.clone();
        Ok(self.xmi(
            catalog,
            Contents {
                name,
                schemas: vec![schema.id],
                templates: Vec::new(),
            },
        ))
    }

    fn xmi(&self, catalog: &Catalog, contents: Contents) -> Response {
        let name = format!("{}.xmi", contents.name);
        let written = self.sources.as_xmi(&self.store, catalog, contents);
        Response::File {
            name,
            media_type: XMI_MEDIA_TYPE.to_owned(),
            bytes: written.bytes,
            notes: written.notes,
        }
    }
}
