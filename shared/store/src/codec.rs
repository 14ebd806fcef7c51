//! Changes as bytes that do not depend on the numbers that one dictionary gave to the terms.

use std::io::{BufWriter, Write};

use postcard::ser_flavors::Size;
use serde::{Deserialize, Serialize, Serializer};

use crate::dictionary::Kind;
use crate::{Change, Dictionary, Step, TermId};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the stored change is damaged")]
pub struct DamagedChange;

/// A change whose terms are positions in its own table. A literal follows its datatype or tag.
#[derive(Serialize, Deserialize)]
struct Portable<Terms> {
    terms: Terms,
    change: Change,
}

const BUFFER_BYTES: usize = 1 << 16;

/// A change that is ready to be written, so that its bytes need never be in memory all at once.
pub struct Encoding<'a>(Portable<Table<'a>>);

impl Encoding<'_> {
    pub fn size(&self) -> usize {
        postcard::serialize_with_flavor(&self.0, Size::default()).expect("plain data has a size")
    }

    /// The writer must not fail.
    pub fn write_to(&self, memory: &mut dyn Write) {
        let buffered = BufWriter::with_capacity(BUFFER_BYTES, memory);
        postcard::to_io(&self.0, buffered).expect("plain data can be written to memory");
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes);
        bytes
    }
}

impl Change {
    /// The caller frames the bytes with its format's version.
    pub fn encode(mut self, dictionary: &Dictionary) -> Encoding<'_> {
        let mut terms = Table {
            dictionary,
            positions: Vec::new(),
            terms: Vec::new(),
        };
        self.replace_terms(|term| terms.enter(term));
        Encoding(Portable {
            terms,
            change: self,
        })
    }

    pub fn decode(bytes: &[u8], dictionary: &mut Dictionary) -> Result<Self, DamagedChange> {
        let Portable::<Vec<(Kind, &str)>> { terms, mut change } =
            postcard::from_bytes(bytes).map_err(|_| DamagedChange)?;
        let mut ids: Vec<TermId> = Vec::with_capacity(terms.len());
        for (kind, text) in terms {
            let earlier = |position: TermId| ids.get(position.index()).ok_or(DamagedChange);
            let kind = match kind {
                Kind::Typed(datatype) => Kind::Typed(*earlier(datatype)?),
                Kind::Tagged(tag) => Kind::Tagged(*earlier(tag)?),
                resource => resource,
            };
            ids.push(dictionary.intern_parts(kind, text));
        }
        let mut intact = true;
        change.replace_terms(|position| {
            intact &= position.index() < ids.len();
            ids.get(position.index()).copied().unwrap_or(position)
        });
        if intact {
            Ok(change)
        } else {
            Err(DamagedChange)
        }
    }

    fn replace_terms(&mut self, mut replace: impl FnMut(TermId) -> TermId) {
        for step in &mut self.steps {
            match step {
                Step::Assert(_, triples) | Step::Retract(_, triples) => {
                    triples
                        .iter_mut()
                        .for_each(|triple| *triple = triple.map(&mut replace));
                }
                Step::AddDocument(_, document) => {
                    document
                        .lines
                        .iter_mut()
                        .for_each(|entry| entry.0 = replace(entry.0));
                    for (triple, graph) in &mut document.graphs {
                        *triple = triple.map(&mut replace);
                        *graph = graph.map(&mut replace);
                    }
                }
                Step::RemoveDocument(_)
                | Step::SetRole(..)
                | Step::SetSource(..)
                | Step::EditSource(..)
                | Step::SetPrefix { .. }
                | Step::SetSetting { .. } => {}
            }
        }
    }
}

/// So many terms' positions are made room for at a time, so that a small change needs little.
const PAGE: usize = 4096;

struct Table<'a> {
    dictionary: &'a Dictionary,
    /// By the terms' numbers. Each is one more than the position, and 0 stands for none.
    positions: Vec<Vec<u32>>,
    terms: Vec<TermId>,
}

impl Table<'_> {
    fn enter(&mut self, term: TermId) -> TermId {
        let (page, place) = (term.index() / PAGE, term.index() % PAGE);
        if self.positions.len() <= page {
            self.positions.resize(page + 1, Vec::new());
        }
        if self.positions[page].is_empty() {
            self.positions[page] = vec![0; PAGE];
        }
        if self.positions[page][place] == 0 {
            if let Kind::Typed(earlier) | Kind::Tagged(earlier) = self.dictionary.kind(term) {
                self.enter(earlier);
            }
            self.terms.push(term);
            self.positions[page][place] = self.terms.len() as u32;
        }
        self.position(term)
    }

    fn position(&self, term: TermId) -> TermId {
        TermId(self.positions[term.index() / PAGE][term.index() % PAGE] - 1)
    }
}

impl Serialize for Table<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.terms.iter().map(|term| {
            let kind = match self.dictionary.kind(*term) {
                Kind::Typed(datatype) => Kind::Typed(self.position(datatype)),
                Kind::Tagged(tag) => Kind::Tagged(self.position(tag)),
                resource => resource,
            };
            (kind, self.dictionary.text(*term))
        }))
    }
}
