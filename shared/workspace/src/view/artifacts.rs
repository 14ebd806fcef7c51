//! Products and artifacts as one tree, and the description of each.

mod questions;

use ontomill_protocol::{
    ArtifactsSummary, Aspect, AssemblyQuery, AssemblyRow, Candidates, ConnectionKind, EntityKind,
    JoinedProduct, Match, Page, PartConnection, PartDescription, ProductJoin, Window,
};
use ontomill_store::vocab::{mp, owl};
use ontomill_store::{TermId, Triple};
use ontomill_validate::counted_name;
use rustc_hash::FxHashMap;

use super::filter::Needle;
use super::product_structure::ProductStructure;
use super::{Last, Memo, View, assembly};
use crate::artifacts::{
    ARTIFACT, AT_FEATURE, CONNECTS, Cpm, HAS_FEATURE, HAS_FUNCTION, HAS_SUB_ARTIFACT, NAME,
    UNJOINED, aspect_terms, connection_class,
};
use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::values::{self, page};

const CONNECTIONS_SHOWN: Window = Window {
    offset: 0,
    limit: 200,
};
const NAMESAKES_SHOWN: usize = 20;

#[derive(Default)]
pub(super) struct Kept {
    structure: Option<ProductStructure>,
    tree: Last<AssemblyQuery, assembly::Rows>,
    /// By template.
    answers: FxHashMap<TermId, questions::Answers>,
}

impl View<'_> {
    pub fn artifacts_summary(self) -> ArtifactsSummary {
        let (cpm, graph) = (Cpm(self.store), self.store.entailed());
        let (parts, property) = (cpm.parts(), cpm.term(HAS_FUNCTION));
        let has_function =
            |part: &&TermId| property.is_some_and(|it| graph.object(**part, it).is_some());
        ArtifactsSummary {
            parts: parts.len(),
            with_function: parts.iter().filter(has_function).count(),
            questions: self.saved_questions(),
        }
    }

    pub fn artifact_tree(self, query: AssemblyQuery, memo: &mut Memo) -> Page<AssemblyRow> {
        let (cpm, kept) = (Cpm(self.store), &mut memo.artifacts);
        let structure = kept.structure.get_or_insert_with(|| {
            self.structure_with(cpm.instances(ARTIFACT), cpm.term(HAS_SUB_ARTIFACT))
        });
        let mut tree = self.assembly_page(structure, query, &mut kept.tree);
        for row in tree.rows.iter_mut().map(|it| &mut it.part) {
            if let Some(part) = self.store.terms.find_key(&row.individual.id) {
                let mark = cpm.term(UNJOINED).filter(|_| cpm.is(part, UNJOINED));
                row.asserted = self.words.all_named(cpm.objects(part, HAS_FUNCTION));
                row.inferred = self.words.all_named(mark);
            }
        }
        tree
    }

    pub fn part_description(self, id: &str, memo: &mut Memo) -> Outcome<PartDescription> {
        let (cpm, words) = (Cpm(self.store), self.words);
        let part = counted_name(self.store, values::entity(self.store, id)?);
        if !cpm.is_part(part) {
            return Err(refusal(
                format!("{} is neither a part nor an artifact.", words.label(part)),
                "Pick one in the tree.",
            ));
        }
        let values = |it| (it, words.all_named(cpm.objects(part, aspect_terms(it).0)));
        let connections = words.sorted(cpm.subjects(CONNECTS, part));
        let connection = |&it: &TermId| {
            let others = cpm.objects(it, CONNECTS).into_iter();
            let mut kinds = ConnectionKind::ALL.into_iter();
            PartConnection {
                id: self.store.terms.key(it),
                kind: kinds.find(|kind| cpm.is(it, connection_class(*kind))),
                others: words.all_named(others.filter(|other| *other != part)),
                features: words.all_named(cpm.objects(it, AT_FEATURE)),
            }
        };
        Ok(PartDescription {
            part: words.named(part),
            artifact: cpm.artifact_of(part).map(|it| words.named(it)),
            join: self.product_join(part),
            aspects: Aspect::ALL.map(values).into(),
            connections: page(&connections, CONNECTIONS_SHOWN, None, connection),
            answers: self.answers_about(part, memo),
            problems: self.problems_on(part),
        })
    }

    fn product_join(self, part: TermId) -> ProductJoin {
        let (store, cpm) = (self.store, Cpm(self.store));
        let described = |product| JoinedProduct {
            product: self.words.named(product),
            number: (store.asserted().text(product, mp::PART_HAS_ID)).map(str::to_owned),
            place: documents::place(store, product),
        };
        let products_named = |subject, property: Option<TermId>| {
            let graph = store.asserted();
            let names = property
                .into_iter()
                .flat_map(|it| graph.objects(subject, it));
            let named = names.flat_map(|it| graph.subjects(mp::PART_HAS_NAME, it));
            Vec::from_iter(named.filter(|it| cpm.is_product(*it)))
        };
        match (cpm.artifact_of(part), cpm.product_of(part)) {
            (Some(artifact), Some(product)) if artifact != product => {
                let mut ties = store
                    .aliases
                    .spellings(Triple::new(part, owl::SAME_AS, part));
                match ties.any(|it| store.is_asserted(it)) {
                    true => ProductJoin::Stated(described(product)),
                    false => ProductJoin::Inferred(described(product)),
                }
            }
            (_, Some(product)) => ProductJoin::Product {
                product: described(product),
                namesakes: (products_named(product, Some(mp::PART_HAS_NAME)).len())
                    .saturating_sub(1),
            },
            (artifact, None) => {
                let mut free = products_named(artifact.unwrap_or(part), cpm.term(NAME));
                free.retain(|it| cpm.artifact_of(*it).is_none());
                let first = self.words.sorted(free).into_iter().take(NAMESAKES_SHOWN);
                ProductJoin::Unjoined(first.map(described).collect())
            }
        }
    }

    pub fn artifact_choices(self, among: &Candidates, text: &str, limit: usize) -> Vec<Match> {
        let (cpm, terms) = (Cpm(self.store), &self.store.terms);
        let mut found = match among {
            Candidates::Parts => cpm.parts(),
            Candidates::Values(aspect) => cpm.instances(aspect_terms(*aspect).1),
            Candidates::InstancesOf(class) => {
                let class = terms.find_key(class).into_iter();
                cpm.once(class.flat_map(|it| self.store.entailed().instances(it)))
            }
            Candidates::FeaturesOf(part) => {
                (terms.find_key(part)).map_or_else(Vec::new, |it| cpm.objects(it, HAS_FEATURE))
            }
        };
        let needle = Needle::new(text);
        let lowercase = |term: &TermId| self.words.label(*term).to_lowercase();
        found.retain(|it| needle.is_in(&lowercase(it)));
        let mut found = self.words.sorted(found);
        found.sort_by_cached_key(|it| lowercase(it) != needle.text);
        let offer = |term| {
            let products = self
                .store
                .entailed()
                .subjects(mp::PART_HAS_HASASSEMBLY, term);
            let holders = cpm.once(products.chain(cpm.subjects(HAS_SUB_ARTIFACT, term)));
            let holder = self.words.all_named(holders).into_iter().next();
            Match {
                entity: self.words.named(term),
                kind: EntityKind::Individual,
                context: holder.map_or_else(String::new, |it| format!("in {}", it.label)),
            }
        };
        found.into_iter().take(limit).map(offer).collect()
    }
}
