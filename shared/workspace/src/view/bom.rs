//! The two BOMs and their links.

mod lists;

use std::cell::OnceCell;

use ontomill_bom::matching::Match;
use ontomill_bom::{Node, Pair};
use ontomill_protocol::{
    AssemblyQuery, BomItem, BomName, BomOverview, BomPartner, BomRequest, BomResponse, BomRow,
    BomSide, BomSummary, BomTreeQuery, ItemState, Page, SuggestedLink,
};
use ontomill_store::TermId;
use ontomill_validate::Quantity;

use self::lists::{Changes, Problems};
use super::assembly::{Rows, Selection};
use super::filter::Needle;
use super::product_structure::{PartSet, ProductStructure};
use super::{Last, Memo, View};
use crate::boms::{self, Boms, ONTOLOGIES, Stated};
use crate::documents;
use crate::failure::{Outcome, not_there};
use crate::values::page;

const PARTNERS_ON_A_ROW: usize = 12;

/// What was worked out in this revision.
#[derive(Default)]
pub(crate) struct Kept {
    read: OnceCell<Reading>,
    trees: [Last<BomTreeQuery, Rows>; 2],
}

/// Its items are in the same order in `boms` and in `pair`.
struct Reading {
    boms: Boms,
    pair: Pair,
    structures: [ProductStructure; 2],
    problems: Problems,
    changes: Changes,
    suggestions: OnceCell<Vec<Match>>,
}

impl Reading {
    fn name(&self, item: usize) -> BomName {
        self.pair.items[item].name.clone()
    }

    fn partners(&self, item: usize, most: usize) -> Vec<BomPartner> {
        let partner = |&(other, is_same): &(usize, bool)| BomPartner {
            item: self.name(other),
            is_same,
        };
        self.boms.partners[item]
            .iter()
            .take(most)
            .map(partner)
            .collect()
    }

    fn suggestions(&self) -> &[Match] {
        self.suggestions.get_or_init(|| self.boms.suggestions())
    }

    fn suggestion(&self, found: &Match) -> SuggestedLink {
        SuggestedLink {
            ends: found.ends.map(|it| self.name(it)),
            is_exact: found.reason.is_exact(),
            reason: found.reason.words().to_owned(),
        }
    }
}

