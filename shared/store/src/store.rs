use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::graph::Scope;
use crate::triples::{BATCH, INFERRED, Sources};
use crate::vocab::rdf;
use crate::{
    Aliases, Applied, Change, Dictionary, Document, DocumentId, Graph, Source, Step, TermId,
    Triple, TripleSet,
};

/// The documents of a workspace with their triples, and what was inferred from them.
#[derive(Clone)]
pub struct Store {
    pub terms: Dictionary,
    /// Kept by the reasoner.
    pub aliases: Aliases,
    /// What update rules delete. It stays stored, but is not entailed. Kept by the reasoner.
    pub hidden: FxHashSet<Triple>,
    triples: TripleSet,
    documents: BTreeMap<DocumentId, Document>,
    files: BTreeMap<DocumentId, Source>,
    settings: BTreeMap<String, String>,
    /// Few sets of documents occur, so a triple holds only its set's number.
    source_sets: Vec<Vec<DocumentId>>,
    extents: BTreeMap<DocumentId, Extent>,
    /// The classes that a document gives or gave to anything.
    stated_classes: FxHashSet<TermId>,
    asserted_count: usize,
}

/// So many subjects, by their numbers, are searched for a document's triples or skipped together.
const BLOCK: u32 = 64;

#[derive(Clone, Default)]
struct Extent {
    triples: usize,
    /// The blocks in which the document has or had a subject.
    blocks: BTreeSet<u32>,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            terms: Dictionary::default(),
            aliases: Aliases::default(),
            hidden: FxHashSet::default(),
            triples: TripleSet::default(),
            documents: BTreeMap::new(),
            files: BTreeMap::new(),
            settings: BTreeMap::new(),
            source_sets: vec![Vec::new()],
            extents: BTreeMap::new(),
            stated_classes: FxHashSet::default(),
            asserted_count: 0,
        }
    }
}

