//! A library class may only be given to the kind of thing that its proxy class stands for.

use std::rc::Rc;

use ontomill_incremental::{Footprint, Fuel, Read, Reading, Task};
use ontomill_store::vocab::{ontomill, rdf};
use ontomill_store::{Finding, Store, TermId, Triple, message};
use rustc_hash::FxHashSet;

use crate::Libraries;

const WAY_OUT: &str = ". Choose another class or, if its library was made elsewhere, use \
    “Applies to…” on it or on a class above it.";

impl Libraries {
    /// Whether the class is meant for this kind of individual. One without a kind takes any.
    pub fn suits(&self, store: &Store, individual: TermId, class: TermId) -> bool {
        let kinds = self.kinds(store, individual);
        kinds.is_empty() || self.fits(&kinds, class, &self.proxy_classes_of(store, class))
    }

    /// The finding if the individual has a schema type, and none that the class specializes.
    pub(crate) fn wrong_kind(
        &self,
        store: &Store,
        individual: TermId,
        class: TermId,
    ) -> Option<Finding> {
        let kinds = self.kinds(store, individual);
        let actual = *kinds.first()?;
        if self.suiting.borrow().contains(&[actual, class]) {
            return None;
        }
        let proxies = self.proxy_classes_of(store, class);
        let wanted = *proxies.iter().min_by_key(|it| self.is_adopted(**it))?;
        if self.fits(&kinds, class, &proxies) {
            (self.suiting.borrow_mut()).extend((kinds.len() == 1).then_some([actual, class]));
            return None;
        }
        let message = message![class, " applies to ", wanted, ", not to ", actual, WAY_OUT];
        Some(Finding {
            value: Some(class),
            source: Some(class),
            ..Finding::error("wrong-kind", individual, message)
        })
    }

    /// The link to the part that takes a class in the item's place: CAD systems classify a version
    /// or a definition, and mean its part.
    pub(crate) fn passed_on(&self, store: &Store, item: TermId, class: TermId) -> Option<Triple> {
        let is_refused = |it| self.wrong_kind(store, it, class).is_some();
        let links = store
            .asserted()
            .matching(Some(item), Some(ontomill::STANDS_FOR), None);
        links
            .filter(|link| !store.terms.is_literal(link.object))
            .filter(|_| is_refused(item) || self.kinds(store, item).is_empty())
            .filter(|link| !is_refused(link.object))
            .min_by_key(|link| store.terms.text(link.object))
    }

    /// Its schema types, sorted by IRI. Another model's proxy class that serves as a library class
    /// here counts only if there is no other.
    fn kinds(&self, store: &Store, individual: TermId) -> Vec<TermId> {
        let types = || store.asserted().objects(individual, rdf::TYPE);
        let mut kinds: Vec<TermId> = types().filter(|it| self.is_kind(*it)).collect();
        if kinds.is_empty() {
            kinds.extend(types().filter(|it| self.is_proxy_class(*it)));
        }
        kinds.sort_unstable_by_key(|it| store.terms.text(*it));
        kinds
    }

    fn fits(&self, kinds: &[TermId], class: TermId, proxies: &[TermId]) -> bool {
        let mut above_kinds = kinds.iter().flat_map(|it| self.ancestors(*it));
        // Data that was made for the class's own ontology has that ontology's broader classes.
        let is_at_home = || self.ancestors(class).iter().any(|it| kinds.contains(it));
        above_kinds.any(|it| proxies.contains(&it)) || self.is_adopted(class) && is_at_home()
    }
}

/// Checks the library classes that individuals are given directly, with `rdf:type`.
pub fn kind_check(libraries: Rc<Libraries>) -> Rc<dyn Task<Output = Finding>> {
    let classes = libraries.library_classes().collect();
    TypeCheck::task(libraries, classes, Libraries::wrong_kind)
}

/// What is wrong with giving an individual a class.
type Fault = fn(&Libraries, &Store, TermId, TermId) -> Option<Finding>;

/// A check of each `rdf:type` that a document states, for some classes.
pub(crate) struct TypeCheck {
    libraries: Rc<Libraries>,
    classes: FxHashSet<TermId>,
    fault: Fault,
    footprint: Footprint,
}

impl TypeCheck {
    pub fn task(
        libraries: Rc<Libraries>,
        classes: FxHashSet<TermId>,
        fault: Fault,
    ) -> Rc<dyn Task<Output = Finding>> {
        let types = Read {
            reading: Reading::AssertedOnly,
            ..Read::focus_type(None)
        };
        Rc::new(Self {
            libraries,
            classes,
            fault,
            footprint: Footprint(vec![types]),
        })
    }

    fn checked_types(&self, store: &Store, individual: TermId) -> Vec<TermId> {
        let types = store.asserted().objects(individual, rdf::TYPE);
        types.filter(|class| self.classes.contains(class)).collect()
    }
}

impl Task for TypeCheck {
    type Output = Finding;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        let instances = |class: &TermId| store.asserted().instances(*class);
        self.classes.iter().flat_map(instances).collect()
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        !self.checked_types(store, focus).is_empty()
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        _: &Fuel,
    ) -> Result<Vec<(TermId, Finding)>, String> {
        let typings = foci.iter().flat_map(|&focus| {
            self.checked_types(store, focus)
                .into_iter()
                .map(move |class| (focus, class))
        });
        Ok(typings
            .filter_map(|(focus, class)| {
                Some((focus, (self.fault)(&self.libraries, store, focus, class)?))
            })
            .collect())
    }
}