impl View<'_> {
    pub fn bom_pair(self, memo: &mut Memo) -> &Pair {
        &memo.bom.read.get_or_init(|| self.read_boms()).pair
    }

    pub fn bom(self, request: BomRequest, memo: &mut Memo) -> Outcome<BomResponse> {
        let Kept { read, trees } = &mut memo.bom;
        let read = read.get_or_init(|| self.read_boms());
        Ok(match request {
            BomRequest::Summary => BomResponse::Summary(self.bom_summary(read)),
            BomRequest::Tree(query) => {
                let last = &mut trees[query.side as usize];
                BomResponse::Tree(self.bom_tree(read, query, last))
            }
            BomRequest::Item { id } => BomResponse::Item(Box::new(self.bom_item(read, &id)?)),
            BomRequest::Suggestions(window) => {
                BomResponse::Suggestions(page(read.suggestions(), window, None, |it| {
                    read.suggestion(it)
                }))
            }
            BomRequest::Problems(window) => {
                BomResponse::Problems(page(&read.problems.all, window, None, |it| {
                    self.bom_problem(read, it)
                }))
            }
            BomRequest::Changes(window) => {
                BomResponse::Changes(page(&read.changes.all, window, None, |it| it.told(read)))
            }
        })
    }

    fn read_boms(self) -> Reading {
        let boms = Boms::read(self.store, self.words);
        let node = |(at, state): (usize, ItemState)| {
            let entry = &boms.entries[at];
            let (label, number) = match entry.name.is_empty() {
                true => (entry.number.clone(), String::new()),
                false => (entry.name.clone(), entry.number.clone()),
            };
            let (id, side) = (self.store.terms.key(boms.terms[at]), boms.side(at));
            Node {
                name: BomName {
                    id,
                    label,
                    number,
                    side,
                    state,
                },
                components: entry.components.clone(),
                partners: boms.partners[at].clone(),
            }
        };
        let items = boms
            .states(self.store)
            .into_iter()
            .enumerate()
            .map(node)
            .collect();
        let structures = BomSide::BOTH.map(|side| structure(&boms, side));
        let roots = (structures.each_ref())
            .map(|it| it.roots.iter().map(|it| boms.positions[it]).collect());
        Reading {
            pair: Pair { items, roots },
            problems: self.bom_problems(&boms),
            changes: self.bom_changes(&boms),
            structures,
            boms,
            suggestions: OnceCell::new(),
        }
    }

    fn bom_summary(self, read: &Reading) -> BomSummary {
        let overview = |side: BomSide| {
            let root = read.boms.terms[*read.pair.roots[side as usize].first()?];
            let imported = boms::documents_of(self.store, ONTOLOGIES[side as usize]);
            let document = imported
                .first()
                .copied()
                .or_else(|| self.store.home_of(root));
            let names = read.pair.items.iter().map(|it| &it.name);
            let count = |state| {
                names
                    .clone()
                    .filter(|it| (it.side, it.state) == (side, state))
                    .count()
            };
            Some(BomOverview {
                name: document
                    .map_or("", |id| documents::name(self.store, id))
                    .to_owned(),
                states: ItemState::ALL.map(count),
            })
        };
        BomSummary {
            sides: BomSide::BOTH.map(overview),
            suggestions: read.suggestions().len(),
            exact_suggestions: read
                .suggestions()
                .iter()
                .filter(|it| it.reason.is_exact())
                .count(),
            problems: read.problems.all.len(),
            changes: read.changes.all.len(),
            linkable_below: boms::items_in(&read.boms.links_below(None)),
        }
    }

    fn bom_tree(
        self,
        read: &Reading,
        mut query: BomTreeQuery,
        last: &mut Last<BomTreeQuery, Rows>,
    ) -> Page<BomRow> {
        let window = std::mem::take(&mut query.window);
        let structure = &read.structures[query.side as usize];
        let tree = last.get(query, |query| {
            let mut folds = AssemblyQuery {
                opened: query.opened.clone(),
                closed: query.closed.clone(),
                ..AssemblyQuery::default()
            };
            folds.parts.locate.clone_from(&query.locate);
            self.unfold(structure, selection(read, query), &folds)
        });
        let stated = Stated(self.store.entailed());
        page(&tree.rows, window, tree.located, |row| {
            let at = read.boms.positions[&row.part];
            BomRow {
                key: row.key,
                item: read.name(at),
                depth: row.depth,
                open: row.open,
                quantity: row.above.and_then(|it| stated.quantity(it, row.part)),
                partners: read.partners(at, PARTNERS_ON_A_ROW),
                partner_count: read.boms.partners[at].len(),
                severity: read.problems.about(at).map(|it| it.severity).max(),
                is_changed: read.changes.changed.contains(&at),
                is_touched: read.changes.touched.contains(&at),
                matches: row.matches,
                closes_cycle: row.closes_cycle,
            }
        })
    }

    fn bom_item(self, read: &Reading, id: &str) -> Outcome<BomItem> {
        let found = self
            .store
            .terms
            .find_key(id)
            .and_then(|it| read.boms.position(self.store, it));
        let at = found.ok_or_else(|| not_there("That item"))?;
        let (term, users) = (read.boms.terms[at], &read.boms.entries[at].users);
        let suggestions = read.suggestions().iter().filter(|it| it.ends.contains(&at));
        let changes = read.changes.all.iter().filter(|it| it.concerns(at));
        Ok(BomItem {
            item: read.name(at),
            total: Stated(self.store.entailed())
                .text(term, "total_text")
                .map(str::to_owned),
            place: documents::place(self.store, term),
            used_in: users
                .iter()
                .map(|it| self.words.named(read.boms.terms[*it]))
                .collect(),
            partners: read.partners(at, usize::MAX),
            suggestions: suggestions.map(|it| read.suggestion(it)).collect(),
            problems: read
                .problems
                .about(at)
                .map(|it| self.bom_problem(read, it))
                .collect(),
            changes: changes.map(|it| it.told(read)).collect(),
            linkable_below: boms::items_in(&read.boms.links_below(Some(at))),
        })
    }
}

/// Its quantities are not used: a BOM's have units.
fn structure(boms: &Boms, side: BomSide) -> ProductStructure {
    let mut items = Vec::from_iter((0..boms.terms.len()).filter(|it| boms.side(*it) == side));
    let members = items.iter().map(|at| {
        let components = boms.entries[*at].components.iter();
        (
            boms.terms[*at],
            components
                .map(|it| (boms.terms[*it], Quantity::ONE))
                .collect(),
        )
    });
    let members = members.collect();
    items.sort_by_key(|it| {
        (
            !boms.entries[*it].users.is_empty(),
            boms.entries[*it].components.is_empty(),
        )
    });
    ProductStructure::new(
        members,
        items.into_iter().map(|it| boms.terms[it]).collect(),
    )
}

/// `None` if nothing is filtered.
fn selection(read: &Reading, query: &BomTreeQuery) -> Option<Selection> {
    let needle = Needle::new(&query.text);
    let passes = |(node, _): &(&Node, &TermId)| {
        let BomName {
            label,
            number,
            state,
            ..
        } = &node.name;
        query.state.is_none_or(|it| it == *state)
            && [label, number]
                .iter()
                .any(|it| needle.is_in(&it.to_lowercase()))
    };
    (query.state.is_some() || !needle.is_empty()).then(|| {
        let all = read.pair.items.iter().zip(&read.boms.terms);
        let matching: PartSet = all.filter(passes).map(|it| *it.1).collect();
        let holding = read.structures[query.side as usize].holding(matching.iter().copied());
        Selection { matching, holding }
    })
}
