//! The decisions that a fact rests on. They are joined in constant time, and listed only when a
//! clash needs to know how far to go back.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grounds(u32);

impl Grounds {
    /// The fact follows from the axioms and the question alone.
    pub const CERTAIN: Self = Self(0);
}

#[derive(Clone, Copy)]
enum Part {
    /// By its position among the decisions.
    Decision(u32),
    Both(Grounds, Grounds),
}

#[derive(Clone, Default)]
pub(super) struct GroundsTable {
    /// Each with the last search that saw it.
    parts: Vec<(Part, u32)>,
    searches: u32,
}

impl GroundsTable {
    pub fn len(&self) -> usize {
        self.parts.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.parts.truncate(len);
    }

    pub fn decision(&mut self, position: usize) -> Grounds {
        self.push(Part::Decision(position as u32))
    }

    pub fn join(&mut self, one: Grounds, other: Grounds) -> Grounds {
        match (one, other) {
            (Grounds::CERTAIN, only) | (only, Grounds::CERTAIN) => only,
            _ if one == other => one,
            _ => self.push(Part::Both(one, other)),
        }
    }

    pub fn join_all(&mut self, all: impl IntoIterator<Item = Grounds>) -> Grounds {
        all.into_iter()
            .fold(Grounds::CERTAIN, |all, it| self.join(all, it))
    }

    fn push(&mut self, part: Part) -> Grounds {
        self.parts.push((part, 0));
        Grounds(self.parts.len() as u32)
    }

    /// The positions of the decisions, in order. It adds the parts that it looks at to `work`.
    pub fn decisions(&mut self, grounds: Grounds, work: &mut u64) -> Vec<usize> {
        self.searches += 1;
        let (mut open, mut found) = (vec![grounds], Vec::new());
        while let Some(Grounds(number)) = open.pop() {
            *work += 1;
            let Some((part, seen)) = number.checked_sub(1).map(|it| &mut self.parts[it as usize])
            else {
                continue;
            };
            if std::mem::replace(seen, self.searches) != self.searches {
                match *part {
                    Part::Decision(position) => found.push(position as usize),
                    Part::Both(one, other) => open.extend([one, other]),
                }
            }
        }
        found.sort_unstable();
        found
    }
}
