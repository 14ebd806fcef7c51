//! Which sheet holds the BOM, where its headings are, and which rows are items.

use std::cmp::Reverse;

use ontomill_formats::{ReadError, excerpt};
use ontomill_protocol::{BomLayout, BomMeaning as Meaning, InputFile};
use ontomill_tables::{Book, Notation, Row, Sheet, squeeze};

use super::columns::Columns;
use super::remarks::{Remarks, choose};
use super::{MAX_ROWS, headings};

/// How far down the headings are looked for.
const TOP_ROWS: usize = 50;

pub(super) struct Table {
    pub file_name: String,
    pub sheets: Vec<String>,
    pub sheet: String,
    /// 0 if there are no headings.
    pub heading_row: u32,
    pub headings: Row,
    pub title: Option<String>,
    /// Those under the headings.
    pub rows: Vec<Row>,
    pub width: usize,
    separator: Option<char>,
}

impl Table {
    pub fn open(
        file: &InputFile,
        given: &BomLayout,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let mut book = Book::open(&file.bytes)?;
        let sheets = book.sheet_names();
        let name = choose_sheet(&mut book, given, remarks)?;
        let mut sheet = book.into_indented_sheet(&name)?;
        if sheet.rows.is_empty() && sheets.len() == 1 {
            let next_step = "Choose a list of parts, or a STEP file.";
            return Err(ReadError::new("The file holds no cells.", next_step));
        }
        sheet.notes.drain(..).for_each(|note| remarks.note(note));
        let heading_row = given
            .heading_row
            .unwrap_or_else(|| find_headings(&sheet.rows));
        let end = sheet.rows.partition_point(|row| row.number <= heading_row);
        let mut above: Vec<_> = sheet.rows.drain(..end).collect();
        let headings = above
            .pop_if(|row| row.number == heading_row)
            .unwrap_or_default();
        if sheet.rows.len() > MAX_ROWS {
            return Err(ReadError::new(
                format!(
                    "The list has {} rows, and the limit is {MAX_ROWS}.",
                    sheet.rows.len()
                ),
                "Export one subassembly at a time.",
            ));
        }
        for row in &above {
            remarks.note_row(
                "Taken as a title, since it is above the headings",
                row.number,
            );
        }
        let widths = sheet
            .rows
            .iter()
            .chain([&headings])
            .map(|row| row.cells.len());
        Ok(Self {
            file_name: file
                .path
                .rsplit(['/', '\\'])
                .next()
                .unwrap_or_default()
                .to_owned(),
            sheets,
            sheet: name,
            heading_row,
            title: above.first().and_then(title),
            width: widths.max().unwrap_or(0),
            headings,
            rows: sheet.rows,
            separator: sheet.separator,
        })
    }

    /// The cells of a column that hold something.
    pub fn texts(&self, column: usize) -> impl Iterator<Item = &str> {
        let texts = self.rows.iter().map(move |row| row.text(column));
        texts.filter(|text| !text.is_empty())
    }

    /// By these columns alone, since an item number such as `1.2` says nothing of decimal marks.
    pub fn notation(&self, columns: &[Option<usize>]) -> Notation {
        let narrowed = |row: &Row| Row {
            cells: columns
                .iter()
                .flatten()
                .map(|at| row.cell(*at).clone())
                .collect(),
            ..Row::default()
        };
        Notation::of(&Sheet {
            rows: self.rows.iter().map(narrowed).collect(),
            separator: self.separator,
            notes: Vec::new(),
        })
    }

    /// Drops repeated headings, totals and remarks, and faults the rows whose cells are shifted.
    pub fn keep_items(&mut self, columns: &Columns, remarks: &mut Remarks) {
        let footer = self.footer();
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|row| {
            let is_title = row.filled().count() == 1 && title(row) == self.title;
            let reason = if row.cells == self.headings.cells {
                "Left out as repeated headings"
            } else if is_total(row, columns) {
                "Left out as a total"
            } else if row.number >= footer || is_title && self.width > 2 {
                "Left out as a remark"
            } else if !columns.name_an_item(row) && row.filled().count() == 1 {
                "Left out, since it names no part"
            } else {
                return true;
            };
            remarks.note_row(reason, row.number);
            false
        });
        self.rows = rows;
        if self.rows.is_empty() {
            let message = "There are no parts under the headings.".to_owned();
            remarks.fault(None, message, &choose("sheet=NAME or headings=ROW"));
        }
        self.check_widths(remarks);
        for meaning in [Meaning::Number, Meaning::Parent] {
            if let Some(at) = columns.of(meaning) {
                self.restore_part_numbers(at, remarks);
            }
        }
    }

    /// A program that takes part numbers for amounts writes 1110 as `1110.0` or `1,110`.
    fn restore_part_numbers(&mut self, at: usize, remarks: &mut Remarks) {
        let restored = |text: &str| {
            let whole = text.strip_suffix(".0").unwrap_or(text);
            let digits = whole.replace(',', "");
            let is_number = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
            (is_number && whole.split(',').skip(1).all(|it| it.len() == 3)).then_some(digits)
        };
        if !self.texts(at).all(|it| restored(it).is_some()) {
            return;
        }
        for row in &mut self.rows {
            if let Some(digits) = restored(row.text(at)).filter(|it| it != row.text(at)) {
                row.cells[at].text = digits;
                let note = "A part number that is written like an amount is read as its digits";
                remarks.note_row(note, row.number);
            }
        }
    }

    /// The first of the lone cells that end the table after a gap.
    fn footer(&self) -> u32 {
        let is_lone = |row: &&Row| row.filled().count() == 1;
        let lone = self.rows.iter().rev().take_while(is_lone).count();
        let last_full = self.rows.len().checked_sub(lone + 1);
        let end = last_full.map_or(&[][..], |at| &self.rows[at..]);
        let gap = end.windows(2).find(|it| it[1].number > it[0].number + 1);
        gap.map_or(u32::MAX, |it| it[1].number)
    }

    fn check_widths(&self, remarks: &mut Remarks) {
        let (Some(separator), Some(first)) = (self.separator, self.rows.first()) else {
            return;
        };
        let model = if self.headings.fields > 0 {
            &self.headings
        } else {
            first
        };
        // Some programs end every row but the headings with a separator.
        let counts = self.rows.iter().map(|row| row.fields);
        let usual = counts
            .filter(|it| *it >= model.fields)
            .min()
            .unwrap_or(model.fields);
        let mark = if separator == '\t' {
            "a tab".to_owned()
        } else {
            format!("\"{separator}\"")
        };
        for row in &self.rows {
            if row.fields > usual || row.cells.len() > model.fields {
                let message = format!(
                    "Row {} has {} cells where row {} has {}, so it is not clear which column each belongs to.",
                    row.number, row.fields, model.number, model.fields
                );
                let next_step = format!("Put quotes around each cell that has {mark} in its text.");
                remarks.fault(Some(row.number), message, &next_step);
            } else if row.fields < model.fields {
                remarks.note_row(
                    "Short of cells, which are taken to be the last ones",
                    row.number,
                );
            }
        }
    }
}

