//! The findings on BOM items, and the changes that revisions left.

use std::cmp::Reverse;

use ontomill_protocol::{BomChange, BomProblem, BomSide};
use ontomill_store::vocab::rdfs;
use ontomill_store::{Finding, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reading, View};
use crate::boms::{Boms, ONTOLOGIES, Stated};
use crate::values::sort_key;

const ISOLATED: &str = "bom-isolated";
const KEPT_ASIDE: &str = "Its links are kept aside until it returns.";

/// Without those that are accepted.
pub(super) struct Problems {
    /// Isolated items come last, since they are many and the trees show them.
    pub all: Vec<Finding>,
    by_item: FxHashMap<usize, Vec<usize>>,
}

impl Problems {
    /// A finding about a pair is about both.
    pub fn about(&self, item: usize) -> impl Iterator<Item = &Finding> {
        self.by_item
            .get(&item)
            .into_iter()
            .flatten()
            .map(|it| &self.all[*it])
    }
}

pub(super) struct Changes {
    pub all: Vec<Change>,
    pub changed: FxHashSet<usize>,
    pub touched: FxHashSet<usize>,
}

pub(super) struct Change {
    side: BomSide,
    item: Option<usize>,
    label: String,
    what: String,
    touched: Vec<usize>,
}

impl Change {
    pub fn concerns(&self, item: usize) -> bool {
        self.item == Some(item) || self.touched.contains(&item)
    }

    pub fn told(&self, read: &Reading) -> BomChange {
        BomChange {
            side: self.side,
            id: self.item.map(|it| read.name(it).id),
            label: self.label.clone(),
            what: self.what.clone(),
            touched: self.touched.iter().map(|it| read.name(*it)).collect(),
        }
    }
}

impl View<'_> {
    pub(super) fn bom_problems(self, boms: &Boms) -> Problems {
        let position = |term| boms.position(self.store, term);
        let open = self.pipeline.findings().iter().filter(|it| {
            (it.code.starts_with("bom-") || position(it.focus).is_some())
                && !self.index.standings.is_accepted(it)
        });
        let mut all = Vec::from_iter(self.by_focus(open.collect()).into_iter().cloned());
        all.sort_by_key(|it| (it.code == ISOLATED, Reverse(it.severity), it.code));
        let mut by_item = FxHashMap::<_, Vec<_>>::default();
        for (at, finding) in all.iter().enumerate() {
            let other = finding.value.filter(|it| *it != finding.focus);
            for item in [Some(finding.focus), other]
                .into_iter()
                .flatten()
                .filter_map(position)
            {
                by_item.entry(item).or_default().push(at);
            }
        }
        Problems { all, by_item }
    }

    pub(super) fn bom_problem(self, read: &Reading, finding: &Finding) -> BomProblem {
        BomProblem {
            item: self.words.named(finding.focus),
            is_shown: read.boms.position(self.store, finding.focus).is_some(),
            code: finding.code.to_owned(),
            severity: finding.severity,
            message: self.words.sentence(&finding.message),
        }
    }

    pub(super) fn bom_changes(self, boms: &Boms) -> Changes {
        let stated = Stated(self.store.asserted());
        let items = |terms: Vec<TermId>| {
            let mut found = Vec::from_iter(
                terms
                    .into_iter()
                    .filter_map(|it| boms.position(self.store, it)),
            );
            found.sort_unstable();
            found
        };
        let side_of = |term| {
            let is_second = self.store.terms.text(term).starts_with(ONTOLOGIES[1]);
            BomSide::BOTH[usize::from(is_second)]
        };
        let recorded = stated
            .pairs("has_change")
            .into_iter()
            .map(|[header, node]| Change {
                side: side_of(header),
                item: items(stated.objects(node, "changed_item")).pop(),
                label: self.words.label(node),
                what: stated
                    .0
                    .text(node, rdfs::COMMENT)
                    .unwrap_or_default()
                    .to_owned(),
                touched: items(stated.objects(node, "touches")),
            });
        let mut all = Vec::from_iter(recorded);
        let changed = all.iter().filter_map(|it| it.item).collect();
        let touched = all.iter().flat_map(|it| it.touched.clone()).collect();

        let mut aside = FxHashMap::<_, Vec<_>>::default();
        for [one, other] in [stated.pairs("was_the_same"), stated.pairs("was_linked_to")].concat() {
            aside.entry(one).or_default().push(other);
            aside.entry(other).or_default().push(one);
        }
        let gone = all.iter().enumerate().filter(|it| it.1.item.is_none());
        let mut removals = FxHashMap::from_iter(
            gone.map(|(at, it)| ((it.side, it.label.clone(), it.touched.clone()), at)),
        );
        for [item, label] in stated.pairs("former_label") {
            let Some(partners) = aside.remove(&item) else {
                continue;
            };
            let key = (side_of(item), self.words.label(label), items(partners));
            match (removals.remove(&key), key) {
                (Some(at), _) => all[at].what += &format!(" {KEPT_ASIDE}"),
                (None, (side, label, touched)) => all.push(Change {
                    side,
                    item: None,
                    label,
                    what: KEPT_ASIDE.to_owned(),
                    touched,
                }),
            }
        }
        all.sort_by_cached_key(|it| {
            (
                it.side,
                sort_key(&it.label),
                it.what.clone(),
                it.item,
                it.touched.clone(),
            )
        });
        Changes {
            all,
            changed,
            touched,
        }
    }
}
