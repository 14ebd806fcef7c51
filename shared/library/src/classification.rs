//! The embryo's dynamic classification: whatever has a classification whose classifier names a
//! class of a library is an instance of that class. It is one lookup, not an axiom per class.

use std::rc::Rc;

use ontomill_incremental::{Anchor, Footprint, Fuel, Hop, Leg, Read, Reading, Task, Write};
use ontomill_rules::Producer;
use ontomill_store::vocab::embryo::{
    CLASSIFICATION_HAS_CLASSIFIER as CLASSIFIER, CLASSIFICATION_HAS_ITEMS as ITEMS,
    DYNAMIC_PROPERTY_HAS_DEFINITION, ONTOLOGY_HAS_URI as URI, OWL_CLASS_HAS_NAME as NAME,
    OWL_CLASS_HAS_ONTOLOGY as ONTOLOGY, UNIT_HAS_DEFINITION,
};
use ontomill_store::vocab::{ontomill, rdf};
use ontomill_store::{Store, TermId, Triple, message};

use crate::Libraries;

/// How a classification leads to what it classifies.
const TO_ITEMS: [Hop; 3] = [
    Hop {
        predicate: Some(ITEMS),
        inverse: false,
    },
    Hop {
        predicate: Some(DYNAMIC_PROPERTY_HAS_DEFINITION),
        inverse: true,
    },
    Hop {
        predicate: Some(UNIT_HAS_DEFINITION),
        inverse: true,
    },
];

/// The triples by which a classification cites a class.
pub(crate) struct Citation {
    classifier: Triple,
    pub name: Triple,
    ontology: Triple,
    pub uri: Triple,
}

pub(crate) fn citations(store: &Store, classification: TermId) -> Vec<Citation> {
    let links = |subject, predicate| {
        store
            .entailed()
            .matching(Some(subject), Some(predicate), None)
    };
    let mut citations = Vec::new();
    for classifier in links(classification, CLASSIFIER) {
        for ontology in links(classifier.object, ONTOLOGY) {
            for uri in links(ontology.object, URI) {
                citations.extend(links(classifier.object, NAME).map(|name| Citation {
                    classifier,
                    name,
                    ontology,
                    uri,
                }));
            }
        }
    }
    citations
}

pub(crate) fn items(
    store: &Store,
    classification: TermId,
) -> impl Iterator<Item = (Triple, TermId)> {
    let all = TO_ITEMS
        .into_iter()
        .flat_map(move |hop| hop.follow(store, classification));
    all.filter(|(_, item)| !store.terms.is_literal(*item))
}

impl Libraries {
    /// Whether the classification of an item gives the class to the individual, which is the item
    /// or the part that it stands for.
    pub fn gives(&self, store: &Store, link: Triple, individual: TermId, class: TermId) -> bool {
        let (classification, item) = (link.subject, link.object);
        self.classes_denoted(store, classification, item)
            .contains(&class)
            && individual
                == self
                    .passed_on(store, item, class)
                    .map_or(item, |it| it.object)
    }

    /// The classes that a classification cites for one of its items.
    pub fn classes_denoted(
        &self,
        store: &Store,
        classification: TermId,
        item: TermId,
    ) -> Vec<TermId> {
        citations(store, classification)
            .iter()
            .filter_map(|it| self.denoted(store, it, item))
            .collect()
    }

    fn denoted(&self, store: &Store, citation: &Citation, item: TermId) -> Option<TermId> {
        self.candidates(store, citation, item)
            .filter(|classes| classes.len() == 1)?
            .pop()
    }

    /// The classes of this name, sorted by IRI, or `None` if the library is not open.
    pub(crate) fn named(&self, store: &Store, uri: TermId, name: TermId) -> Option<Vec<TermId>> {
        let find = || (self.names).find(store, store.terms.text(uri), store.terms.text(name));
        let mut cited = self.cited.borrow_mut();
        cited.entry([uri, name]).or_insert_with(find).clone()
    }

    /// The classes of the cited name; of several, those that suit the item and are not deprecated.
    pub(crate) fn candidates(
        &self,
        store: &Store,
        citation: &Citation,
        item: TermId,
    ) -> Option<Vec<TermId>> {
        let mut classes = self.named(store, citation.uri.object, citation.name.object)?;
        let suits = |class: &TermId| self.wrong_kind(store, item, *class).is_none();
        let finds_a_bearer =
            |class: &TermId| suits(class) || self.passed_on(store, item, *class).is_some();
        let is_current = |class: &TermId| !self.deprecated.contains_key(class);
        for preferred in [
            &finds_a_bearer as &dyn Fn(&TermId) -> bool,
            &suits,
            &is_current,
        ] {
            if classes.len() > 1 && classes.iter().any(preferred) {
                classes.retain(preferred);
            }
        }
        Some(classes)
    }
}