impl Store {
    /// What the documents say.
    pub fn asserted(&self) -> Graph<'_> {
        Graph::new(self, Scope::Asserted)
    }

    /// What one document says.
    pub fn asserted_in(&self, document: DocumentId) -> Graph<'_> {
        Graph::new(self, Scope::Document(document))
    }

    /// What the documents say and all that was inferred, less what rules hide.
    pub fn entailed(&self) -> Graph<'_> {
        Graph::new(self, Scope::Entailed)
    }

    pub fn triples(&self) -> &TripleSet {
        &self.triples
    }

    pub fn documents(&self) -> impl DoubleEndedIterator<Item = (DocumentId, &Document)> {
        self.documents.iter().map(|(id, document)| (*id, document))
    }

    pub fn document(&self, id: DocumentId) -> Option<&Document> {
        self.documents.get(&id)
    }

    /// The bytes that a document's triples are derived from, if they are.
    pub fn source(&self, id: DocumentId) -> Option<&Source> {
        self.files.get(&id)
    }

    pub fn settings(&self) -> &BTreeMap<String, String> {
        &self.settings
    }

    /// The documents that assert a triple, in the order of their ids; none if it is inferred.
    pub fn documents_of(&self, triple: Triple) -> &[DocumentId] {
        self.documents_in(self.triples.sources(triple).unwrap_or(INFERRED))
    }

    #[inline]
    pub(crate) fn documents_in(&self, sources: Sources) -> &[DocumentId] {
        &self.source_sets[sources as usize]
    }

    /// The classes that documents give to a subject, by number, each with those documents.
    pub fn stated_types(&self, subject: TermId) -> impl Iterator<Item = (TermId, &[DocumentId])> {
        let mut scan = self.triples.scan(Some(subject), Some(rdf::TYPE), None);
        let typings = std::iter::from_fn(move || scan.next_with_sources(&self.triples));
        let stated = typings.filter(|it| it.1 != INFERRED);
        stated.map(|(triple, sources)| (triple.object, self.documents_in(sources)))
    }

    pub(crate) fn may_be_stated_type(&self, class: TermId) -> bool {
        self.stated_classes.contains(&class)
    }

    pub fn is_asserted(&self, triple: Triple) -> bool {
        !self.documents_of(triple).is_empty()
    }

    pub fn asserted_count(&self) -> usize {
        self.asserted_count
    }

    /// How many triples a document has.
    pub fn size_of(&self, document: DocumentId) -> usize {
        self.extents.get(&document).map_or(0, |it| it.triples)
    }

    pub fn inferred_count(&self) -> usize {
        self.triples.len() - self.asserted_count
    }

    /// The document that says most about a subject, preferring one that has a line for it.
    pub fn home_of(&self, subject: TermId) -> Option<DocumentId> {
        let mut counts = BTreeMap::<DocumentId, usize>::new();
        for triple in self.triples.matching(Some(subject), None, None) {
            for document in self.documents_of(triple) {
                *counts.entry(*document).or_default() += 1;
            }
        }
        let has_line = |id: &DocumentId| self.documents[id].line_of(subject).is_some();
        counts
            .into_iter()
            .rev()
            .max_by_key(|(id, count)| (has_line(id), *count))
            .map(|best| best.0)
    }

    /// The only way to alter what the user's documents hold.
    pub fn apply(&mut self, change: &Change) -> Applied {
        let mut applied = Applied::default();
        for step in &change.steps {
            self.apply_step(step, &mut applied);
        }
        applied.inverse.label = change.label.clone();
        applied.inverse.steps.reverse();
        applied
    }

    /// Gives a document the triples and lines that follow from its source. They are no part of
    /// any history, so there is no inverse.
    pub fn derive(
        &mut self,
        id: DocumentId,
        mut triples: Vec<Triple>,
        lines: Vec<(TermId, u32)>,
    ) -> Applied {
        let Some(document) = self.documents.get_mut(&id) else {
            return Applied::default();
        };
        document.lines = lines;
        document.sort();
        triples.sort_unstable();
        let is_gone = |old: &Triple| triples.binary_search(old).is_err();
        let gone: Vec<_> = self.triples_of(id).filter(is_gone).collect();
        let mut touched = self.set_membership(id, &triples, true);
        touched.extend(self.set_membership(id, &gone, false));
        Applied {
            touched,
            ..Applied::default()
        }
    }

    fn apply_step(&mut self, step: &Step, applied: &mut Applied) -> Option<()> {
        let inverse = match step {
            Step::Assert(id, triples) => {
                self.documents.get(id)?;
                let gained = self.set_membership(*id, triples, true);
                // Removing a new document retracts its triples, so the history needs no copy of them.
                if applied.inverse.steps.last() == Some(&Step::RemoveDocument(*id)) {
                    applied.touch(gained);
                    return None;
                }
                applied.touched.extend(&gained);
                (!gained.is_empty()).then_some(Step::Retract(*id, gained))?
            }
            Step::Retract(id, triples) => {
                let lost = self.set_membership(*id, triples, false);
                applied.touched.extend(&lost);
                (!lost.is_empty()).then_some(Step::Assert(*id, lost))?
            }
            Step::AddDocument(id, _) if self.documents.contains_key(id) => return None,
            Step::AddDocument(id, document) => {
                self.documents
                    .entry(*id)
                    .or_insert_with(|| document.clone())
                    .sort();
                Step::RemoveDocument(*id)
            }
            Step::RemoveDocument(id) => {
                if self.files.contains_key(id) {
                    let emptied = self.derive(*id, Vec::new(), Vec::new());
                    applied.touch(emptied.touched);
                    self.apply_step(&Step::SetSource(*id, None), applied);
                }
                self.apply_step(&Step::Retract(*id, self.triples_of(*id).collect()), applied);
                Step::AddDocument(*id, self.documents.remove(id)?)
            }
            Step::SetRole(id, role) => {
                let old = std::mem::replace(&mut self.documents.get_mut(id)?.role, *role);
                (old != *role).then_some(Step::SetRole(*id, old))?
            }
            Step::SetPrefix {
                document,
                prefix,
                namespace,
            } => {
                let prefixes = &mut self.documents.get_mut(document)?.prefixes;
                let namespace = replace_entry(prefixes, prefix, namespace)?;
                Step::SetPrefix {
                    document: *document,
                    prefix: prefix.clone(),
                    namespace,
                }
            }
            Step::SetSetting { key, value } => {
                let value = replace_entry(&mut self.settings, key, value)?;
                Step::SetSetting {
                    key: key.clone(),
                    value,
                }
            }
            Step::SetSource(id, source) => {
                self.documents.get(id)?;
                let old = match source {
                    Some(source) => self.files.insert(*id, source.clone()),
                    None => self.files.remove(id),
                };
                Step::SetSource(*id, old)
            }
            Step::EditSource(id, splices) => {
                let source = self.files.get_mut(id).filter(|_| !splices.is_empty())?;
                let (edited, inverse) = source.spliced(splices)?;
                *source = edited;
                Step::EditSource(*id, inverse)
            }
        };
        applied.restructured |= !matches!(
            inverse,
            Step::Assert(..) | Step::Retract(..) | Step::EditSource(..)
        );
        applied.inverse.steps.push(inverse);
        Some(())
    }

    /// A document's triples, by subject.
    pub fn triples_of(&self, document: DocumentId) -> impl Iterator<Item = Triple> {
        let holds: Vec<bool> = self
            .source_sets
            .iter()
            .map(|set| set.contains(&document))
            .collect();
        let extent = self.extents.get(&document).into_iter();
        extent
            .flat_map(|it| &it.blocks)
            .flat_map(|block| self.triples.about(block * BLOCK..(block + 1) * BLOCK))
            .filter(move |entry| holds[entry.1 as usize])
            .map(|entry| entry.0)
            .take(self.size_of(document))
    }

    /// How many subjects [`Store::triples_of`] looks at.
    pub(crate) fn rows_searched_for(&self, document: DocumentId) -> usize {
        (self.extents.get(&document)).map_or(0, |it| it.blocks.len() * BLOCK as usize)
    }

    /// Puts triples into a document or takes them out, and returns those for which that is news.
    fn set_membership(&mut self, id: DocumentId, triples: &[Triple], member: bool) -> Vec<Triple> {
        let mut changed = triples.to_vec();
        changed.sort_unstable();
        changed.dedup();
        let mut absent = 0;
        let mut successors = BTreeMap::<Sources, Sources>::new();
        changed.retain(|triple| {
            let Some(sources) = self.triples.sources_mut(*triple) else {
                absent += usize::from(member);
                return member;
            };
            let old = *sources;
            let successor = || successor(&mut self.source_sets, old, id, member);
            *sources = *successors.entry(old).or_insert_with(successor);
            self.asserted_count += usize::from(*sources != INFERRED);
            self.asserted_count -= usize::from(old != INFERRED);
            *sources != old
        });
        if absent > 0 {
            let sources = successor(&mut self.source_sets, INFERRED, id, true);
            for batch in changed.chunks(BATCH) {
                let mut batch = batch.to_vec();
                if absent < changed.len() {
                    batch.retain(|triple| !self.triples.contains(*triple));
                }
                self.triples.insert_new(&batch, sources);
            }
            self.asserted_count += absent;
        }
        let extent = self.extents.entry(id).or_default();
        if member {
            extent.triples += changed.len();
            let block = |triple: &Triple| triple.subject.0 / BLOCK;
            let blocks = changed.chunk_by(|left, right| block(left) == block(right));
            extent.blocks.extend(blocks.map(|it| block(&it[0])));
            let typings = changed.iter().filter(|it| it.predicate == rdf::TYPE);
            self.stated_classes.extend(typings.map(|it| it.object));
        } else {
            extent.triples -= changed.len();
        }
        changed
    }

    /// Adds inferred triples, and leaves in the list those that were not there.
    pub fn infer(&mut self, triples: &mut Vec<Triple>) {
        triples.retain(|triple| !self.triples.contains(*triple));
        triples.sort_unstable();
        triples.dedup();
        if !triples.is_empty() {
            self.triples.insert_new(triples, INFERRED);
        }
    }

    /// Removes a triple unless a document asserts it.
    pub fn withdraw(&mut self, triple: Triple) {
        if self.triples.sources(triple) == Some(INFERRED) {
            self.triples.remove(triple);
        }
    }

    pub fn withdraw_all(&mut self) {
        let inferred = self
            .triples
            .with_sources()
            .filter(|entry| entry.1 == INFERRED);
        let inferred = inferred.take(self.inferred_count());
        for triple in inferred.map(|entry| entry.0).collect::<Vec<_>>() {
            self.triples.remove(triple);
        }
        self.aliases.clear();
        self.hidden.clear();
    }
}

/// The number of the set that results from adding or removing one document.
fn successor(sets: &mut Vec<Vec<DocumentId>>, old: Sources, id: DocumentId, add: bool) -> Sources {
    let mut set = sets[old as usize].clone();
    set.retain(|other| *other != id);
    set.extend(add.then_some(id));
    set.sort_unstable();
    sets.iter()
        .position(|known| *known == set)
        .unwrap_or_else(|| {
            sets.push(set);
            sets.len() - 1
        }) as Sources
}

/// Sets or clears an entry, and returns its former state if that differs.
fn replace_entry(
    map: &mut BTreeMap<String, String>,
    key: &str,
    value: &Option<String>,
) -> Option<Option<String>> {
    let old = match value {
        Some(value) => map.insert(key.to_owned(), value.clone()),
        None => map.remove(key),
    };
    (old != *value).then_some(old)
}
