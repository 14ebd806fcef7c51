use ontomill_store::TermId;
use rustc_hash::FxHashMap;

/// A set of terms that takes a few bits for each, if their numbers lie close together.
#[derive(Default)]
pub(crate) struct TermBits {
    words: FxHashMap<usize, u64>,
    len: usize,
}

impl TermBits {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn set(&mut self, term: TermId, is_member: bool) {
        let (at, bit) = (term.index() / 64, 1 << (term.index() % 64));
        if is_member {
            let word = self.words.entry(at).or_default();
            self.len += usize::from(*word & bit == 0);
            *word |= bit;
        } else if let Some(word) = self.words.get_mut(&at) {
            self.len -= usize::from(*word & bit != 0);
            *word &= !bit;
        }
    }
}
