//! How alike two names are.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Entry;

/// They tell which BOM an item is in, not what it is.
const MARKS: [&str; 3] = ["ebom", "mbom", "bom"];
/// A piece of a word that more items than this have is no clue, and would take quadratic time.
const MOST_SHARERS: usize = 24;
const PIECE: usize = 4;
/// A description longer than this is only compared as a whole.
const MOST_WORDS: usize = 24;
const LONGEST_WORD: usize = 40;

pub(super) struct Name {
    /// In lower case, sorted.
    words: Vec<String>,
    /// Its runs of digits, in order. Names that differ in these name different things.
    numbers: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let text = text.to_lowercase();
        let runs = |belongs: fn(char) -> bool| {
            let pieces = text.split(move |it| !belongs(it));
            pieces.filter(|it| !it.is_empty())
        };
        let words = runs(char::is_alphabetic).filter(|it| !MARKS.contains(it));
        Self {
            words: super::sorted(words.map(str::to_owned)),
            numbers: Vec::from_iter(runs(char::is_numeric)).join(" "),
        }
    }

    /// Equal for names that differ only in case, punctuation, marks and the order of words.
    pub fn plain(&self) -> String {
        self.words.join(" ") + &self.numbers
    }

    pub fn may_become(&self, other: &Self) -> bool {
        let is_shared = |word: &String| word.len() > 2 && other.words.binary_search(word).is_ok();
        self.numbers == other.numbers && self.words.iter().any(is_shared)
    }

    /// In hundredths. Each word of the shorter name must be in the longer, so that a left door is
    /// not like a right one.
    fn likeness(&self, other: &Self) -> Option<usize> {
        let (shorter, longer) = match self.words.len() <= other.words.len() {
            true => (&self.words, &other.words),
            false => (&other.words, &self.words),
        };
        let (mut unused, mut sum) = (Vec::from_iter(longer), 0);
        for word in shorter {
            let scores = unused.iter().map(|it| word_likeness(word, it));
            let (at, score) = scores.enumerate().max_by_key(|it| it.1)?;
            sum += score?;
            unused.swap_remove(at);
        }
        (3 * shorter.len() >= 2 * longer.len()).then(|| sum / longer.len().max(1))
    }

    /// The start and the end of each word, of which a slip spoils at most one.
    fn pieces(&self) -> BTreeSet<(&str, String)> {
        let words = self.words.iter().filter(|_| self.words.len() <= MOST_WORDS);
        let ends = words.flat_map(|it| {
            [
                it.chars().take(PIECE).collect(),
                it.chars().rev().take(PIECE).collect(),
            ]
        });
        ends.map(|piece| (self.numbers.as_str(), piece)).collect()
    }
}

fn word_likeness(one: &str, other: &str) -> Option<usize> {
    let least = one.chars().count().min(other.chars().count());
    let is_cut_short = least >= 3 && (one.starts_with(other) || other.starts_with(one));
    let is_misspelt =
        || least >= 5 && one.len() <= LONGEST_WORD && strsim::osa_distance(one, other) == 1;
    match one == other {
        true => Some(100),
        false => (is_cut_short || is_misspelt()).then_some(80),
    }
}

/// The free pairs in which each is more like the other than anything else is.
pub(super) fn similar(names: &[Name], entries: &[Entry], is_taken: &[bool]) -> Vec<[usize; 2]> {
    let free =
        |side| (0..names.len()).filter(move |it| entries[*it].side == side && !is_taken[*it]);
    let mut sharers = FxHashMap::<_, Vec<usize>>::default();
    for at in free(1) {
        for piece in names[at].pieces() {
            sharers.entry(piece).or_default().push(at);
        }
    }
    // Each item's best score, with its partner unless there is a tie.
    let mut best = vec![(0, None); names.len()];
    for at in free(0) {
        let lists = names[at]
            .pieces()
            .into_iter()
            .filter_map(|it| sharers.get(&it));
        let candidates = BTreeSet::from_iter(lists.filter(|it| it.len() <= MOST_SHARERS).flatten());
        for &other in candidates {
            let score = names[at].likeness(&names[other]).unwrap_or(0);
            for (one, partner) in [(at, other), (other, at)] {
                if score >= best[one].0 {
                    best[one] = (score, (score > best[one].0).then_some(partner));
                }
            }
        }
    }
    let mutual = |at: usize| Some([at, best[at].1.filter(|it| best[*it].1 == Some(at))?]);
    free(0).filter_map(mutual).collect()
}

/// Without case and punctuation, but for what tells `M1.6` from `M16`.
pub(super) fn plain_number(number: &str) -> Option<String> {
    let signs: Vec<char> = number.to_lowercase().chars().collect();
    let is_digit = |at: usize| signs.get(at).is_some_and(char::is_ascii_digit);
    let counts = |at: &usize| {
        signs[*at].is_alphanumeric()
            || signs[*at] == '+'
            || ".,/".contains(signs[*at]) && is_digit(at.wrapping_sub(1)) && is_digit(at + 1)
    };
    let plain: String = (0..signs.len())
        .filter(counts)
        .map(|at| signs[at])
        .collect();
    (!plain.is_empty()).then_some(plain)
}
