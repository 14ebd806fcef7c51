//! XLSX, read cell by cell, so that one stray cell far away costs no memory.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use ontomill_formats::ReadError;
use zip::ZipArchive;

use crate::{CellKind, Grid, MAX_BYTES, MAX_CELLS, Sheet, error};

pub(crate) const SAVE_AGAIN: &str =
    "Open it in a spreadsheet program, and save it as .xlsx or CSV.";

/// The serial number of the day after 9999-12-31.
const END_OF_DATES: f64 = 2_958_466.0;

pub(crate) struct Workbook<'a>(Xlsx<Cursor<&'a [u8]>>, pub &'a [u8]);

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        require_modest_size(bytes)?;
        let workbook = Self(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, bytes);
        match workbook.sheet_names().is_empty() {
            true => Err(damaged("it has no sheet of cells")),
            false => Ok(workbook),
        }
    }

    /// Hidden sheets come last.
    pub fn sheet_names(&self) -> Vec<String> {
        let all = self.0.sheets_metadata().iter();
        let mut sheets: Vec<_> = all.filter(|it| it.typ == SheetType::WorkSheet).collect();
        sheets.sort_by_key(|it| it.visible != SheetVisible::Visible);
        sheets.into_iter().map(|it| it.name.clone()).collect()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Sheet, ReadError> {
        let mut grid = self.cells(name, usize::MAX)?;
        let mut budget = MAX_CELLS;
        // A cell that is merged downwards speaks for each of its rows.
        for merged in self.0.merge_cells_by_sheet_name(name).map_err(damaged)? {
            let (first, column) = (merged.start.0.saturating_add(1), merged.start.1 as usize);
            let Ok(at) = grid.rows.binary_search_by_key(&first, |row| row.number) else {
                continue;
            };
            let cell = grid.rows[at].cell(column).clone();
            let below = grid.rows[at + 1..].iter().map(|row| row.number);
            let covered: Vec<_> = below.take_while(|it| it - 1 <= merged.end.0).collect();
            let left = budget.checked_sub(covered.len());
            budget = left.ok_or_else(|| damaged("its merged cells overlap"))?;
            for number in covered {
                grid.put(number, column, &cell.text, cell.kind)?;
            }
        }
        Ok(Sheet {
            rows: grid.rows,
            ..Sheet::default()
        })
    }

    pub fn cells(&mut self, name: &str, max_rows: usize) -> Result<Grid, ReadError> {
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let mut grid = Grid::default();
        while grid.rows.len() <= max_rows
            && let Some(cell) = reader.next_cell().map_err(damaged)?
        {
            let (row, column) = cell.get_position();
            let (text, kind) = content(cell.get_value());
            grid.put(row.saturating_add(1), column as usize, &text, kind)?;
        }
        grid.rows.truncate(max_rows);
        Ok(grid)
    }
}

fn require_modest_size(bytes: &[u8]) -> Result<(), ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = MAX_BYTES as u64;
    for index in 0..archive.len() {
        // The size that an entry declares need not be true.
        let mut entry = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = io::copy(&mut entry, &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| {
            error(
                format!("The workbook unpacks to more than {} MiB.", MAX_BYTES >> 20),
                "Save the sheet that you need in a file of its own.",
            )
        })?;
    }
    Ok(())
}

fn content(value: &DataRef) -> (String, CellKind) {
    match value {
        DataRef::Int(number) => (number.to_string(), CellKind::Number),
        DataRef::Float(number) => (shown(*number), CellKind::Number),
        DataRef::SharedString(text) => ((*text).to_owned(), CellKind::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.clone(), CellKind::Text)
        }
        DataRef::Bool(truth) => (truth.to_string(), CellKind::Text),
        DataRef::DateTime(it) if it.is_datetime() && (0.0..END_OF_DATES).contains(&it.as_f64()) => {
            (moment(it), CellKind::Text)
        }
        DataRef::DateTime(other) => (shown(other.as_f64()), CellKind::Number),
        DataRef::Error(failure) => (failure.to_string(), CellKind::Error),
        DataRef::Empty => (String::new(), CellKind::Text),
    }
}

/// To the 15 digits that Excel shows, so that 0.1 + 0.2 is 0.3.
pub(crate) fn shown(number: f64) -> String {
    let rounded = format!("{number:.14e}").parse().unwrap_or(number);
    f64::to_string(&rounded)
}

fn moment(value: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, _) = value.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let time = format!("{hour:02}:{minute:02}:{second:02}");
    if value.as_f64() < 1.0 {
        time
    } else if (hour, minute, second) == (0, 0, 0) {
        date
    } else {
        format!("{date}T{time}")
    }
}

fn damaged(reason: impl Display) -> ReadError {
    let reason: String = reason.to_string().chars().take(200).collect();
    error(
        format!("This cannot be read as an Excel workbook: {reason}."),
        SAVE_AGAIN,
    )
}
