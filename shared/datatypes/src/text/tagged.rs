//! Sets of texts that have a language tag.

use super::Strings;
use crate::Fault;
use crate::spelling::TextType;

/// Pairs of tags and the texts that go with them. Each tag is in exactly one pair.
#[derive(Debug)]
pub(crate) struct Tagged(Vec<(Strings, Strings)>);

impl Tagged {
    pub fn in_any_language(texts: Strings) -> Self {
        Self(vec![(Strings::constant(true), texts)])
    }

    /// By the extended filtering of RFC 4647, section 3.3.2.
    pub fn in_range(range: &str) -> Result<Self, Fault> {
        let range = range.to_ascii_lowercase();
        let spelt_out = range.split('-').map(|it| if it == "*" { "a" } else { it });
        if !TextType::Language.admits(&Vec::from_iter(spelt_out).join("-")) {
            return Err(Fault::BadFacet);
        }
        let mut pattern = String::new();
        for (at, subtag) in range.split('-').enumerate() {
            match (at, subtag) {
                (0, "*") => pattern += r"[^\-]*",
                (0, _) => pattern += subtag,
                (_, "*") => {}
                _ => pattern.extend([r"(-[^\-]{2,})*-", subtag]),
            }
        }
        let tags = Strings::matching(&(pattern + r"(-[\s\S]*)?"))?;
        let pairs = [(tags.complement(), false), (tags, true)];
        Ok(Self::of(pairs.map(|it| (it.0, Strings::constant(it.1)))))
    }

    fn of(pairs: impl IntoIterator<Item = (Strings, Strings)>) -> Self {
        let mut merged: Vec<(Strings, Strings)> = Vec::new();
        for (tags, texts) in pairs.into_iter().filter(|it| !it.0.is_empty()) {
            match merged.iter_mut().find(|it| it.1 == texts) {
                Some(same) => same.0 = same.0.union(&tags),
                None => merged.push((tags, texts)),
            }
        }
        if let [only] = merged.as_mut_slice() {
            only.0 = Strings::constant(true);
        }
        Self(merged)
    }

    pub fn parts(&self) -> impl Iterator<Item = &Strings> {
        self.0.iter().flat_map(|(tags, texts)| [tags, texts])
    }

    pub fn complement(&self) -> Self {
        let pairs = self.0.iter().map(|it| (it.0.clone(), it.1.complement()));
        Self(pairs.collect())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::of(self.0.iter().flat_map(|(tags, texts)| {
            let pairs = other.0.iter();
            pairs.map(|it| (tags.intersection(&it.0), texts.intersection(&it.1)))
        }))
    }

    pub fn contains(&self, text: &str, tag: &str) -> bool {
        let mut pairs = self.0.iter();
        pairs.any(|(tags, texts)| tags.contains(tag) && texts.contains(text))
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|(_, texts)| texts.is_empty())
    }
}
