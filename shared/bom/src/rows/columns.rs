//! What each column means: by the layout, then by its heading, then by its cells.

use std::cmp::Reverse;

use ontomill_formats::{ReadError, excerpt};
use ontomill_protocol::{BomColumnName, BomLayout, BomMeaning as Meaning, BomShape};
use ontomill_tables::{Row, column_letters, squeeze};
use rustc_hash::FxHashSet;

use super::headings::{self, Rank};
use super::nesting::{level, steps};
use super::remarks::{Remarks, choose};
use super::table::Table;

pub(super) struct Columns {
    pub meanings: Vec<Meaning>,
    /// Whether the layout gives each.
    is_given: Vec<bool>,
}

impl Columns {
    pub fn guess(
        table: &Table,
        given: &BomLayout,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let mut columns = Self {
            meanings: vec![Meaning::Ignore; table.width],
            is_given: vec![false; table.width],
        };
        for (name, meaning) in &given.columns {
            let at = locate(table, name)?;
            if let Some(earlier) = columns.of(*meaning).filter(|_| is_single(*meaning)) {
                columns.meanings[earlier] = Meaning::Ignore;
            }
            (columns.meanings[at], columns.is_given[at]) = (*meaning, true);
        }
        columns.follow_headings(table, remarks);
        if !columns.identify_items() {
            let message = match table.heading_row {
                0 => format!(
                    "The table has no headings, so it is not clear which of its {} columns give the part, its assembly and its quantity, or whether it is a BOM at all.",
                    table.width
                ),
                row => format!(
                    "No column under the headings in row {row} is known to give the part's number or name."
                ),
            };
            let hint =
                "number=COLUMN or name=COLUMN, and parent=, level= or quantity= if there are such";
            remarks.fault(None, message, &choose(hint));
        }
        Ok(columns)
    }

    pub fn of(&self, meaning: Meaning) -> Option<usize> {
        self.meanings.iter().position(|it| *it == meaning)
    }

    pub fn levels(&self) -> Vec<usize> {
        let all = 0..self.meanings.len();
        all.filter(|at| self.meanings[*at] == Meaning::Level)
            .collect()
    }

