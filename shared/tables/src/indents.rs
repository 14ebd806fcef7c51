//! Indentation by cell style and by grouped rows, which calamine does not read.

use std::io::{Cursor, Read};

use ontomill_formats::xml::{Element, Event, Reader};
use zip::ZipArchive;

use crate::{Row, column_letters};

const SPACES_PER_STEP: usize = 4;

pub(crate) fn width(space: char) -> usize {
    match space {
        '\t' => SPACES_PER_STEP,
        '\r' | '\n' | '\u{200B}' | '\u{FEFF}' => 0,
        _ => 1,
    }
}

/// `None` if a part of the workbook is not where Excel puts it, or is not well-formed.
pub(crate) fn add(bytes: &[u8], sheet: &str, rows: &mut [Row]) -> Option<()> {
    let steps = steps_of_styles(&part(bytes, "xl/styles.xml").unwrap_or_else(|| "<none/>".into()))?;
    let text = part(bytes, &path_of(bytes, sheet)?)?;
    let is_grouped = text.contains("outlineLevel=\"") || text.contains("outlineLevel='");
    if !is_grouped && steps.iter().all(|it| *it == 0) {
        return Some(());
    }
    let (mut row_number, mut next_column) = (0, 0);
    each_element(&text, |element| {
        let is_row = element.local_name() == "row";
        if is_row {
            row_number = number(element, "r").unwrap_or(row_number + 1);
            next_column = 0;
        }
        let Ok(at) = rows.binary_search_by_key(&row_number, |row| row.number as usize) else {
            return;
        };
        let row = &mut rows[at];
        if is_row {
            row.outline_level = number(element, "outlineLevel").unwrap_or(0);
        } else if element.local_name() == "c" {
            let address = element.local_attribute("r");
            let letters = address.map(|it| it.trim_end_matches(|c: char| c.is_ascii_digit()));
            let is_named = |at: &usize| letters.is_none_or(|it| it == column_letters(*at));
            let column = (next_column..row.cells.len()).find(is_named);
            next_column = column.map_or(row.cells.len(), |it| it + 1);
            let step = number(element, "s").and_then(|style| steps.get(style));
            if let (Some(column), Some(step @ 1..)) = (column, step.copied()) {
                row.indents.push((column, step * SPACES_PER_STEP));
            }
        }
    })
}

fn steps_of_styles(text: &str) -> Option<Vec<usize>> {
    let (mut steps, mut is_inside) = (Vec::new(), false);
    each_element(text, |element| match element.local_name() {
        "cellXfs" => is_inside = true,
        "cellStyleXfs" | "cellStyles" | "dxfs" => is_inside = false,
        "xf" if is_inside => steps.push(0),
        "alignment" if is_inside => {
            if let Some(last) = steps.last_mut() {
                *last = number(element, "indent").unwrap_or(0);
            }
        }
        _ => {}
    })?;
    Some(steps)
}

fn path_of(bytes: &[u8], sheet: &str) -> Option<String> {
    let look_up = |path, (key, value): (&str, &str), wanted| {
        let mut found = None;
        each_element(&part(bytes, path)?, |element| {
            if found.is_none() && element.local_attribute(key) == Some(value) {
                found = element.local_attribute(wanted).map(str::to_owned);
            }
        })?;
        found
    };
    let id = look_up("xl/workbook.xml", ("name", sheet), "id")?;
    let target = look_up("xl/_rels/workbook.xml.rels", ("Id", &id), "Target")?;
    let absolute = target.strip_prefix('/').map(str::to_owned);
    absolute.or_else(|| Some(format!("xl/{target}")))
}

/// Opening the workbook has bounded what it unpacks to.
fn part(bytes: &[u8], path: &str) -> Option<String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut text = String::new();
    archive.by_name(path).ok()?.read_to_string(&mut text).ok()?;
    Some(text)
}

fn each_element(text: &str, mut visit: impl FnMut(&Element)) -> Option<()> {
    let mut reader = Reader::new(text.trim_start_matches('\u{FEFF}')).ok()?;
    while let Some((_, event)) = reader.next_event().ok()? {
        if let Event::Start(element) = event {
            visit(&element);
        }
    }
    Some(())
}

fn number(element: &Element, attribute: &str) -> Option<usize> {
    let number: u32 = element.local_attribute(attribute)?.parse().ok()?;
    // No sheet has more rows, and sums of such numbers cannot overflow.
    Some(number.min(1 << 21) as usize)
}
