//! A file that has been read: its bytes, and a small index of its instances.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::fault::Faults;
use crate::read::{self, JoinedTokens};
use crate::{ReadError, Record, text};

pub struct Exchange {
    bytes: Arc<Vec<u8>>,
    pub(crate) index: Index,
}

/// All that one pass over the file leaves behind.
#[derive(Default)]
pub(crate) struct Index {
    pub entries: Vec<Entry>,
    pub positions: Positions,
    pub kinds: Vec<Kind>,
    /// The records of the instances that were left out because their id was taken.
    pub duplicates: Vec<Range<usize>>,
    pub joined: JoinedTokens,
    /// The ids that the REFERENCE section places in other files.
    pub external: FxHashSet<u64>,
    pub schema_names: Vec<String>,
    pub notes: Vec<String>,
    pub faults: Faults,
    pub end_of_data: usize,
    /// The file stops inside a section, so instances may be lost.
    pub is_truncated: bool,
}

/// Offsets fit in 32 bits because of `MAX_BYTES`.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub id: u64,
    pub start: u32,
    /// Where the records begin.
    pub body: u32,
    pub end: u32,
    pub line: u32,
    pub kind: u32,
}

/// What instances with the same entity names have in common.
pub(crate) struct Kind {
    pub names: Vec<String>,
    /// The schema that their DATA section names.
    pub schema: Option<Arc<str>>,
}

/// From ids to positions among the entries: a table for small ids, and a map for outliers.
#[derive(Default)]
pub(crate) struct Positions {
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
}

impl Positions {
    const VACANT: u32 = u32::MAX;

    pub fn with_room_for(entries: &[Entry]) -> Self {
        let limit = entries.len() as u64 * 12 + 1024;
        let largest = entries
            .iter()
            .map(|entry| entry.id)
            .filter(|&id| id < limit)
            .max();
        let length = largest.map_or(0, |id| id as usize + 1);
        Self {
            dense: vec![Self::VACANT; length],
            sparse: FxHashMap::default(),
        }
    }

    pub fn insert(&mut self, id: u64, position: u32) {
        if id < self.dense.len() as u64 {
            self.dense[id as usize] = position;
        } else {
            self.sparse.insert(id, position);
        }
    }

    pub fn get(&self, id: u64) -> Option<u32> {
        if id < self.dense.len() as u64 {
            Some(self.dense[id as usize]).filter(|&position| position != Self::VACANT)
        } else {
            self.sparse.get(&id).copied()
        }
    }
}

impl Exchange {
    /// Fails only if it is not Part 21, or is past a limit. Other faults are left for `check`.
    pub fn parse(bytes: Arc<Vec<u8>>) -> Result<Exchange, ReadError> {
        Self::parse_watched(bytes, &mut |_| ())
    }

    /// Tells the offset of each statement as it comes to it.
    pub fn parse_watched(
        bytes: Arc<Vec<u8>>,
        reached: &mut dyn FnMut(usize),
    ) -> Result<Exchange, ReadError> {
        let index = read::index(&bytes, reached)?;
        Ok(Exchange { bytes, index })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// From FILE_SCHEMA and the DATA sections: in lower case, without object identifiers.
    pub fn schema_names(&self) -> &[String] {
        &self.index.schema_names
    }

    /// What was mended, or not used.
    pub fn notes(&self) -> &[String] {
        &self.index.notes
    }

    /// In the order of the file. Of several with one id, only the first.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance<'_>> {
        (0..self.index.entries.len() as u32).map(|position| Instance {
            exchange: self,
            position,
        })
    }

    pub fn instance(&self, id: u64) -> Option<Instance<'_>> {
        let position = self.index.positions.get(id)?;
        Some(Instance {
            exchange: self,
            position,
        })
    }

    /// The byte at which new instances can be inserted.
    pub fn end_of_data(&self) -> usize {
        self.index.end_of_data
    }
}

impl fmt::Debug for Exchange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} instances of {:?}",
            self.instances().len(),
            self.schema_names()
        )
    }
}

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    exchange: &'a Exchange,
    position: u32,
}

impl<'a> Instance<'a> {
    pub fn id(self) -> u64 {
        self.entry().id
    }

    /// Its place in `Exchange::instances`.
    pub fn position(self) -> usize {
        self.position as usize
    }

    pub fn line(self) -> u32 {
        self.entry().line
    }

    /// From `#` to `;`, both included.
    pub fn span(self) -> Range<usize> {
        self.entry().start as usize..self.entry().end as usize
    }

    /// Its text, for display.
    pub fn source(self) -> String {
        let text = text::characters(&self.exchange.bytes[self.span()]).0;
        text.replace("\r\n", "\n").replace('\r', "\n")
    }

    /// In lower case. There are several if it is complex, and none if it is unreadable.
    pub fn names(self) -> &'a [String] {
        &self.exchange.index.kinds[self.kind()].names
    }

    /// Reads its parameters from the file's bytes.
    pub fn records(self) -> Vec<Record<'a>> {
        let names = self.names();
        if names.is_empty() {
            return Vec::new();
        }
        let Exchange { bytes, index } = self.exchange;
        read::records(bytes, self.entry().body as usize, &index.joined, names)
    }

    pub(crate) fn kind(self) -> usize {
        self.entry().kind as usize
    }

    fn entry(self) -> &'a Entry {
        &self.exchange.index.entries[self.position()]
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.id())
    }
}
