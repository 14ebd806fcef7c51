use std::rc::Rc;

use ontomill_library::is_deprecated;
use ontomill_owl::{Hierarchy, is_unsatisfiable};
use ontomill_protocol::{ClassRow, Page, TreeQuery};
use ontomill_store::TermId;
use ontomill_store::vocab::{embryo, mp, owl, rdfs};
use rustc_hash::FxHashSet;

use super::filter::Needle;
use super::{Memo, View};
use crate::documents;
use crate::edit::refactor::Reach;
use crate::index::is_record_class;
use crate::values::page;

/// A tree of at most this many classes starts open.
const SMALL_TREE: usize = 100;
/// Classes with several parents can multiply the rows without end. After this many repeated rows,
/// a class opens only where it first appears.
const MAX_REPEATED_ROWS: usize = 20_000;

type ClassSet = FxHashSet<TermId>;

pub(super) struct Rows {
    rows: Vec<Row>,
    located: Option<usize>,
    /// Handed from query to query, so that opening a branch does not read the documents again.
    stated: Option<Rc<Hierarchy>>,
}

struct Row {
    class: TermId,
    parent: Option<TermId>,
    depth: usize,
    open: Option<bool>,
}

impl View<'_> {
    pub fn class_tree(self, mut query: TreeQuery, memo: &mut Memo) -> Page<ClassRow> {
        let window = std::mem::take(&mut query.window);
        let with_records = query.with_records;
        let shown = |class| match with_records {
            true => self.index.individuals.count(class).with_records,
            false => self.index.individuals.count(class).listed,
        };
        let reach = (query.target.take()).map(|it| Reach::new(self.store, self.imports, it));
        let stated = (memo.tree.0.as_ref()).and_then(|(_, last)| last.stated.clone());
        let asserted = query.asserted;
        let tree = (memo.tree).get(query, |query| self.flatten(query, stated, shown));
        let graph = self.store.asserted();
        page(&tree.rows, window, tree.located, |row| {
            let document = documents::definer(self.store, row.class);
            let count = self.index.individuals.count(row.class);
            ClassRow {
                class: self.words.named(row.class),
                parent: row.parent.map(|parent| self.store.terms.key(parent)),
                depth: row.depth,
                open: row.open,
                role: document.and_then(|id| documents::role(self.store, id)),
                locked: match &reach {
                    Some(reach) => reach
                        .owner(self.store, row.class)
                        .is_some_and(|id| !reach.covers(id)),
                    None => document.is_some_and(|id| documents::is_locked(self.store, id)),
                },
                deprecated: is_deprecated(self.store, row.class),
                defined: [
                    owl::EQUIVALENT_CLASS,
                    owl::INTERSECTION_OF,
                    owl::UNION_OF,
                    owl::ONE_OF,
                ]
                .iter()
                .any(|it| graph.object(row.class, *it).is_some()),
                equivalents: self.equivalents(row.class, asserted),
                unsatisfiable: is_unsatisfiable(self.store.entailed(), row.class),
                inferred: row.parent.is_some_and(|parent| {
                    !Hierarchy::stated_parents(graph, row.class).contains(&parent)
                }),
                individuals: shown(row.class),
                problems: count.problems,
                own_problems: self.index.tally(row.class),
            }
        })
    }

    /// Unsatisfiable classes are all equivalent, and have a mark of their own.
    fn equivalents(self, class: TermId, asserted: bool) -> Vec<String> {
        let graph = match asserted {
            true => self.store.asserted(),
            false if is_unsatisfiable(self.store.entailed(), class) => return Vec::new(),
            false => self.store.entailed(),
        };
        let above = graph.objects(class, rdfs::SUB_CLASS_OF);
        let mut found: ClassSet = above
            .filter(|it| graph.contains(*it, rdfs::SUB_CLASS_OF, class))
            .chain(graph.objects(class, owl::EQUIVALENT_CLASS))
            .chain(graph.subjects(owl::EQUIVALENT_CLASS, class))
            .collect();
        found.retain(|it| *it != class && self.index.classes.hierarchy.contains(*it));
        let sorted = self.words.sorted(found).into_iter();
        sorted.map(|it| self.words.label(it)).collect()
    }

    fn flatten(
        self,
        query: &TreeQuery,
        mut stated: Option<Rc<Hierarchy>>,
        shown: impl Fn(TermId) -> usize,
    ) -> Rows {
        let inferred = &self.index.classes.hierarchy;
        let read = || {
            Rc::new(Hierarchy::stated(
                self.store.asserted(),
                inferred.classes().to_vec(),
            ))
        };
        let hierarchy: &Hierarchy = match query.asserted {
            true => stated.get_or_insert_with(read),
            false => inferred,
        };
        let find = |id: &String| self.store.terms.find_iri(id);
        let located = query.locate.as_ref().and_then(find);
        let kept = self.kept_classes(hierarchy, query, shown);
        let closed: ClassSet = query.closed.iter().filter_map(find).collect();
        let mut opened = with_ancestors(
            hierarchy,
            located
                .iter()
                .flat_map(|class| hierarchy.parents(*class))
                .copied(),
        );
        opened.extend(query.opened.iter().filter_map(find));
        let starts_open = kept.len() <= SMALL_TREE || !query.text.trim().is_empty();

        let is_root = |class: &&TermId| {
            kept.contains(class)
                && !hierarchy
                    .parents(**class)
                    .iter()
                    .any(|parent| kept.contains(parent))
        };
        // Parts and the library come first: a schema has hundreds of roots.
        let above_parts = with_ancestors(hierarchy, [mp::PART].into_iter());
        let above_library = with_ancestors(hierarchy, self.pipeline.libraries().library_classes());
        let mut roots: Vec<_> = hierarchy.classes().iter().filter(is_root).collect();
        roots.sort_by_key(|root| (!above_parts.contains(root), !above_library.contains(root)));
        opened.extend(above_parts);
        let mut waiting: Vec<_> = roots
            .into_iter()
            .rev()
            .map(|class| (*class, None, 0))
            .collect();
        let (mut rows, mut seen) = (Vec::new(), ClassSet::default());
        while let Some((class, parent, depth)) = waiting.pop() {
            let may_open = seen.insert(class) || rows.len() < seen.len() + MAX_REPEATED_ROWS;
            let is_open =
                may_open && !closed.contains(&class) && (starts_open || opened.contains(&class));
            let children = hierarchy
                .children(class)
                .iter()
                .filter(|child| kept.contains(child));
            let open = children.clone().next().map(|_| is_open);
            rows.push(Row {
                class,
                parent,
                depth,
                open,
            });
            if is_open {
                waiting.extend(children.rev().map(|child| (*child, Some(class), depth + 1)));
            }
        }
        let located = located.and_then(|class| rows.iter().position(|row| row.class == class));
        Rows {
            rows,
            located,
            stated,
        }
    }

    fn kept_classes(
        self,
        hierarchy: &Hierarchy,
        query: &TreeQuery,
        shown: impl Fn(TermId) -> usize,
    ) -> ClassSet {
        let needle = Needle::new(&query.text);
        let is_in_use =
            |class| shown(class) > 0 && (query.with_records || !is_record_class(self.store, class));
        let labelled = self.index.classes.labelled();
        let wanted = labelled.filter(|(class, label)| {
            (needle.is_in(label) || needle.is_in_iri(&self.store.terms, *class))
                && (!query.only_in_use || is_in_use(*class))
        });
        let mut kept = with_ancestors(hierarchy, wanted.map(|(class, _)| class));
        if query.only_in_use {
            // The embryo's abstract root tells a reviewer nothing.
            kept.remove(&embryo::CLASSIFIABLE_CONCEPT);
        }
        kept
    }
}

fn with_ancestors(hierarchy: &Hierarchy, classes: impl Iterator<Item = TermId>) -> ClassSet {
    let mut waiting: Vec<_> = classes.collect();
    let mut found = ClassSet::default();
    while let Some(class) = waiting.pop() {
        if found.insert(class) {
            waiting.extend(hierarchy.parents(class));
        }
    }
    found
}