    pub fn text<'a>(&self, row: &'a Row, meaning: Meaning) -> &'a str {
        self.of(meaning).map_or("", |at| row.text(at))
    }

    pub fn identify_items(&self) -> bool {
        self.of(Meaning::Number)
            .or(self.of(Meaning::Name))
            .is_some()
            || self.levels().len() > 1
    }

    pub fn name_an_item(&self, row: &Row) -> bool {
        let (levels, names) = (
            self.levels(),
            [Meaning::Number, Meaning::Name, Meaning::Parent],
        );
        names.iter().any(|it| !self.text(row, *it).is_empty())
            || levels.len() > 1 && levels.iter().any(|at| !row.text(*at).is_empty())
    }

    fn is_free(&self, at: usize) -> bool {
        !self.is_given[at] && self.meanings[at] == Meaning::Ignore
    }

    fn follow_headings(&mut self, table: &Table, remarks: &mut Remarks) {
        self.find_level_columns(table);
        self.find_vague_parent(table, remarks);
        let named = (0..table.width).filter(|at| self.is_free(*at));
        let named = named.filter_map(|at| Some((at, headings::meaning(table.headings.text(at))?)));
        let is_empty = |at: usize| !table.rows.is_empty() && table.texts(at).next().is_none();
        let mut named: Vec<_> = named.filter(|(at, _)| !is_empty(*at)).collect();
        named.sort_by_key(|(_, (meaning, rank))| match (meaning, rank) {
            // `Item` is more likely the part's own number than `Drawing no.` is.
            (Meaning::Number | Meaning::Name, Rank::Fallback) => Reverse(None),
            _ => Reverse(Some(*rank)),
        });
        let mut taken: Vec<(Meaning, Rank, usize)> = Vec::new();
        for (at, (meaning, rank)) in named {
            let meaning = self.by_cells(table, at, meaning, rank);
            if self.of(meaning).is_none() {
                self.meanings[at] = meaning;
                taken.push((meaning, rank, at));
            } else if let Some((.., first)) =
                taken.iter().find(|it| (it.0, it.1) == (meaning, rank))
                && matches!(
                    meaning,
                    Meaning::Quantity | Meaning::Number | Meaning::Parent
                )
                && rank > Rank::Fallback
                && !table.texts(at).eq(table.texts(*first))
            {
                let [first, second] = [*first, at].map(|at| describe(table, at));
                let what = meaning.label().to_lowercase();
                let message = format!("Both {first} and {second} may give the {what}.");
                remarks.doubt(message, format!("{}=COLUMN", meaning.key()));
            }
        }
    }

    /// A run of columns headed `Level 1`, `Level 2`, or `0`, `1`, `2`, or only the first of them.
    fn find_level_columns(&mut self, table: &Table) {
        let heading = |at: usize| table.headings.text(at);
        let number = |at: usize| headings::numbered_level(heading(at)).or(heading(at).parse().ok());
        let run = |first: usize, goes_on: &dyn Fn(usize) -> bool| {
            let more = (first + 1..table.width).take_while(|at| self.is_free(*at) && goes_on(*at));
            first..first + 1 + more.count()
        };
        let runs = (0..table.width)
            .filter(|at| self.is_free(*at))
            .map(|first| {
                if number(first).is_some_and(|it| it <= 1) {
                    run(first, &|at| {
                        number(at).is_some() && number(at) > number(at - 1)
                    })
                } else if headings::meaning(heading(first)) == Some((Meaning::Level, Rank::Usual))
                    && table.texts(first).count() < table.rows.len()
                {
                    run(first, &|at| {
                        heading(at).is_empty() && table.texts(at).next().is_some()
                    })
                } else {
                    0..0
                }
            });
        let found = runs.into_iter().find(|run| run.len() > 1);
        if let Some(run) = found.filter(|_| self.of(Meaning::Level).is_none()) {
            self.meanings[run].fill(Meaning::Level);
        }
    }

    fn by_cells(&self, table: &Table, at: usize, meaning: Meaning, rank: Rank) -> Meaning {
        let mostly = |test: &dyn Fn(&str) -> bool| {
            table.texts(at).filter(|it| test(it)).count() * 2 > table.texts(at).count()
        };
        let is_dotted = |text: &str| level(text).is_none() && steps(text).is_some();
        let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
        let lacks = |meaning| self.of(meaning).is_none();
        match (meaning, rank) {
            (Meaning::Level, _)
                if table.texts(at).any(is_dotted) && !mostly(&|it| it.starts_with('.')) =>
            {
                Meaning::Position
            }
            (Meaning::Level, Rank::Fallback)
                if !mostly(&|it| level(it).is_some_and(|it| it < 10)) =>
            {
                Meaning::Ignore
            }
            (Meaning::Parent, Rank::Fallback)
                if mostly(&|it| ontomill_tables::boolean(it).is_some()) =>
            {
                Meaning::Ignore
            }
            (Meaning::Unit, _) if mostly(&|it| it.parse::<f64>().is_ok()) => Meaning::Ignore,
            (Meaning::Number, Rank::Vague) => {
                let starts_low = table
                    .texts(at)
                    .next()
                    .and_then(steps)
                    .is_some_and(|it| it[0] <= 10);
                let counts = mostly(&|it| steps(it).is_some());
                // `Material` names the part in SAP, and what it is made of elsewhere.
                let heading = table.headings.text(at).to_lowercase();
                let is_code = mostly(&|it| has_digit(it) && !it.contains(' '));
                let is_stuff = heading == "material"
                    && !(is_code && lacks(Meaning::Number) && self.tells_names_apart(table, at));
                let may_count = ["item", "id", "n", "#"]
                    .iter()
                    .any(|it| heading.starts_with(it));
                if may_count && counts && (starts_low || !lacks(Meaning::Number)) {
                    Meaning::Position
                } else if is_stuff || heading == "kind" && lacks(Meaning::Parent) {
                    Meaning::Ignore
                } else if lacks(Meaning::Number) && (is_code || !lacks(Meaning::Name)) {
                    Meaning::Number
                } else {
                    Meaning::Name
                }
            }
            _ => meaning,
        }
    }

    /// Whether rows that agree in this column mostly agree in their names.
    fn tells_names_apart(&self, table: &Table, at: usize) -> bool {
        let rows = table.rows.iter();
        let pairs: FxHashSet<_> = rows
            .map(|row| (row.text(at), self.text(row, Meaning::Name)))
            .collect();
        pairs.len() * 9 <= FxHashSet::from_iter(table.texts(at)).len() * 10
    }

    /// `Material` or `Product` may be the assembly, if it repeats before a column of components.
    fn find_vague_parent(&mut self, table: &Table, remarks: &mut Remarks) {
        let heading = |at: usize| table.headings.text(at).to_lowercase();
        let is_component = |at: &usize| {
            ["component", "komponente", "child"]
                .iter()
                .any(|it| heading(*at).starts_with(it))
        };
        let may_hold = |at: &usize| {
            let is_number =
                headings::meaning(&heading(*at)).is_some_and(|it| it.0 == Meaning::Number);
            let mut neighbours = table.texts(*at).zip(table.texts(*at).skip(1));
            self.is_free(*at) && is_number && neighbours.any(|(above, below)| above == below)
        };
        let has_parent = (0..table.width).any(|at| {
            let meaning = headings::meaning(&heading(at)).map_or(self.meanings[at], |it| it.0);
            matches!(meaning, Meaning::Parent | Meaning::Level)
                || self.meanings[at] == Meaning::Parent
        });
        let component = (0..table.width).find(is_component).filter(|_| !has_parent);
        if let Some(at) = (0..component.unwrap_or(0)).find(may_hold) {
            self.meanings[at] = Meaning::Parent;
            let message = format!(
                "It is not clear whether {} gives each row's assembly.",
                describe(table, at)
            );
            remarks.doubt(message, "parent=COLUMN or ignore=COLUMN");
        }
    }

    /// Doubts a list that may be no BOM, and quantities that are missing or may be totals.
    pub fn question(
        &self,
        table: &Table,
        shape: BomShape,
        given: &BomLayout,
        remarks: &mut Remarks,
    ) {
        let Some(at) = self.of(Meaning::Quantity) else {
            let is_numeric = |at: &usize| {
                let mut texts = table.texts(*at).peekable();
                texts.peek().is_some()
                    && texts.all(|it| it.replace(',', ".").parse::<f64>().is_ok())
            };
            let numeric = (0..table.width)
                .filter(|at| self.is_free(*at))
                .find(is_numeric);
            let is_settled = given.shape.is_some() || !given.columns.is_empty();
            let message = match numeric {
                Some(at) if !is_settled => {
                    format!("No heading names the quantity, though {} holds numbers.", describe(table, at))
                }
                None if !is_settled && shape == BomShape::Flat => {
                    "The table gives neither quantities nor assemblies, so it may be a list of items and no BOM.".to_owned()
                }
                _ => return remarks.note("No column gives quantities, so each row counts once."),
            };
            return remarks.doubt(
                message,
                format!(
                    "quantity=COLUMN, or shape={} to count each row once",
                    shape.key()
                ),
            );
        };
        let is_total =
            headings::meaning(table.headings.text(at)) == Some((Meaning::Quantity, Rank::Vague));
        if is_total && !self.is_given[at] && shape != BomShape::Flat {
            let message = format!(
                "The quantities in {} may be for the whole product, and not for one assembly.",
                describe(table, at)
            );
            remarks.doubt(message, "quantity=COLUMN");
        }
    }
}

