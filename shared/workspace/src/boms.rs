//! The items of both BOMs and their links, as the Cone-BOM vocabulary states them.

use ontomill_bom::matching::{self, Entry, Match};
use ontomill_protocol::{BomSide, ItemState};
use ontomill_store::{DocumentId, Graph, Store, TermId};
use ontomill_validate::counted_name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::documents;
use crate::values::Words;

pub(crate) const NAMESPACE: &str = "urn:ontomill:cone-bom#";
/// These three are in the order of [`BomSide::BOTH`].
pub(crate) const ONTOLOGIES: [&str; 2] = ["urn:ontomill:ebom", "urn:ontomill:mbom"];
pub(crate) const ITEM_CLASSES: [&str; 2] = ["Eitem", "Mitem"];
pub(crate) const ELEMENT_PROPERTIES: [&str; 2] = ["has_Eelement", "has_Melement"];

/// Reads a graph by the vocabulary's local names. A name that the store lacks matches nothing.
#[derive(Clone, Copy)]
pub(crate) struct Stated<'a>(pub Graph<'a>);

impl<'a> Stated<'a> {
    pub fn term(self, name: &str) -> Option<TermId> {
        self.0.terms().find_iri(&[NAMESPACE, name].concat())
    }

    pub fn pairs(self, property: &str) -> Vec<[TermId; 2]> {
        let triples = self.term(property).map(|it| self.0.with_predicate(it));
        Vec::from_iter(
            triples
                .into_iter()
                .flatten()
                .map(|it| [it.subject, it.object]),
        )
    }

    pub fn objects(self, subject: TermId, property: &str) -> Vec<TermId> {
        let objects = self.term(property).map(|it| self.0.objects(subject, it));
        objects.into_iter().flatten().collect()
    }

    pub fn text(self, subject: TermId, property: &str) -> Option<&'a str> {
        self.0.text(subject, self.term(property)?)
    }

    pub fn instances(self, class: &str) -> Vec<TermId> {
        let instances = self.term(class).map(|it| self.0.instances(it));
        instances.into_iter().flatten().collect()
    }

    /// How much of a component one assembly takes, in words. `None` for one piece.
    pub fn quantity(self, assembly: TermId, component: TermId) -> Option<String> {
        let (of, has) = (self.term("component"), self.term("has_line"));
        let lines = of.into_iter().flat_map(|it| self.0.subjects(it, component));
        let is_own = |line: &TermId| has.is_some_and(|it| self.0.contains(assembly, it, *line));
        let mut lines = Vec::from_iter(lines.filter(is_own));
        if lines.is_empty() {
            lines.push(component);
        }
        quantity_text(lines.into_iter().map(|line| {
            let number = |property| self.text(line, property).and_then(|it| it.parse().ok());
            let unit = self.text(line, "has_unit").unwrap_or_default();
            (
                number("has_quantity").unwrap_or(1.0),
                unit,
                number("has_length"),
            )
        }))
    }
}

/// From the quantity, unit and cut length of each line. `None` for one piece.
pub(crate) fn quantity_text<'a>(
    lines: impl Iterator<Item = (f64, &'a str, Option<f64>)>,
) -> Option<String> {
    let mut lines = Vec::from_iter(lines);
    lines.sort_by_key(|it| (it.1, it.2.map(f64::to_bits), it.0.to_bits()));
    let alike = lines.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2));
    let texts = alike.map(|lines| {
        let sum = (lines.iter().map(|it| it.0).sum::<f64>() * 1e6).round() / 1e6;
        let length = lines[0].2.map(|it| format!(" of length {it}"));
        format!("{sum} {}", lines[0].1).trim_end().to_owned() + &length.unwrap_or_default()
    });
    Some(Vec::from_iter(texts).join(" + ")).filter(|it| it != "1")
}

pub(crate) fn documents_of(store: &Store, ontology: &str) -> Vec<DocumentId> {
    let ids = documents::of_user(store).map(|(id, _)| id);
    Vec::from_iter(ids.filter(|id| documents::ontology_iri(store, *id) == Some(ontology)))
}

/// Items are known by their positions, which are in the order of their labels.
#[derive(Default)]
pub(crate) struct Boms {
    pub terms: Vec<TermId>,
    pub entries: Vec<Entry>,
    /// On the other side, each with whether it is the same. Those that are come first.
    pub partners: Vec<Vec<(usize, bool)>>,
    pub positions: FxHashMap<TermId, usize>,
}

impl Boms {
    /// It reads what is asserted too, so that an edit need not wait for inference.
    pub fn read(store: &Store, words: Words) -> Self {
        let sides = sides(store);
        let terms = words.sorted(sides.keys().copied());
        let stated = Stated(store.entailed());
        let entry = |term: &TermId| {
            let number = stated.text(*term, "has_number").unwrap_or_default();
            let name = Some(words.label(*term)).filter(|it| it != number);
            Entry {
                side: sides[term],
                number: number.to_owned(),
                name: name.unwrap_or_default(),
                ..Entry::default()
            }
        };
        let mut boms = Self {
            entries: terms.iter().map(entry).collect(),
            partners: vec![Vec::new(); terms.len()],
            positions: terms.iter().copied().zip(0..).collect(),
            terms,
        };
        boms.read_elements(store);
        boms.read_links(store);
        boms
    }

