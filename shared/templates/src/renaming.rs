//! A template's name stands in its callers' paths, and is that of its root's reference.

use ontomill_protocol::Template;

use crate::Compiler;
use crate::diagram::with_spacing_of;
use crate::path::{self, Operand, Statement};

impl Compiler<'_> {
    /// Gives `saved`, which takes the place of a template, the reference that its new name calls
    /// for. Returns the other templates that must follow, each with its position.
    pub fn rename(&self, renamed: usize, saved: &mut Template) -> Vec<(usize, Template)> {
        let (old, new) = (&self.templates[renamed].name, &saved.name.clone());
        if old == new {
            return Vec::new();
        }
        let binds = |name: &str| {
            path::parse(&saved.path).iter().any(|line| {
                matches!(&line.statement, Statement::Bind { name: it, .. } if it.eq_ignore_ascii_case(name))
            })
        };
        // With a reference of each name, they are two instances.
        let renames_reference = !(binds(old) && binds(new));
        let has_reference = |it| renames_reference && self.ancestry(it).contains(&renamed);
        let follow = |user: usize, template: &mut Template| {
            let rename = |name: &mut String, is_meant: bool| {
                if is_meant && name.eq_ignore_ascii_case(old) {
                    name.clone_from(new);
                }
            };
            let is_it = self.find(old, user) == Some(renamed);
            let before = path::parse(&template.path);
            let mut lines = before.clone();
            for statement in lines.iter_mut().map(|it| &mut it.statement) {
                match statement {
                    Statement::Bind { name, .. } => rename(name, has_reference(user)),
                    Statement::Call { template, .. } => rename(template, is_it),
                    _ => {}
                }
                for operand in statement.operands_mut() {
                    match operand {
                        Operand::Reference(name) => rename(name, has_reference(user)),
                        Operand::Output { template, name } => {
                            rename(name, self.find(template, user).is_some_and(has_reference));
                            rename(template, is_it);
                        }
                        _ => {}
                    }
                }
            }
            if lines != before {
                template.path = with_spacing_of(&template.path, &path::print(&lines));
            }
            if let Some(parent) = template.family.as_mut().and_then(|it| it.parent.as_mut()) {
                rename(parent, is_it);
            }
        };
        follow(renamed, saved);
        let others = self.templates.iter().enumerate();
        let changed = others.filter_map(|(user, before)| {
            let mut after = before.clone();
            follow(user, &mut after);
            (user != renamed && after != *before).then_some((user, after))
        });
        changed.collect()
    }
}