fn is_single(meaning: Meaning) -> bool {
    !matches!(meaning, Meaning::Ignore | Meaning::Level)
}

/// As in `column C ("Qty")`.
pub(super) fn describe(table: &Table, at: usize) -> String {
    match table.headings.text(at) {
        "" => format!("column {}", column_letters(at)),
        heading => format!("column {} (\"{}\")", column_letters(at), excerpt(heading)),
    }
}

fn locate(table: &Table, name: &BomColumnName) -> Result<usize, ReadError> {
    let mut all = 0..table.width;
    let (found, written) = match name {
        BomColumnName::At(at) => (all.find(|it| it == at), column_letters(*at)),
        BomColumnName::Written(text) => {
            let wanted = squeeze(text).to_lowercase();
            let is_headed = |at: &usize| squeeze(table.headings.text(*at)).to_lowercase() == wanted;
            let headed = all.clone().find(is_headed).filter(|_| !wanted.is_empty());
            let lettered = all.find(|at| column_letters(*at).eq_ignore_ascii_case(&wanted));
            (headed.or(lettered), excerpt(text))
        }
    };
    found.ok_or_else(|| {
        let last = column_letters(table.width.saturating_sub(1));
        ReadError::new(
            format!("There is no column \"{written}\"."),
            format!("Give a heading, or a letter from A to {last}."),
        )
    })
}