    pub fn position(&self, store: &Store, term: TermId) -> Option<usize> {
        self.positions.get(&counted_name(store, term)).copied()
    }

    fn placed(&self, store: &Store, pairs: Vec<[TermId; 2]>) -> Vec<[usize; 2]> {
        let place =
            |[a, b]: [TermId; 2]| Some([self.position(store, a)?, self.position(store, b)?]);
        pairs.into_iter().filter_map(place).collect()
    }

    fn read_elements(&mut self, store: &Store) {
        let asserted = Stated(store.asserted());
        let mut pairs = Stated(store.entailed()).pairs("has_direct_element");
        pairs.extend(ELEMENT_PROPERTIES.iter().flat_map(|it| asserted.pairs(it)));
        pairs.extend(asserted.pairs("has_element"));
        pairs.extend(
            asserted
                .pairs("is_element")
                .into_iter()
                .map(|[a, b]| [b, a]),
        );
        let mut pairs = self.placed(store, pairs);
        pairs.sort_unstable();
        pairs.dedup();
        for [assembly, component] in pairs {
            if self.entries[assembly].side == self.entries[component].side {
                self.entries[assembly].components.push(component);
                self.entries[component].users.push(assembly);
            }
        }
    }

    fn read_links(&mut self, store: &Store) {
        for (property, is_same) in [("is_the_same", true), ("is_linked_to", false)] {
            for [one, other] in self.placed(store, Stated(store.entailed()).pairs(property)) {
                if self.entries[one].side != self.entries[other].side {
                    self.partners[one].push((other, is_same));
                    self.partners[other].push((one, is_same));
                }
            }
        }
        for partners in &mut self.partners {
            partners.sort_unstable_by_key(|it| (it.0, !it.1));
            partners.dedup_by_key(|it| it.0);
            partners.sort_by_key(|it| !it.1);
        }
    }

    pub fn side(&self, item: usize) -> BomSide {
        BomSide::BOTH[self.entries[item].side]
    }

    pub fn same_as(&self, item: usize) -> Option<usize> {
        self.partners[item].first().filter(|it| it.1).map(|it| it.0)
    }

    /// Two items that the user has merely linked are not suggested again.
    pub fn suggestions(&self) -> Vec<Match> {
        let is_taken = (0..self.terms.len()).map(|it| self.same_as(it).is_some());
        let mut found = matching::suggest(&self.entries, is_taken.collect());
        found.retain(|it| !self.partners[it.ends[0]].contains(&(it.ends[1], false)));
        found
    }

    /// Each item without a link under the assembly, with what the assembly is the same as, or else
    /// its only partner. `None` stands for all assemblies whose partner holds nothing.
    pub fn links_below(&self, assembly: Option<usize>) -> Vec<[usize; 2]> {
        let with_partner = |top: usize| match self.partners[top][..] {
            [(partner, true), ..] | [(partner, false)] => Some((top, partner)),
            _ => None,
        };
        let tops = assembly.map_or(0..self.terms.len(), |it| it..it + 1);
        let mut links = Vec::new();
        for (top, partner) in tops.filter_map(with_partner) {
            if assembly.is_none() && !self.entries[partner].components.is_empty() {
                continue;
            }
            let (mut waiting, mut seen) = (vec![top], FxHashSet::default());
            while let Some(item) = waiting.pop() {
                for &below in &self.entries[item].components {
                    if self.partners[below].is_empty() && seen.insert(below) {
                        links.push([below, partner]);
                        waiting.push(below);
                    }
                }
            }
        }
        links
    }

    /// Each item's narrowest inferred class.
    pub fn states(&self, store: &Store) -> Vec<ItemState> {
        let mut states = vec![ItemState::NoInterface; self.terms.len()];
        for (class, state) in [
            ("IsolatedElement", ItemState::Isolated),
            ("LinkedElement", ItemState::Linked),
            ("SameElement", ItemState::Same),
        ] {
            let members = Stated(store.entailed()).instances(class).into_iter();
            for at in members.filter_map(|it| self.position(store, it)) {
                states[at] = state;
            }
        }
        states
    }
}

/// The number of items among the first ends.
pub(crate) fn items_in(links: &[[usize; 2]]) -> usize {
    FxHashSet::from_iter(links.iter().map(|it| it[0])).len()
}

/// An item that is in both BOMs is a finding, and shows in the first.
fn sides(store: &Store) -> FxHashMap<TermId, usize> {
    let (stated, asserted) = (Stated(store.entailed()), store.asserted());
    let typed = (0..2).flat_map(|side| {
        let items = stated.instances(ITEM_CLASSES[side]).into_iter();
        items.map(move |it| (it, side))
    });
    let by_rule = BomSide::BOTH.into_iter().flat_map(|side| {
        let pairs = stated.pairs("side").into_iter();
        let own = pairs.filter(move |it| store.terms.text(it[1]) == side.word());
        own.map(move |it| (it[0], side as usize))
    });
    // What was inferred about a removed item lasts until the rules have run.
    let is_there = |term| {
        asserted.matching(Some(term), None, None).next().is_some()
            || asserted.matching(None, None, Some(term)).next().is_some()
    };
    let mut sides = FxHashMap::default();
    for (term, side) in typed.chain(by_rule).filter(|it| is_there(it.0)) {
        sides.entry(counted_name(store, term)).or_insert(side);
    }
    sides
}
