//! The structure of a BOM, from a spreadsheet or from assemblies.

use ontomill_bom::{Item, Line, Structure, rows};
use ontomill_formats::Syntax;
use ontomill_protocol::{BomPreview, BomSource, Failure, InputFile};
use ontomill_store::vocab::mp;
use ontomill_store::{DocumentId, Graph, Store, TermId};
use ontomill_validate::{Quantity, counted_name, members};
use rustc_hash::FxHashMap;

use crate::failure::{Outcome, refusal, unreadable};
use crate::sources::some_of;
use crate::values::Words;
use crate::{Workspace, documents, is_part21_extension};

pub(crate) fn read(store: &Store, languages: &[String], source: &BomSource) -> Outcome<Structure> {
    match source {
        BomSource::Document(id) => {
            let name = &documents::get(store, *id)?.name;
            assemblies(store, store.asserted_in(*id), languages, name)
        }
        BomSource::File { file, layout } if is_spreadsheet(file) => {
            let layout = layout.clone().unwrap_or_default();
            rows::read(file, &layout).map_err(|error| unreadable(&file.path, error))
        }
        BomSource::File { file, .. } => {
            let (store, errors) = Workspace::store_of(file.clone())?;
            let mut structure = assemblies(&store, store.asserted(), languages, &file.path)?;
            if errors > 0 {
                let plural = if errors == 1 { "" } else { "s" };
                structure.notes.push(format!(
                    "The file has {errors} error{plural}, which may hide parts or usages. Open it as a delivery, or check it, to see where."
                ));
            }
            Ok(structure)
        }
    }
}

pub(crate) fn preview(
    store: &Store,
    languages: &[String],
    source: &BomSource,
) -> Outcome<BomPreview> {
    match source {
        BomSource::File { file, layout } if is_spreadsheet(file) => {
            let layout = layout.clone().unwrap_or_default();
            rows::preview(file, &layout).map_err(|error| unreadable(&file.path, error))
        }
        _ => Ok(rows::preview_of(&read(store, languages, source)?)),
    }
}

pub(crate) fn deliveries(store: &Store) -> Vec<(DocumentId, String)> {
    let has_assemblies = |id| holders(store.asserted_in(id)).next().is_some();
    let found = documents::of_user(store).filter(|(id, _)| has_assemblies(*id));
    found.map(|(id, it)| (id, it.name.clone())).collect()
}

fn is_spreadsheet(file: &InputFile) -> bool {
    let extension = file.path.rsplit_once('.').map_or("", |it| it.1);
    let is_zipped_step = || {
        let is_workbook = extension.to_ascii_lowercase().starts_with("xls");
        !is_workbook
            && ontomill_part21::unzip(&file.bytes)
                .is_some_and(|it| !it.is_ok_and(|it| it.is_empty()))
    };
    !(is_part21_extension(extension)
        || Syntax::from_extension(extension).is_some()
        || ontomill_part21::is_part21(&file.bytes)
        || is_zipped_step())
}

fn holders(graph: Graph<'_>) -> impl Iterator<Item = TermId> {
    let direct = graph.with_predicate(mp::PART_HAS_HASASSEMBLY);
    let by_usage = graph.with_predicate(mp::USAGE_HAS_ASSEMBLY);
    direct
        .map(|it| it.subject)
        .chain(by_usage.map(|it| it.object))
}

/// The assemblies that a graph states, with all that they hold in the store.
fn assemblies(
    store: &Store,
    stated: Graph,
    languages: &[String],
    path: &str,
) -> Outcome<Structure> {
    let (graph, words) = (store.entailed(), Words::new(store, languages));
    let line_of = |part| documents::place(store, part).and_then(|it| it.line);
    let in_file_order = |parts: &mut Vec<TermId>| {
        parts.sort_by_cached_key(|it| (line_of(*it), store.terms.text(*it)));
        parts.dedup();
    };
    let mut parts = Vec::from_iter(holders(stated).map(|it| counted_name(store, it)));
    in_file_order(&mut parts);
    let mut places: FxHashMap<_, _> = parts.iter().copied().zip(0..).collect();
    let (mut structure, mut assembly) = (Structure::default(), 0);
    while let Some(&part) = parts.get(assembly) {
        let mut held = members(store, part);
        held.sort_by_cached_key(|(member, _)| line_of(*member));
        for (member, quantity) in held {
            let component = *places.entry(member).or_insert_with(|| {
                parts.push(member);
                parts.len() - 1
            });
            structure.lines.push(Line {
                assembly,
                component,
                quantity: number(quantity),
                ..Line::default()
            });
        }
        let id = graph.text(part, mp::PART_HAS_ID).unwrap_or_default().trim();
        let name = graph
            .text(part, mp::PART_HAS_NAME)
            .map(str::trim)
            .filter(|it| !it.is_empty());
        let name = name.map_or_else(|| words.label(part), str::to_owned);
        structure.items.push(Item {
            number: if id == name {
                String::new()
            } else {
                id.to_owned()
            },
            name,
            row: line_of(part),
        });
        assembly += 1;
    }
    if structure.lines.is_empty() {
        let next_step = "Choose a STEP file of an assembly, or a spreadsheet that lists one.";
        return Err(Failure {
            file: Some(path.to_owned()),
            ..refusal(
                "It holds no assembly: no part in it has components.",
                next_step,
            )
        });
    }
    let loose = stated.instances(mp::PART).map(|it| counted_name(store, it));
    let mut loose = Vec::from_iter(loose.filter(|it| !places.contains_key(it)));
    in_file_order(&mut loose);
    if !loose.is_empty() {
        let names = some_of(&Vec::from_iter(loose.into_iter().map(|it| words.label(it))));
        structure
            .notes
            .push(format!("Left out, since no assembly holds them: {names}."));
    }
    structure.origin = path.rsplit(['/', '\\']).next().unwrap_or(path).to_owned();
    Ok(structure)
}

fn number(quantity: Quantity) -> f64 {
    // Only a countless quantity is not written as a number.
    quantity.to_string().parse().unwrap_or(1e15)
}
