//! What a new revision of a BOM changes, and what that touches in the other.

use std::collections::{BTreeMap, BTreeSet};

use ontomill_bom::Structure;
use ontomill_bom::matching::{Entry, follow};
use ontomill_protocol::BomSide;
use ontomill_store::vocab::{rdf, rdfs};
use ontomill_store::{DocumentId, Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Editor;
use crate::boms::{Boms, ITEM_CLASSES, Stated, quantity_text};
use crate::sources::some_of;

/// The items of both revisions in one list, the earlier first.
pub(super) struct Revision {
    pub side: BomSide,
    pub entries: Vec<Entry>,
    pub terms: Vec<TermId>,
    /// The same item in the other revision.
    pub counterparts: Vec<Option<usize>>,
    /// How many items on this side are in other documents.
    pub others: usize,
    /// By assembly and component; none for one piece.
    quantities: FxHashMap<[usize; 2], String>,
    /// Those of each earlier item, in the other BOM.
    partners: Vec<Vec<TermId>>,
}

impl Revision {
    pub fn new(
        store: &Store,
        boms: &Boms,
        side: BomSide,
        replaced: &[DocumentId],
        structure: &Structure,
        new_terms: &[TermId],
    ) -> Self {
        let stated = Stated(store.asserted());
        let class = stated.term(ITEM_CLASSES[side as usize]);
        let is_replaced = |item: &usize| {
            let typing = class.map(|it| Triple::new(boms.terms[*item], rdf::TYPE, it));
            typing.is_some_and(|it| {
                store
                    .documents_of(it)
                    .iter()
                    .any(|id| replaced.contains(id))
            })
        };
        let on_side = (0..boms.terms.len()).filter(|it| boms.side(*it) == side);
        let (mut earlier, others): (Vec<_>, Vec<_>) = on_side.partition(is_replaced);
        // Namesakes are followed in the order of their files.
        let line = |term| {
            replaced
                .iter()
                .find_map(|id| store.document(*id)?.line_of(term))
        };
        earlier.sort_by_cached_key(|it| line(boms.terms[*it]));
        let places: FxHashMap<usize, usize> = earlier.iter().copied().zip(0..).collect();
        let entry = |side, number: &String, name: &String| Entry {
            side,
            number: number.clone(),
            name: if name == number {
                String::new()
            } else {
                name.clone()
            },
            ..Entry::default()
        };
        let old = earlier.iter().map(|it| &boms.entries[*it]);
        let old = old.map(|it| entry(0, &it.number, &it.name));
        let new = structure
            .items
            .iter()
            .map(|it| entry(1, &it.number, &it.name));
        let partners = |item: &usize| {
            boms.partners[*item]
                .iter()
                .map(|it| boms.terms[it.0])
                .collect()
        };
        let mut revision = Self {
            side,
            entries: old.chain(new).collect(),
            terms: (earlier.iter().map(|it| boms.terms[*it]))
                .chain(new_terms.iter().copied())
                .collect(),
            counterparts: vec![None; earlier.len() + new_terms.len()],
            others: others.len(),
            quantities: FxHashMap::default(),
            partners: earlier.iter().map(partners).collect(),
        };
        for (assembly, item) in earlier.iter().enumerate() {
            for &part in boms.entries[*item]
                .components
                .iter()
                .filter_map(|it| places.get(it))
            {
                let quantity = stated.quantity(revision.terms[assembly], revision.terms[part]);
                revision.add_use([assembly, part], quantity);
            }
        }
        let mut uses = BTreeMap::<_, Vec<_>>::new();
        for line in &structure.lines {
            let ends = [line.assembly, line.component].map(|it| it + earlier.len());
            uses.entry(ends)
                .or_default()
                .push((line.quantity, line.unit.as_str(), line.length));
        }
        for (ends, lines) in uses {
            revision.add_use(ends, quantity_text(lines.into_iter()));
        }
        for [old, new] in follow(&revision.entries) {
            (revision.counterparts[old], revision.counterparts[new]) = (Some(new), Some(old));
        }
        revision
    }

    fn add_use(&mut self, ends @ [assembly, component]: [usize; 2], quantity: Option<String>) {
        self.entries[assembly].components.push(component);
        self.entries[component].users.push(assembly);
        self.quantities.extend(quantity.map(|it| (ends, it)));
    }

    pub fn is_earlier(&self, item: usize) -> bool {
        self.entries[item].side == 0
    }

    pub fn label(&self, item: usize) -> &str {
        let Entry { number, name, .. } = &self.entries[item];
        if name.is_empty() { number } else { name }
    }

    fn labels(&self, items: &[usize]) -> String {
        some_of(&Vec::from_iter(
            items.iter().map(|it| self.label(*it).to_owned()),
        ))
    }

    /// In sentences, for an item of the new revision or one that is gone.
    fn changes_to(&self, item: usize) -> Vec<String> {
        let users = &self.entries[item].users;
        let old = match (self.is_earlier(item), self.counterparts[item]) {
            (true, Some(_)) => return Vec::new(),
            (true, None) if users.is_empty() => return vec!["Removed.".to_owned()],
            (true, None) => return vec![format!("Removed from {}.", self.labels(users))],
            (false, None) if users.is_empty() => return vec!["Added.".to_owned()],
            (false, None) => return vec![format!("Added to {}.", self.labels(users))],
            (false, Some(old)) => old,
        };
        let (before, now) = (&self.entries[old], &self.entries[item]);
        let mut changes = Vec::new();
        if before.name != now.name {
            changes.push(format!("Renamed from {}.", self.label(old)));
        }
        if before.number != now.number {
            let [was, is] =
                [&before.number, &now.number].map(|it| if it.is_empty() { "none" } else { it });
            changes.push(format!("Its part number went from {was} to {is}."));
        }
        let only_in = |users: &[usize], others: &[usize]| {
            let kept = FxHashSet::from_iter(others.iter().filter_map(|it| self.counterparts[*it]));
            Vec::from_iter(users.iter().copied().filter(|it| !kept.contains(it)))
        };
        let (left, joined) = (only_in(&before.users, users), only_in(users, &before.users));
        let (from, to) = (|| self.labels(&left), || self.labels(&joined));
        changes.extend(match (left.is_empty(), joined.is_empty()) {
            (true, true) => None,
            (true, false) => Some(format!("Now also used in {}.", to())),
            (false, true) => Some(format!("No longer used in {}.", from())),
            (false, false) => Some(format!("Moved from {} to {}.", from(), to())),
        });
        let stayed = users.iter().filter(|it| joined.binary_search(it).is_err());
        let mut places =
            Vec::from_iter(stayed.filter_map(|it| Some([self.counterparts[*it]?, *it])));
        if let (&[from], &[to]) = (&left[..], &joined[..]) {
            places.push([from, to]);
        }
        for [from, to] in places {
            let [was, is] = [[from, old], [to, item]]
                .map(|it| self.quantities.get(&it).map_or("1", String::as_str));
            if was != is {
                changes.push(format!(
                    "Its quantity in {} went from {was} to {is}.",
                    self.label(to)
                ));
            }
        }
        changes
    }

    /// The item's partners or, if it has none, those of the nearest linked assemblies above it.
    fn touched_by(&self, item: usize) -> BTreeSet<TermId> {
        let (mut waiting, mut seen, mut touched) =
            (vec![item], FxHashSet::default(), BTreeSet::new());
        while let Some(item) = waiting.pop() {
            let both = [Some(item), self.counterparts[item]].into_iter().flatten();
            let partners = Vec::from_iter(
                both.clone()
                    .filter_map(|it| self.partners.get(it))
                    .flatten(),
            );
            if partners.is_empty() {
                waiting.extend(
                    both.flat_map(|it| &self.entries[it].users)
                        .filter(|it| seen.insert(**it)),
                );
            }
            touched.extend(partners);
        }
        touched
    }
}

impl Editor<'_> {
    pub(super) fn record_changes(&mut self, id: DocumentId, header: TermId, revision: &Revision) {
        let [has_change, changed_item, touches] =
            ["has_change", "changed_item", "touches"].map(|it| self.bom_term(it));
        let (mut count, mut all_touched) = (0, FxHashSet::default());
        for item in 0..revision.entries.len() {
            let changes = revision.changes_to(item);
            if changes.is_empty() {
                continue;
            }
            count += 1;
            let iri = format!("{}#~change{count}", self.store.terms.text(header));
            let node = self.store.terms.intern_iri(&iri);
            self.assert(id, header, has_change, node);
            self.assert_text(id, node, rdfs::LABEL, revision.label(item));
            self.assert_text(id, node, rdfs::COMMENT, &changes.join(" "));
            if !revision.is_earlier(item) {
                self.assert(id, node, changed_item, revision.terms[item]);
            }
            for other in revision.touched_by(item) {
                self.assert(id, node, touches, other);
                all_touched.insert(other);
            }
        }
        let other = revision.side.other().word();
        self.notes.push(match count {
            0 => "The revision changes no item.".to_owned(),
            1 => format!(
                "The revision changes 1 item, and touches {} in the {other} BOM.",
                all_touched.len()
            ),
            _ => format!(
                "The revision changes {count} items, and touches {} in the {other} BOM.",
                all_touched.len()
            ),
        });
    }
}
