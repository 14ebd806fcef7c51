//! Finds the sheet, the row of headings and the column for each of a template's inputs.

use ontomill_protocol::Rows;
use ontomill_tables::{Book, Row, Sheet, column_letters, squeeze};
use ontomill_templates::objects::Blueprint;

use crate::failure::{Outcome, refusal, unreadable};
use crate::sources::some_of;

/// How far down the headings are looked for.
const TOP_ROWS: usize = 50;

/// Each parameter with a column.
pub(super) type Columns = Vec<(usize, usize)>;

pub(super) struct Table {
    pub sheets: Vec<String>,
    pub name: String,
    /// Only the rows below the headings.
    pub sheet: Sheet,
    pub headings: Row,
    pub columns: Columns,
}

impl Table {
    pub fn open(blueprint: &Blueprint, wanted: &Rows) -> Outcome<Self> {
        let failed = |error| unreadable(&wanted.file.path, error);
        let mut book = Book::open(&wanted.file.bytes).map_err(failed)?;
        let sheets = book.sheet_names();
        let name = match &wanted.sheet {
            Some(name) if sheets.len() > 1 || !sheets[0].is_empty() => {
                let found = sheets.iter().find(|it| *it == name);
                let found =
                    found.or_else(|| sheets.iter().find(|it| it.eq_ignore_ascii_case(name)));
                found.ok_or_else(|| {
                    let message = format!("{} has no sheet “{name}”.", wanted.file.path);
                    refusal(message, format!("Choose one of {}.", sheets.join(", ")))
                })?
            }
            _ => {
                let unfit = |name: &&String| {
                    let top = book.top(name, TOP_ROWS).unwrap_or_default();
                    let columns = headings(blueprint, &top).1;
                    (
                        lacking(blueprint, &columns).count(),
                        columns.is_empty(),
                        top.len() < 2,
                    )
                };
                sheets.iter().min_by_key(unfit).unwrap_or(&sheets[0])
            }
        };
        let mut sheet = book.into_sheet(name).map_err(failed)?;
        let (at, columns) = headings(blueprint, &sheet.rows);
        if at >= sheet.rows.len() {
            let message = format!("{} has no rows to read.", wanted.file.path);
            return Err(refusal(message, "Choose another sheet or file."));
        }
        let headings = sheet.rows.drain(..=at).next_back().unwrap_or_default();
        if columns.is_empty() {
            sheet.notes.push(format!(
                "Row {} is taken for the headings, though it names no input. If it is data, put headings above it.",
                headings.number
            ));
        } else if at > 0 {
            let note = format!(
                "The headings are in row {}. The rows above are not read.",
                headings.number
            );
            sheet.notes.push(note);
        }
        let others = Vec::from_iter(sheets.iter().filter(|it| *it != name).cloned());
        if wanted.sheet.is_none() && !others.is_empty() {
            let note = format!(
                "Only the sheet {name} is read, and not {}.",
                some_of(&others)
            );
            sheet.notes.push(note);
        }
        Ok(Self {
            name: name.clone(),
            sheets,
            sheet,
            headings,
            columns,
        })
    }

    pub fn width(&self) -> usize {
        let rows = self.sheet.rows.iter().chain([&self.headings]);
        rows.map(|it| it.cells.len()).max().unwrap_or(0)
    }

    pub fn heading(&self, column: usize) -> String {
        match self.headings.text(column) {
            "" => format!("Column {}", column_letters(column)),
            text => squeeze(text),
        }
    }
}

/// The parameters that need a column and have none.
pub(super) fn lacking(blueprint: &Blueprint, columns: &Columns) -> impl Iterator<Item = usize> {
    let parameters = 0..blueprint.pattern.parameters.len();
    parameters.filter(|at| blueprint.is_required(*at) && !columns.iter().any(|it| it.0 == *at))
}

/// The row that names the most inputs. Of equals, the first that is about as wide as the table.
fn headings(blueprint: &Blueprint, rows: &[Row]) -> (usize, Columns) {
    let top = &rows[..rows.len().min(TOP_ROWS)];
    let widest = top.iter().map(|it| it.filled().count()).max().unwrap_or(0);
    let candidates = top.iter().map(|it| columns(blueprint, it)).enumerate();
    let best = candidates.min_by_key(|(at, columns)| {
        (
            usize::MAX - columns.len(),
            2 * top[*at].filled().count() <= widest,
        )
    });
    best.unwrap_or_default()
}

/// The likeliest pairs of input and heading are taken first.
fn columns(blueprint: &Blueprint, row: &Row) -> Columns {
    let (pattern, mut pairs) = (blueprint.pattern, Vec::new());
    let root = pattern.root.map(|it| pattern.nodes[it].entity);
    let root = root.map_or_else(String::new, |it| plain(&blueprint.schema.model[it].name));
    let names = Vec::from_iter(pattern.parameters.iter().map(|it| {
        let described = it.input.documentation.to_lowercase();
        let rest = ["the ", "its ", "a ", "an "]
            .iter()
            .find_map(|it| described.strip_prefix(it));
        (plain(&it.input.name), plain(rest.unwrap_or(&described)))
    }));
    for (column, cell) in row
        .cells
        .iter()
        .enumerate()
        .filter(|it| !it.1.text.is_empty())
    {
        let whole = plain(&cell.text);
        let bare = plain(cell.text.split(['(', '[']).next().unwrap_or_default());
        let unnumbered = bare.trim_end_matches(|it: char| it.is_ascii_digit());
        for (at, (name, described)) in names.iter().enumerate().filter(|_| !whole.is_empty()) {
            let input = &pattern.parameters[at].input;
            let ways = [
                cell.text == input.name,
                whole == *name,
                bare == *name,
                input.is_many && [name, name.trim_end_matches('s')].contains(&unnumbered),
                bare.strip_prefix(&root) == Some(name),
                !bare.is_empty() && bare == *described,
            ];
            pairs.extend(
                ways.iter()
                    .position(|it| *it)
                    .map(|rank| (rank, at, column)),
            );
        }
    }
    pairs.sort_unstable();
    let mut columns = Columns::new();
    for (_, at, column) in pairs {
        let is_many = pattern.parameters[at].input.is_many;
        if !columns
            .iter()
            .any(|it| it.1 == column || it.0 == at && !is_many)
        {
            columns.push((at, column));
        }
    }
    columns.sort_unstable();
    columns
}

/// `Part no.` and `part_number` are both `partnumber`.
fn plain(text: &str) -> String {
    let text = text.to_lowercase().replace('#', " number");
    let words = text.split(|it: char| !it.is_alphanumeric());
    let words = words.map(|it| {
        if ["no", "nr", "num"].contains(&it) {
            "number"
        } else {
            it
        }
    });
    words.collect()
}
