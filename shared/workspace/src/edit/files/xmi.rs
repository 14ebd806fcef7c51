//! The templates that XMI files bring.

use ontomill_protocol::{Failure, InputKind, Template};
use ontomill_templates::path;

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
        let open = known.len();
        for (path, templates) in files {
            let (mut added, mut same, mut different) = (Vec::new(), Vec::new(), Vec::new());
            for template in templates {
                let name = template.name.clone();
                let is_namesake = |it: &&Template| {
                    it.name.eq_ignore_ascii_case(&name) && it.schema == template.schema
                };
                match known.iter().find(is_namesake) {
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
