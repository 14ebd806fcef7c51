//! The two BOMs and their links.

use ontomill_bom::Pair;

use super::{Memo, View};

/// What was worked out in this revision.
#[derive(Default)]
pub(crate) struct Kept {
    pair: Pair,
}

impl View<'_> {
    pub fn bom_pair(self, memo: &mut Memo) -> &Pair {
        &memo.bom.pair
    }
}
