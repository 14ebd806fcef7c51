//! A template as its editor shows it, saved or not.

use ontomill_protocol::{
    DiagramEdit, DrawnTemplate, FaultPlace, Response, Severity, Template, TemplateFault, Uniqueness,
};
use ontomill_templates::{Compiler, Pattern, Schema, diagram};

use crate::failure::Outcome;
use crate::templates::{Catalog, lacks_schema};
use crate::view::View;

impl View<'_> {
    pub fn drawn_template(
        &self,
        mut catalog: Catalog,
        id: Option<&str>,
        template: Template,
        edit: Option<DiagramEdit>,
    ) -> Outcome<DrawnTemplate> {
        let stored = id.map(|it| catalog.position(it)).transpose()?;
        let at = stored.unwrap_or(catalog.templates.len());
        let end = catalog.templates.len().min(at + 1);
        catalog.templates.splice(at..end, [template]);
        if let Some(edit) = edit {
            catalog.templates[at] = catalog
                .with_compiler(self.store, self.sources, |it| diagram::edit(it, at, edit))?;
        }
        Ok(catalog.with_compiler(self.store, self.sources, |compiler| {
            let compiled = compiler.compile(at);
            let pattern = compiled.pattern.as_ref();
            let parameters = pattern.iter().flat_map(|it| &it.parameters);
            let inherited = parameters.filter(|it| it.is_inherited);
            DrawnTemplate {
                template: catalog.templates[at].clone(),
                drawing: diagram::draw(compiler, at),
                faults: self.faults(&catalog, compiler, at),
                inherited: inherited.map(|it| it.input.clone()).collect(),
                entities: pattern.map(|it| self.entities(it)).unwrap_or_default(),
                callable: callable(compiler, at),
            }
        }))
    }

    /// The compiler's come first, since the drawing knows them by their positions.
    fn faults(&self, catalog: &Catalog, compiler: &mut Compiler, at: usize) -> Vec<TemplateFault> {
        let fault = |severity, message| TemplateFault {
            severity,
            message,
            place: FaultPlace::Template,
        };
        let compiled = compiler.compile(at);
        let mut faults = compiled.faults.clone();
        faults.extend(lacks_schema(self.sources, &compiled).map(|it| fault(Severity::Error, it)));
        let yielded = compiler
            .yielded(at, &self.library_terms(catalog))
            .unwrap_or_default();
        let warnings = yielded.unchecked.into_iter().chain(yielded.warnings);
        faults.extend(warnings.map(|it| fault(Severity::Warning, it)));
        faults
    }

    fn entities(&self, pattern: &Pattern) -> Vec<Uniqueness> {
        let schema = Schema::new(self.sources.model(), pattern.schema);
        let mut entities = Vec::from_iter(pattern.nodes.iter().map(|it| it.entity));
        entities.sort_by_key(|it| &schema.model[*it].name);
        entities.dedup();
        let with_attributes = |entity| Uniqueness {
            attributes: (schema.attributes(entity).iter())
                .map(|it| schema.name_in(entity, it))
                .collect(),
            entity: schema.model[entity].name.clone(),
        };
        entities.into_iter().map(with_attributes).collect()
    }

    pub fn template_svg(&self, catalog: &Catalog, id: &str) -> Outcome<Response> {
        let at = catalog.position(id)?;
        let name = &catalog.templates[at].name;
        let drawing = catalog.with_compiler(self.store, self.sources, |it| diagram::draw(it, at));
        Ok(Response::File {
            name: format!("{name}.svg"),
            media_type: "image/svg+xml".to_owned(),
            bytes: diagram::svg(&drawing, name).into_bytes(),
            notes: Vec::new(),
        })
    }
}

fn callable(compiler: &Compiler, caller: usize) -> Vec<String> {
    let templates = compiler.templates.iter().enumerate();
    let reachable = templates.filter(|(at, it)| {
        compiler.find(&it.name, caller) == Some(*at) && !compiler.reaches(*at, caller)
    });
    let mut names = Vec::from_iter(reachable.map(|it| it.1.name.clone()));
    names.sort_by_key(|it| it.to_lowercase());
    names
}
