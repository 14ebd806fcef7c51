//! Carries the links over to a new revision of a BOM.

use std::collections::BTreeSet;

use ontomill_store::{Step, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Editor;
use super::changes::Revision;
use crate::boms::{Boms, Stated};
use crate::sources::some_of;

/// Each link's property while both its ends are there, and while it is kept aside.
const LINKS: [[&str; 2]; 2] = [
    ["is_the_same", "was_the_same"],
    ["is_linked_to", "was_linked_to"],
];

impl Editor<'_> {
    pub(super) fn move_links(&mut self, boms: &Boms, revision: &Revision) {
        let earlier = revision.entries.partition_point(|it| it.side == 0);
        let arriving = FxHashSet::from_iter(&revision.terms[earlier..]);
        let (mut moved, mut vanished) = (FxHashMap::default(), FxHashMap::default());
        for (at, &term) in revision.terms[..earlier].iter().enumerate() {
            let mut now = revision.counterparts[at].map_or(term, |it| revision.terms[it]);
            if revision.counterparts[at].is_none() {
                // Another item has taken its IRI, and must not get its links.
                if arriving.contains(&term) {
                    let iri = format!("{}~gone", self.store.terms.text(term));
                    now = self.store.terms.intern_iri(&iri);
                }
                vanished.insert(now, revision.label(at));
            }
            moved.insert(term, now);
        }
        let follow = |term| moved.get(&term).copied().unwrap_or(term);
        let is_there = |term: &TermId| {
            arriving.contains(term)
                || boms.positions.contains_key(term) && !moved.contains_key(term)
        };

        let (former_label, touches) = (self.bom_term("former_label"), self.bom_term("touches"));
        let (mut links, mut set_aside, mut restored) = (Vec::new(), BTreeSet::new(), 0);
        let mut have_same = FxHashSet::default();
        for (kind, names) in LINKS.into_iter().enumerate() {
            let [live, aside] = names.map(|it| self.bom_term(it));
            for (name, property) in names.into_iter().zip([live, aside]) {
                let mut pairs = Stated(self.store.asserted()).pairs(name);
                pairs.sort_by_key(|ends| ends.map(|it| self.store.terms.text(it)));
                for old in pairs {
                    let ends = old.map(follow);
                    let is_live = match property == live {
                        true => !ends.iter().any(|it| vanished.contains_key(it)),
                        false => ends
                            .iter()
                            .all(|it| is_there(it) && (kind > 0 || !have_same.contains(it))),
                    };
                    have_same.extend(ends.into_iter().filter(|_| is_live));
                    let before = Triple::new(old[0], property, old[1]);
                    let after = Triple::new(ends[0], if is_live { live } else { aside }, ends[1]);
                    restored += usize::from(is_live && property == aside);
                    set_aside.extend(ends.into_iter().filter(|it| vanished.contains_key(it)));
                    // A link in the document that is replaced would go with it.
                    let mut holders = self.store.documents_of(before).iter();
                    if after != before
                        || holders.all(|id| self.steps.contains(&Step::RemoveDocument(*id)))
                    {
                        self.retracted.insert(before);
                        links.push(after);
                    }
                }
            }
        }
        for [item, label] in Stated(self.store.asserted()).pairs("former_label") {
            if arriving.contains(&item) {
                self.retracted
                    .insert(Triple::new(item, former_label, label));
            }
        }
        for [change, item] in Stated(self.store.asserted()).pairs("touches") {
            let before = Triple::new(change, touches, item);
            if follow(item) != item {
                self.retracted.insert(before);
                let document = self.store.documents_of(before)[0];
                self.assert(document, change, touches, follow(item));
            }
        }
        if restored > 0 {
            self.notes.push(format!(
                "Links that were kept aside and hold again: {restored}."
            ));
        }
        let mut labels = Vec::new();
        for item in set_aside {
            let label = self.store.terms.intern_string(vanished[&item]);
            links.push(Triple::new(item, former_label, label));
            labels.push(vanished[&item].to_owned());
        }
        if !labels.is_empty() {
            labels.sort();
            let names = some_of(&labels);
            self.notes.push(format!(
                "Gone, with their links kept aside until they return: {names}."
            ));
        }
        if !links.is_empty() {
            let document = self.links_document();
            self.asserted.entry(document).or_default().extend(links);
        }
    }
}
