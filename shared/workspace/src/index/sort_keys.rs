//! The sort keys of the findings' foci, which would otherwise be worked out after each edit.

use std::cell::RefCell;
use std::rc::Rc;

use ontomill_store::{Dictionary, TermId, Triple};
use rustc_hash::FxHashMap;

use crate::values::{Words, sort_key};

/// It holds IRIs alone, whose labels follow from their own asserted triples.
#[derive(Default)]
pub(crate) struct SortKeys(RefCell<FxHashMap<TermId, Rc<str>>>);

impl SortKeys {
    pub fn get(&self, terms: &Dictionary, words: Words, term: TermId) -> Rc<str> {
        let read = || Rc::from(sort_key(&words.label(term)));
        match terms.is_iri(term) {
            true => self.0.borrow_mut().entry(term).or_insert_with(read).clone(),
            false => read(),
        }
    }

    pub(super) fn note(&mut self, touched: &[Triple]) {
        let keys = self.0.get_mut();
        if !keys.is_empty() {
            touched.iter().for_each(|it| drop(keys.remove(&it.subject)));
        }
    }
}
