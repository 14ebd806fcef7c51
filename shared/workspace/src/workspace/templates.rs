//! Requests about templates and their families.

use ontomill_protocol::{Response, TemplateExport, TemplatesRequest, TemplatesResponse};

use super::Workspace;
use crate::failure::Outcome;
use crate::templates::Catalog;

impl Workspace {
    pub(super) fn templates(&mut self, request: TemplatesRequest) -> Outcome<Response> {
        let catalog = Catalog::read(&self.store, &self.languages);
        let view = self.view().0;
        Ok(Response::Templates(match request {
            TemplatesRequest::List => TemplatesResponse::List(view.template_list(&catalog)),
            TemplatesRequest::Stored { id } => {
                TemplatesResponse::Stored(Box::new(view.stored_template(&catalog, &id)?))
            }
            TemplatesRequest::Names {
                schema,
                kind,
                text,
                limit,
            } => TemplatesResponse::Names(view.schema_names(&schema, kind, &text, limit)),
            TemplatesRequest::Draw { id, template, edit } => {
                let drawn = view.drawn_template(catalog, id.as_deref(), *template, edit)?;
                TemplatesResponse::Drawn(Box::new(drawn))
            }
            TemplatesRequest::Family { id } => {
                TemplatesResponse::Family(view.family(&catalog, &id)?)
            }
            TemplatesRequest::Export(TemplateExport::Svg { id }) => {
                return view.template_svg(&catalog, &id);
            }
            TemplatesRequest::Export(TemplateExport::ActivityXmi { id }) => {
                return self.activity_xmi(&catalog, &id);
            }
            TemplatesRequest::Export(TemplateExport::SchemaXmi { schema }) => {
                return self.schema_xmi(&catalog, &schema);
            }
        }))
    }
}
