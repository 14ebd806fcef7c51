//! Counts the texts that an automaton accepts, and writes them out only if they are few.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::alphabet::Numbering;
use super::automaton::Automaton;

/// `None` if there are more than `limit`.
pub(super) fn list(automaton: &Automaton, limit: usize) -> Option<Vec<String>> {
    let follows_cycle = follows_cycle(automaton);
    let mut states = automaton.lengths.iter().zip(&follows_cycle);
    if states.any(|(lengths, is_endless)| *is_endless && lengths.contains(&usize::MAX)) {
        return None;
    }
    let mut census = Census::new(automaton, limit);
    let (mut endings, mut total) = (Vec::new(), 0);
    for (state, lengths) in automaton.lengths.iter().enumerate() {
        for (start, end) in lengths.intervals() {
            let mut misses = 0;
            // Without a cycle, no text is as long as there are states.
            for length in *start.unwrap_or(&0)..*end.unwrap_or(&automaton.lengths.len()) {
                let count = census.count(state, length);
                total += count;
                if total > limit as u128 {
                    return None;
                } else if count > 0 {
                    endings.push((state, length));
                    misses = 0;
                } else {
                    misses += 1;
                }
                // A longer text could be cut down, a cycle at a time, to one of these lengths.
                if misses > automaton.lengths.len() {
                    break;
                }
            }
        }
    }
    Some(census.spell(&endings))
}

/// For each state, whether texts without a limit of length lead to it.
fn follows_cycle(automaton: &Automaton) -> Vec<bool> {
    let mut arrivals = vec![0_usize; automaton.lengths.len()];
    for target in &automaton.moves.table {
        arrivals[*target] += 1;
    }
    let mut waiting = Vec::from_iter((arrivals[0] == 0).then_some(0));
    while let Some(state) = waiting.pop() {
        for target in automaton.moves.row(state) {
            arrivals[*target] -= 1;
            if arrivals[*target] == 0 {
                waiting.push(*target);
            }
        }
    }
    arrivals.into_iter().map(|it| it > 0).collect()
}

/// How many texts of each length lead to each live state.
struct Census<'a> {
    automaton: &'a Automaton,
    live: Vec<bool>,
    /// How many characters each letter has.
    sizes: Vec<u128>,
    /// Counts stop here, so the layers come to repeat, and a great length costs nothing.
    ceiling: u128,
    /// One for each length: the states that are reached, in order, with their counts.
    layers: Numbering<Rc<[(usize, u128)]>>,
    /// The layer that follows the last, once it is known to be an earlier one.
    repeats_from: Option<usize>,
}

impl<'a> Census<'a> {
    fn new(automaton: &'a Automaton, limit: usize) -> Self {
        let mut sizes = vec![0; automaton.moves.letters];
        for (letter, chars) in automaton.moves.alphabet.runs() {
            sizes[letter] += chars.size_hint().0 as u128;
        }
        let mut layers = Numbering::default();
        layers.number(Rc::from([(0, 1)]));
        Self {
            automaton,
            live: automaton.live_states(),
            sizes,
            ceiling: limit as u128 + 1,
            layers,
            repeats_from: None,
        }
    }

    fn count(&mut self, state: usize, length: usize) -> u128 {
        while self.repeats_from.is_none() && self.layers.items.len() <= length {
            self.add_layer();
        }
        let known = self.layers.items.len();
        let layer = &self.layers.items[match self.repeats_from {
            Some(first) if length >= known => first + (length - first) % (known - first),
            _ => length,
        }];
        let found = layer.binary_search_by_key(&state, |it| it.0);
        found.map_or(0, |at| layer[at].1)
    }

    fn add_layer(&mut self) {
        let known = self.layers.items.len();
        let mut next = BTreeMap::new();
        for (state, count) in self.layers.items[known - 1].iter() {
            let moves = self.automaton.moves.row(*state).iter().zip(&self.sizes);
            for (target, size) in moves.filter(|it| self.live[*it.0]) {
                let sum = next.entry(*target).or_insert(0);
                *sum = self.ceiling.min(*sum + count * size);
            }
        }
        let number = self.layers.number(next.into_iter().collect());
        self.repeats_from = (number < known).then_some(number);
    }

    /// The texts that lead to these states at these lengths. They are written from the end, and
    /// only through states that are reached, so no step is wasted.
    fn spell(&mut self, endings: &[(usize, usize)]) -> Vec<String> {
        let sources = self.automaton.sources();
        let mut runs = vec![Vec::new(); self.sizes.len()];
        for (letter, chars) in self.automaton.moves.alphabet.runs() {
            runs[letter].push(chars);
        }
        let mut texts = Vec::new();
        for (state, length) in endings {
            // Each step writes its character at its position. The last position is no part of it.
            let mut text = vec!['\0'; length + 1];
            let mut waiting = vec![(*state, *length, '\0')];
            while let Some((state, position, char)) = waiting.pop() {
                text[position] = char;
                if position == 0 {
                    texts.push(String::from_iter(&text[..*length]));
                    continue;
                }
                for (source, letter) in &sources[state] {
                    if self.count(*source, position - 1) > 0 {
                        let chars = runs[*letter].iter().cloned().flatten();
                        waiting.extend(chars.map(|it| (*source, position - 1, it)));
                    }
                }
            }
        }
        texts
    }
}
