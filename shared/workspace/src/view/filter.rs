use memchr::memmem::Finder;
use ontomill_store::{Dictionary, TermId};

/// Text to look for, without regard to case.
pub(super) struct Needle {
    pub text: String,
    finder: Finder<'static>,
    is_part_of_iri: bool,
}

impl Needle {
    pub fn new(text: &str) -> Self {
        let lowercase = text.trim().to_lowercase();
        Self {
            finder: Finder::new(&lowercase).into_owned(),
            text: lowercase,
            is_part_of_iri: text.contains(['/', '#', ':', '.']),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn is_in(&self, lowercase: &str) -> bool {
        self.finder.find(lowercase.as_bytes()).is_some()
    }

    /// A plain word is sought in the local name alone: in the namespace it would match everything.
    pub fn is_in_iri(&self, terms: &Dictionary, term: TermId) -> bool {
        let text = if self.is_part_of_iri {
            terms.text(term)
        } else {
            terms.local_name(term)
        };
        terms.is_iri(term) && self.is_in(&text.to_lowercase())
    }
}
