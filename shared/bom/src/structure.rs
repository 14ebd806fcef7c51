//! One BOM as a file gives it.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Structure {
    /// The file's name.
    pub origin: String,
    /// Each once, in the order of their first rows. What no line uses is a root.
    pub items: Vec<Item>,
    /// An item may be on several lines of one assembly. They may form cycles.
    pub lines: Vec<Line>,
    /// What was guessed or left out.
    pub notes: Vec<String>,
}

impl Structure {
    /// The lines of each item, in order.
    pub fn lines_by_assembly(&self) -> Vec<Vec<&Line>> {
        let mut lines = vec![Vec::new(); self.items.len()];
        for line in &self.lines {
            lines[line.assembly].push(line);
        }
        lines
    }
}

/// It has a number, a name or both. Two items may be alike in these, as in a STEP file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Item {
    pub number: String,
    pub name: String,
    /// The row or line that first gives it.
    pub row: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub assembly: usize,
    pub component: usize,
    /// For one of the assembly. Finite, and not negative.
    pub quantity: f64,
    /// Empty for pieces.
    pub unit: String,
    /// The length of each piece, as a cut list gives it.
    pub length: Option<f64>,
}
