//! Writes a BOM as one document, in place of its earlier revision.

use ontomill_bom::{Item, Structure};
use ontomill_protocol::{BomSide, BomSource};
use ontomill_store::vocab::{rdf, rdfs, xsd};
use ontomill_store::{DocumentId, TermId};
use rustc_hash::FxHashMap;

use super::changes::Revision;
use super::{Editor, bom_document};
use crate::bom_sources;
use crate::boms::{self, Boms, ELEMENT_PROPERTIES, ITEM_CLASSES, ONTOLOGIES};
use crate::failure::Outcome;

impl Editor<'_> {
    pub(super) fn import_bom(
        &mut self,
        boms: &Boms,
        side: BomSide,
        source: &BomSource,
    ) -> Outcome<String> {
        let structure = bom_sources::read(self.store, self.languages, source)?;
        let (ontology, origin) = (ONTOLOGIES[side as usize], &structure.origin);
        let notes = structure.notes.iter().map(|it| format!("{origin}: {it}"));
        self.notes.extend(notes);
        let intern = |it: String| self.store.terms.intern_iri(&format!("{ontology}#{it}"));
        let terms = Vec::from_iter(local_names(&structure).into_iter().map(intern));

        let replaced = boms::documents_of(self.store, ontology);
        for id in &replaced {
            self.remove_document(*id)?;
        }
        let mut document = bom_document(origin, ontology);
        let rows = terms.iter().zip(&structure.items);
        document.lines = rows
            .filter_map(|(term, item)| Some((*term, item.row?)))
            .collect();
        let id = self.add_document(document);
        let header = self.assert_bom_header(id, ontology);
        self.assert_items(id, side, &structure, &terms);

        let revision = Revision::new(self.store, boms, side, &replaced, &structure, &terms);
        if revision.others > 0 {
            self.notes.push(format!(
                "Other documents hold {} items too. They stay, beside those of {origin}.",
                side.word()
            ));
        }
        self.move_links(boms, &revision);
        if replaced.is_empty() {
            return Ok(format!("Import the {} BOM {origin}", side.word()));
        }
        self.record_changes(id, header, &revision);
        Ok(format!("Revise the {} BOM with {origin}", side.word()))
    }

    fn assert_items(
        &mut self,
        id: DocumentId,
        side: BomSide,
        structure: &Structure,
        terms: &[TermId],
    ) {
        let [
            class,
            has_element,
            has_number,
            has_line,
            component,
            has_quantity,
            has_unit,
            has_length,
        ] = [
            ITEM_CLASSES[side as usize],
            ELEMENT_PROPERTIES[side as usize],
            "has_number",
            "has_line",
            "component",
            "has_quantity",
            "has_unit",
            "has_length",
        ]
        .map(|it| self.bom_term(it));
        for (&term, item) in terms.iter().zip(&structure.items) {
            self.assert(id, term, rdf::TYPE, class);
            self.assert_text(id, term, rdfs::LABEL, label(item));
            if !item.number.is_empty() {
                self.assert_text(id, term, has_number, &item.number);
            }
        }
        let mut lines = Vec::from_iter(&structure.lines);
        lines.sort_by_key(|it| (it.assembly, it.component));
        for alike in lines.chunk_by(|a, b| (a.assembly, a.component) == (b.assembly, b.component)) {
            let (assembly, part) = (terms[alike[0].assembly], terms[alike[0].component]);
            self.assert(id, assembly, has_element, part);
            if matches!(alike, [it] if it.quantity == 1.0 && it.unit.is_empty() && it.length.is_none())
            {
                continue;
            }
            let (holder, held) = (self.store.terms.text(assembly), self.store.terms.text(part));
            let stem = format!(
                "{holder}/line/{}",
                held.split_once('#').map_or(held, |it| it.1)
            );
            for (line, number) in alike.iter().zip(1..) {
                let node = self.store.terms.intern_iri(&format!("{stem}~line{number}"));
                self.assert(id, assembly, has_line, node);
                self.assert(id, node, component, part);
                for (property, value) in [
                    (has_quantity, Some(line.quantity)),
                    (has_length, line.length),
                ] {
                    if let Some(value) = value {
                        let value = self
                            .store
                            .terms
                            .intern_typed(&value.to_string(), xsd::DECIMAL);
                        self.assert(id, node, property, value);
                    }
                }
                if !line.unit.is_empty() {
                    self.assert_text(id, node, has_unit, &line.unit);
                }
            }
        }
    }
}

fn label(item: &Item) -> &str {
    if item.name.is_empty() {
        &item.number
    } else {
        &item.name
    }
}

/// They follow from the file alone, so that downloaded links fit it wherever it is read again.
/// Namesakes are told apart by their names, then by their assemblies, and last by their order.
fn local_names(structure: &Structure) -> Vec<String> {
    let items = &structure.items;
    let key = |item: &Item| {
        escaped(if item.number.is_empty() {
            &item.name
        } else {
            &item.number
        })
    };
    let mut users = vec![None; items.len()];
    for line in structure.lines.iter().rev() {
        users[line.component] = Some(&items[line.assembly]);
    }
    let mut names = Vec::from_iter(items.iter().map(key));
    extend_namesakes(&mut names, |at, _| match items[at].number.is_empty() {
        true => String::new(),
        false => format!("/named/{}", escaped(&items[at].name)),
    });
    extend_namesakes(&mut names, |at, _| {
        users[at]
            .map(|it| format!("/in/{}", key(it)))
            .unwrap_or_default()
    });
    extend_namesakes(&mut names, |_, rank| format!("~{rank}"));
    names
}

/// `suffix` is given an item's position, and its rank among its namesakes.
fn extend_namesakes(names: &mut [String], suffix: impl Fn(usize, usize) -> String) {
    let mut groups = FxHashMap::<String, Vec<usize>>::default();
    for (at, name) in names.iter().enumerate() {
        groups.entry(name.clone()).or_default().push(at);
    }
    for group in groups.into_values().filter(|it| it.len() > 1) {
        for (at, rank) in group.into_iter().zip(1..) {
            names[at] += &suffix(at, rank);
        }
    }
}

/// Different texts stay different.
fn escaped(text: &str) -> String {
    text.bytes().fold(String::new(), |mut name, byte| {
        match byte {
            b' ' => name.push('_'),
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'.' => name.push(byte.into()),
            _ => name += &format!("%{byte:02X}"),
        }
        name
    })
}
