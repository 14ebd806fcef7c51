//! Switches checks on and off, and edits those that are written as Turtle.

use ontomill_owl::is_class;
use ontomill_protocol::CheckingEdit;
use ontomill_rules::disables;
use ontomill_shacl::{deactivates, term_name};
use ontomill_store::{DocumentId, TermId, Triple};

use super::querying::Patch;
use super::{Editor, required};
use crate::failure::{Outcome, not_there};
use crate::view::checking::excerpt::Excerpt;
use crate::view::querying::read_turtle;
use crate::{documents, settings};

const WHAT: &str = "That rule or constraint";

const HOLDING: [&str; 2] = ["property", "rule"];

/// What a shape says for all of its checks, besides its targets.
const SHARED: [&str; 8] = [
    "property",
    "rule",
    "path",
    "name",
    "description",
    "deactivated",
    "declare",
    "prefixes",
];

impl Editor<'_> {
    pub(super) fn checking(&mut self, edit: CheckingEdit) -> Outcome<String> {
        match edit {
            CheckingEdit::Switch { id, on } => self.switch_check(self.check_node(&id)?, on),
            CheckingEdit::AddTurtle { class, text } => {
                let class = self.class(&class)?;
                let document = self.document_for_check(class)?;
                self.retype(document, &[], &text)?;
                Ok(format!("Add a shape for {}", self.label(class)))
            }
            CheckingEdit::ChangeTurtle { id, text } => {
                let (_, Excerpt { document, triples }) = self.editable_excerpt(&id)?;
                self.retype(document, &triples, &text)?;
                Ok("Change a rule or constraint".to_owned())
            }
            CheckingEdit::RemoveTurtle { id } => {
                let (node, excerpt) = self.editable_excerpt(&id)?;
                for triple in self.own_statements(node, excerpt.triples) {
                    self.retract(triple);
                }
                Ok("Remove a rule or constraint".to_owned())
            }
        }
    }

    /// A shape may also be a class, or hold other checks. Then only its constraints are its own.
    fn own_statements(&self, node: TermId, mut triples: Vec<Triple>) -> Vec<Triple> {
        let terms = &self.store.terms;
        let name = |it: &Triple| term_name(terms, it.predicate);
        let holds = |it: &Triple| it.subject == node && self.holds_a_check(it);
        if triples.iter().any(holds) || is_class(self.store.asserted(), node) {
            let is_shared = |name: &str| name.starts_with("target") || SHARED.contains(&name);
            triples.retain(|it| it.subject == node && name(it).is_some_and(|it| !is_shared(it)));
        } else {
            triples.retain(|it| it.subject == node || it.object == node);
        }
        triples
    }

    fn holds_a_check(&self, link: &Triple) -> bool {
        term_name(&self.store.terms, link.predicate).is_some_and(|it| HOLDING.contains(&it))
    }

    fn check_node(&self, id: &str) -> Outcome<TermId> {
        self.store.terms.find_key(id).ok_or_else(|| not_there(WHAT))
    }

    fn editable_excerpt(&self, id: &str) -> Outcome<(TermId, Excerpt)> {
        let node = self.check_node(id)?;
        let excerpt = Excerpt::of(self.store, node).ok_or_else(|| not_there(WHAT))?;
        self.require_unlocked(excerpt.document, WHAT)?;
        Ok((node, excerpt))
    }

    fn switch_check(&mut self, node: TermId, on: bool) -> Outcome<String> {
        let key = ontomill_incremental::switch_key(self.store, node);
        self.set(key, (!on).then(|| settings::YES.to_owned()));
        if !on {
            return Ok("Switch off a rule or constraint".to_owned());
        }
        let terms = &self.store.terms;
        let says_off = |it: &Triple| deactivates(terms, *it) || disables(terms, *it);
        // A deactivated shape takes its property shapes and rules with it.
        let links = self.references_to(node).into_iter();
        let holders = links.filter(|it| self.holds_a_check(it));
        let subjects = holders.map(|it| it.subject).chain([node]);
        let about = subjects.flat_map(|it| self.description_of(it));
        let stated: Vec<_> = about.filter(says_off).collect();
        for triple in stated {
            self.require_editable(triple, "What switches it off")?;
            self.retract(triple);
        }
        Ok("Switch on a rule or constraint".to_owned())
    }

    /// Puts typed Turtle in the place of some triples.
    fn retype(&mut self, document: DocumentId, old: &[Triple], text: &str) -> Outcome {
        required(text, "text")?;
        let name = documents::name(self.store, document).to_owned();
        // No stored blank node has a label like this.
        let typed = read_turtle(&name, text, "~typed", &mut self.store.terms)?;
        let known = documents::get(self.store, document)?.prefixes.clone();
        let mut prefixes = typed.document.prefixes;
        prefixes.extend(known.clone());
        let declared = self.follow_prefixes(document, &known, &prefixes);
        let mut patch = Patch::between(old, &typed.triples, &self.store.terms);
        self.name_blank_nodes(&mut patch);
        self.notes.extend(typed.notes);
        self.apply_patch(document, patch, declared);
        Ok(())
    }
}
