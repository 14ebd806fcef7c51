//! CSV and its relatives. The `csv` crate's reader skips blank lines, which count as rows here,
//! takes no space before a quote, and lets a quote that is never closed swallow the file.

use ontomill_formats::{ReadError, decode_text};

use crate::write::without_guard;
use crate::{CellKind, Grid, MAX_COLUMNS, Sheet, error};

/// From the least to the most likely to be meant as one, where it occurs.
const SEPARATORS: [char; 4] = ['|', ',', ';', '\t'];
const SAMPLE_ROWS: usize = 200;

pub(crate) fn read(bytes: &[u8]) -> Result<Sheet, ReadError> {
    let decoded = decode_text(bytes)?;
    // Old programs end a file with Ctrl-Z.
    let text = decoded.trim_end_matches(['\u{1A}', '\0']);
    if text.contains('\0') || text.starts_with("%PDF") {
        return Err(error(
            "This is neither text nor an Excel workbook.",
            "Save the table as .xlsx or CSV.",
        ));
    }
    let (separator, rest) = announced(text).unwrap_or_else(|| (guess_separator(text), text));
    let (mut grid, mut records) = (Grid::default(), Records { rest, separator });
    let mut number = 0;
    while !records.rest.is_empty() {
        number += 1;
        let fields = records.record().map_err(|column| ReadError {
            line: Some(number),
            ..error(
                format!(
                    "The quote that opens cell {}{number} is never closed.",
                    crate::column_letters(column)
                ),
                "Close it, and double any quote inside the cell.",
            )
        })?;
        for (column, field) in fields.iter().enumerate() {
            grid.put(number, column, without_guard(field), CellKind::Text)?;
        }
        if let Some(row) = grid.rows.last_mut().filter(|row| row.number == number) {
            row.fields = fields.len();
        }
    }
    let is_guessed = str::from_utf8(bytes).is_err() && !bytes.contains(&0);
    let note = "The file is not in UTF-8, and was read as Windows-1252 (Latin-1).";
    Ok(Sheet {
        rows: grid.rows,
        separator: Some(separator),
        notes: Vec::from_iter(is_guessed.then(|| note.to_owned())),
    })
}

/// Excel takes a first line such as `sep=;`, and does not count it as a row.
fn announced(text: &str) -> Option<(char, &str)> {
    let (line, rest) = text.split_once('\n')?;
    let mut named = line.trim_matches(['"', '\r']).strip_prefix("sep=")?.chars();
    Some((named.next()?, rest))
}

/// The separator divides nearly as many rows as any other character. Decimal commas and lists in
/// cells may do so too, but they are absent from the headings.
fn guess_separator(text: &str) -> char {
    let evidence = SEPARATORS.map(|separator| {
        let mut records = Records {
            rest: text.trim_start(),
            separator,
        };
        let (mut rows, mut divided, mut is_alone) = (0, 0, None);
        while rows < SAMPLE_ROWS && !records.rest.is_empty() {
            let Ok(fields) = records.record() else {
                // The fault is reported once the separator is known.
                break;
            };
            rows += usize::from(fields.iter().any(|field| !field.trim().is_empty()));
            if fields.len() > 1 {
                divided += 1;
                let is_plain = |field: &String| !field.contains(SEPARATORS);
                is_alone = is_alone.or(Some(fields.iter().all(is_plain)));
            }
        }
        let is_credible = separator != '|' || divided * 2 > rows;
        (separator, divided * usize::from(is_credible), is_alone)
    });
    let most = evidence.iter().map(|it| it.1).max().unwrap_or(0);
    let candidates = evidence.into_iter();
    let best = candidates
        .filter(|(_, divided, _)| *divided > 0 && divided * 3 >= most * 2)
        .max_by_key(|(_, divided, is_alone)| match is_alone {
            Some(true) => usize::MAX,
            _ => *divided,
        });
    best.map_or(',', |it| it.0)
}

struct Records<'a> {
    rest: &'a str,
    separator: char,
}

impl Records<'_> {
    /// Fails with the column whose quote is never closed.
    fn record(&mut self) -> Result<Vec<String>, usize> {
        let mut fields = Vec::new();
        loop {
            let field = self.field().ok_or(fields.len())?;
            // One cell beyond the limit is enough to have the sheet refused.
            if fields.len() <= MAX_COLUMNS {
                fields.push(field);
            } else if !field.is_empty() {
                fields[MAX_COLUMNS] = field;
            }
            let Some(rest) = self.rest.strip_prefix(self.separator) else {
                let rest = self.rest.strip_prefix('\r').unwrap_or(self.rest);
                self.rest = rest.strip_prefix('\n').unwrap_or(rest);
                return Ok(fields);
            };
            self.rest = rest;
        }
    }

    fn field(&mut self) -> Option<String> {
        let ends = [self.separator, '\r', '\n'];
        let is_padding = |c: char| c.is_whitespace() && !ends.contains(&c);
        if let Some(inside) = self.rest.trim_start_matches(is_padding).strip_prefix('"') {
            let length = closing_quote(inside)?;
            let (content, after) = (&inside[..length], &inside[length + 1..]);
            let after = after.trim_start_matches(is_padding);
            if after.is_empty() || after.starts_with(ends) {
                self.rest = after;
                return Some(content.replace("\"\"", "\""));
            }
            // On one line this is text that starts with a quotation, such as `"O" ring`.
            if content.contains(['\r', '\n']) {
                return None;
            }
        }
        let length = self.rest.find(ends).unwrap_or(self.rest.len());
        let (field, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some(field.to_owned())
    }
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Vec<String> {
        let rows = read(text.as_bytes()).unwrap().rows.into_iter();
        rows.map(|row| {
            let texts: Vec<_> = row.cells.into_iter().map(|cell| cell.text).collect();
            format!("{}:{}", row.number, texts.join("/"))
        })
        .collect()
    }

    #[test]
    fn the_separator_is_told_from_decimal_commas_and_lists() {
        let cases = [
            ("Parts, March\nBy Ann, Bo\nname;mass\na;1,5\nb;2,5\n", ';'),
            ("name,also\na,b;c;d\ne,f;g;h\n", ','),
            ("name\tnote\na\tb, c; d\n", '\t'),
            ("name|note\na|b\n", '|'),
            ("name\na|b\nc\n", ','),
            ("\"a\";\"b,c\"\n\"d\";\"e,f\"\n", ';'),
        ];
        for (text, separator) in cases {
            assert_eq!(guess_separator(text), separator, "{text}");
        }
    }

    #[test]
    fn rows_are_numbered_as_a_spreadsheet_shows_them() {
        let text = "sep=;\r\na; \"b;\r\n\"\"c\"\"\" \r\n\r\n;;\r\n\"O\" ring;2\" pipe;'=1";
        assert_eq!(rows(text), ["1:a/b;\n\"c\"", "4:\"O\" ring/2\" pipe/=1"]);
    }

    #[test]
    fn a_quote_that_is_never_closed_names_its_cell() {
        for text in ["a,b\nc,\"d\ne,f\n", "a,b\nc,\"d\ne,\"f\"\n"] {
            assert!(read(text.as_bytes()).unwrap_err().message.contains("B2"));
        }
    }
}