pub fn classification_rule(libraries: Rc<Libraries>) -> Producer {
    Producer {
        task: Rc::new(Classifications::new(libraries, types)),
        writes: vec![Write {
            predicate: Some(rdf::TYPE),
            ..Write::default()
        }],
        description: message!["its classification names this class in this library"],
    }
}

fn types(
    libraries: &Libraries,
    store: &Store,
    classification: TermId,
) -> Vec<(Triple, Vec<Triple>)> {
    let mut types = Vec::new();
    for citation in citations(store, classification) {
        let Citation {
            classifier,
            name,
            ontology,
            uri,
        } = citation;
        types.extend(items(store, classification).filter_map(|(link, item)| {
            let class = libraries.denoted(store, &citation, item)?;
            let onward = libraries.passed_on(store, item, class);
            let bearer = onward.map_or(item, |it| it.object);
            let grounds = onward
                .into_iter()
                .chain([link, classifier, name, ontology, uri]);
            Some((Triple::new(bearer, rdf::TYPE, class), grounds.collect()))
        }));
    }
    types
}

/// A task over all classifications. `results` gives those of one, each with the triples behind it.
pub(crate) struct Classifications<F> {
    libraries: Rc<Libraries>,
    footprint: Footprint,
    results: F,
}

impl<F> Classifications<F> {
    pub fn new(libraries: Rc<Libraries>, results: F) -> Self {
        let mut reads = vec![
            Read::along(&[], Some(CLASSIFIER)),
            Read::along(&[CLASSIFIER], Some(NAME)),
            Read::along(&[CLASSIFIER], Some(ONTOLOGY)),
            Read::along(&[CLASSIFIER, ONTOLOGY], Some(URI)),
        ];
        reads.extend(TO_ITEMS.map(|hop| Read {
            anchor: Some(Anchor {
                route: Vec::new(),
                at_object: hop.inverse,
            }),
            ..Read::along(&[], hop.predicate)
        }));
        let leg = |hops: &[Hop]| Leg {
            hops: hops.to_vec(),
            repeated: false,
        };
        let to_part = Hop {
            predicate: Some(ontomill::STANDS_FOR),
            inverse: false,
        };
        for (route, predicate) in [
            (vec![], ontomill::STANDS_FOR),
            (vec![leg(&TO_ITEMS)], rdf::TYPE),
            (vec![leg(&TO_ITEMS)], ontomill::STANDS_FOR),
            (vec![leg(&TO_ITEMS), leg(&[to_part])], rdf::TYPE),
        ] {
            reads.push(Read {
                reading: Reading::AssertedOnly,
                anchor: Some(Anchor {
                    route,
                    at_object: false,
                }),
                ..Read::along(&[], Some(predicate))
            });
        }
        Self {
            libraries,
            footprint: Footprint(reads),
            results,
        }
    }
}

impl<O: PartialEq, F: Fn(&Libraries, &Store, TermId) -> Vec<(O, Vec<Triple>)>> Task
    for Classifications<F>
{
    type Output = O;

    fn footprint(&self) -> &Footprint {
        &self.footprint
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        let links = [CLASSIFIER, ITEMS]
            .into_iter()
            .flat_map(|it| store.entailed().with_predicate(it));
        links.map(|link| link.subject).collect()
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        [CLASSIFIER, ITEMS]
            .into_iter()
            .any(|it| store.entailed().objects(focus, it).next().is_some())
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, O)>, String> {
        let of_focus = |&focus| {
            (self.results)(&self.libraries, store, focus)
                .into_iter()
                .map(move |it| (focus, it.0))
        };
        let results: Vec<(TermId, O)> = foci.iter().flat_map(of_focus).collect();
        fuel.spend(results.len() as u64);
        Ok(results)
    }

    fn grounds(&self, store: &Store, focus: TermId, output: &O) -> Vec<Vec<Triple>> {
        let results = (self.results)(&self.libraries, store, focus).into_iter();
        results
            .filter(|result| result.0 == *output)
            .map(|result| result.1)
            .collect()
    }
}
