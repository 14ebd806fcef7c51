//! The templates that XMI files bring.

use ontomill_protocol::{Failure, InputKind, Template};
use ontomill_store::Step;
use ontomill_templates::path;
use ontomill_templates::stored::Field;
use rustc_hash::FxHashMap;

use crate::edit::Editor;
use crate::failure::Outcome;
use crate::review::listed;
use crate::templates::Catalog;

impl Editor<'_> {
    /// Each file's path with its templates. None replaces a namesake.
    pub(super) fn load_templates(&mut self, files: Vec<(String, Vec<Template>)>) -> Outcome {
        let Some((first, _)) = files.iter().find(|it| !it.1.is_empty()) else {
            return Ok(());
        };
        let (first, mut known) = (
            first.clone(),
            Catalog::read(self.store, self.languages).templates,
        );
        let (open, coming) = (known.len(), self.coming_templates());
        for (path, templates) in files {
            let [mut added, mut same, mut different, mut given] = [const { Vec::new() }; 4];
            for template in templates {
                let name = template.name.clone();
                let is_namesake = |it: &&Template| {
                    it.name.eq_ignore_ascii_case(&name) && it.schema == template.schema
                };
                match known.iter().find(is_namesake) {
                    _ if coming.contains(&(name.to_ascii_lowercase(), template.schema.clone())) => {
                        given.push(name)
                    }
                    Some(other) if essence(other) == essence(&template) => same.push(name),
                    Some(_) => different.push(name),
                    None => {
                        added.push(name);
                        known.push(template);
                    }
                }
            }
            let outcomes = [
                (added, "these templates are added", ""),
                (
                    given,
                    "these templates are taken from the library that is opened with it",
                    "",
                ),
                (same, "these templates are already open", ""),
                (
                    different,
                    "these templates are not read, since different ones of the same name are open",
                    " To get them, rename or remove those and open the file again.",
                ),
            ];
            for (names, outcome, next_step) in outcomes.into_iter().filter(|it| !it.0.is_empty()) {
                self.notes
                    .push(format!("{path}: {outcome}: {}.{next_step}", listed(names)));
            }
        }
        if known.len() > open {
            let library = self.template_library(None)?;
            let added = self.add_templates(library, &known[open..]);
            added.map_err(|failure| Failure {
                file: Some(first),
                ..failure
            })?;
        }
        Ok(())
    }

    /// The name in lower case and the schema of each template in the libraries that this edit opens.
    fn coming_templates(&self) -> Vec<(String, String)> {
        let terms = &self.store.terms;
        let values = |field: Field| {
            let property = field.term(terms);
            let asserted = self.steps.iter().flat_map(|step| match step {
                Step::Assert(_, triples) => &triples[..],
                _ => &[],
            });
            let stated = asserted.filter(move |it| Some(it.predicate) == property);
            stated.map(|it| (it.subject, terms.text(it.object).to_ascii_lowercase()))
        };
        let names = FxHashMap::from_iter(values(Field::Name));
        let named = |(node, schema)| Some((names.get(&node)?.clone(), schema));
        values(Field::Schema).filter_map(named).collect()
    }
}

/// Without the spacing of its path, and the labels that depend on what else is open.
fn essence(template: &Template) -> Template {
    let mut template = template.clone();
    template.path = path::print(&path::parse(&template.path));
    for input in &mut template.inputs {
        if let InputKind::Class { under: Some(root) } = &mut input.kind {
            root.label.clear();
        }
    }
    template
}
