use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use ontomill_store::{Language, Store, TermId, Triple};

/// Finds the rules, or the constraints, that the documents state in one language.
pub trait Source<Compiled> {
    /// Whether adding or removing the triple can alter [`Source::stated`].
    fn depends_on(&self, store: &Store, triple: Triple) -> bool;

    /// It may add terms to the store, but no triples.
    fn stated(&self, store: &mut Store) -> Vec<Stated<Compiled>>;
}

/// `Err` is the reason that it cannot be run, with what to do about it.
pub type Compile<Compiled> = Box<dyn FnOnce(&mut Store) -> Result<Compiled, String>>;

pub struct Stated<Compiled> {
    /// The class that carries it, or `owl:Thing` if none does.
    pub class: TermId,
    pub node: TermId,
    pub language: Language,
    /// Covers all that it calls or refers to. While this stays the same, its results are kept.
    pub fingerprint: u64,
    /// Its own document says so.
    pub switched_off: bool,
    pub compile: Compile<Compiled>,
}

/// For fingerprints that are added up, where a quicker hasher's results would collide.
pub fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
