//! How templates stand to each other.

use crate::Compiler;

impl Compiler<'_> {
    /// The other templates that call or vary it.
    pub fn users(&self, template: usize) -> Vec<usize> {
        let uses = |it: &usize| *it != template && self.needs(*it).contains(&template);
        (0..self.templates.len()).filter(uses).collect()
    }

    /// All templates by schema and name, with variants after their parents.
    pub fn in_order(&self) -> Vec<usize> {
        let key = |at: usize| {
            let template = &self.templates[at];
            (&template.schema, template.name.to_lowercase(), at)
        };
        let mut order = Vec::from_iter(0..self.templates.len());
        order.sort_by_cached_key(|at| Vec::from_iter(self.ancestry(*at).into_iter().map(key)));
        order
    }

    /// From the top of its family down to the template. A member of a cycle is a top.
    pub fn ancestry(&self, template: usize) -> Vec<usize> {
        let mut ancestry = vec![template];
        while let Some(parent) = self.parent(ancestry[ancestry.len() - 1]) {
            if let Some(position) = ancestry.iter().position(|it| *it == parent) {
                ancestry.truncate(position + 1);
                break;
            }
            ancestry.push(parent);
        }
        ancestry.reverse();
        ancestry
    }
}
