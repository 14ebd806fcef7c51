//! Notes of one kind are told as one sentence, however large the model is.

const NAMED: usize = 8;

#[derive(Default)]
pub(crate) struct Notes(Vec<(&'static str, Vec<String>, usize)>);

impl Notes {
    pub fn add(&mut self, heading: &'static str, item: impl Into<String>) {
        let known = self.0.iter().position(|it| it.0 == heading);
        let at = known.unwrap_or_else(|| {
            self.0.push((heading, Vec::new(), 0));
            self.0.len() - 1
        });
        let (item, (_, named, more)) = (item.into(), &mut self.0[at]);
        match named.len() {
            _ if named.contains(&item) => {}
            NAMED => *more += 1,
            _ => named.push(item),
        }
    }

    pub fn sentences(self) -> impl Iterator<Item = String> {
        self.0.into_iter().map(|(heading, named, more)| match more {
            0 => format!("{heading}: {}.", named.join(", ")),
            _ => format!("{heading}: {} and {more} more.", named.join(", ")),
        })
    }
}