fn choose_sheet(
    book: &mut Book,
    given: &BomLayout,
    remarks: &mut Remarks,
) -> Result<String, ReadError> {
    let mut names = book.sheet_names();
    if names.len() == 1 && (names[0].is_empty() || given.sheet.is_none()) {
        return Ok(names.remove(0));
    }
    if let Some(wanted) = &given.sheet {
        let found = names
            .iter()
            .find(|it| it.to_lowercase() == wanted.to_lowercase());
        return found.cloned().ok_or_else(|| {
            ReadError::new(
                format!("There is no sheet called \"{}\".", excerpt(wanted)),
                format!("Choose one of these: {}.", names.join(", ")),
            )
        });
    }
    let mut scored = Vec::new();
    for name in names {
        let top = book.top(&name, TOP_ROWS)?;
        let above_last = &top[..top.len().saturating_sub(1)];
        let score = above_last.iter().map(headings::score).max().unwrap_or(0);
        scored.push((score, !top.is_empty(), name));
    }
    scored.sort_by_key(|(score, is_filled, _)| Reverse((*score, *is_filled)));
    let (best, _, name) = scored.remove(0);
    let others = |least: usize| {
        let filled = scored.iter().filter(|it| it.1 && it.0 >= least);
        Vec::from_iter(filled.map(|it| format!("\"{}\"", it.2))).join(", ")
    };
    let (rivals, unread) = (others(best.clamp(2, 3)), others(0));
    if !rivals.is_empty() {
        let message = format!("Several sheets look like a BOM: \"{name}\", {rivals}.");
        remarks.doubt(message, "sheet=NAME");
    } else if !unread.is_empty() {
        remarks.note(format!("The sheet \"{name}\" is read, and not {unread}."));
    }
    Ok(name)
}

/// The row that names the most meanings or, failing that, a first full row of words above numbers.
fn find_headings(rows: &[Row]) -> u32 {
    let top = &rows[..rows.len().min(TOP_ROWS)];
    let best = top.iter().min_by_key(|row| Reverse(headings::score(row)));
    if let Some(row) = best.filter(|row| headings::score(row) > 1) {
        return row.number;
    }
    let has_number = |row: &Row| {
        row.filled()
            .any(|it| Notation::default().number(it).is_some())
    };
    let widest = top
        .iter()
        .map(|row| row.filled().count())
        .max()
        .unwrap_or(0);
    let first = top.iter().find(|row| row.filled().count() * 2 > widest);
    let is_headings =
        |row: &&Row| !has_number(row) && (headings::score(row) > 0 || top.iter().any(has_number));
    first.filter(is_headings).map_or(0, |row| row.number)
}

/// A lone text, or what follows a label such as `Assembly:`.
fn title(row: &Row) -> Option<String> {
    let mut cells = row.filled().map(|cell| cell.text.as_str());
    let first = cells.next()?;
    let value = cells
        .next()
        .filter(|_| first.ends_with(':') || headings::meaning(first).is_some());
    Some(squeeze(value.unwrap_or(first)))
}

fn is_total(row: &Row, columns: &Columns) -> bool {
    const TOTALS: &str = "total totals subtotal sum summe gesamt gesamtsumme zwischensumme";
    const BESIDE: &str = "grand sub of cost price qty quantity parts items weight mass count";
    let is_in = |list: &str, word: &str| list.split(' ').any(|it| it.eq_ignore_ascii_case(word));
    let is_label = |text: &str| {
        let words = || {
            text.split(|c: char| !c.is_alphanumeric())
                .filter(|it| !it.is_empty())
        };
        words().any(|it| is_in(TOTALS, it))
            && words().all(|it| is_in(TOTALS, it) || is_in(BESIDE, it))
    };
    let placing = [
        Meaning::Number,
        Meaning::Name,
        Meaning::Level,
        Meaning::Position,
        Meaning::Parent,
    ];
    let mut placing = placing.into_iter().map(|it| columns.text(row, it));
    row.filled().any(|cell| is_label(&cell.text)) && placing.all(|it| it.is_empty() || is_label(it))
}
