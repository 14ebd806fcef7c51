use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ontomill_protocol::Response;
use ontomill_store::{Document, DocumentId, Store};
use serde::Serialize;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{
    EXTENSION, HISTORY, HistoryLine, Listed, MANIFEST, MAX_UNPACKED_BYTES, Manifest, VERSION,
};
use crate::failure::{Outcome, refusal};
use crate::history::History;
use crate::{documents, inputs};

/// Larger members are packed quickly rather than tightly.
const TIGHTLY_PACKED_BYTES: usize = 4 << 20;

pub(crate) fn write(
    store: &Store,
    history: Option<&History>,
    name: &str,
    date: Option<&str>,
) -> Outcome<Response> {
    let mut archive = Archive {
        zip: ZipWriter::new(Cursor::new(Vec::new())),
        unpacked: 0,
    };
    let listed = documents::of_user(store).map(|(id, it)| archive.add_document(store, id, it));
    let manifest = Manifest {
        version: VERSION,
        name: name.to_owned(),
        date: date.map(str::to_owned),
        documents: listed.collect::<Outcome<_>>()?,
        settings: store.settings().clone(),
    };
    archive.add(MANIFEST, &pretty(&manifest))?;
    let mut notes = Vec::new();
    if let Some(history) = history {
        let lines = history_lines(store, history);
        if archive.has_room_for(&lines) {
            archive.add(HISTORY, &lines)?;
        } else {
            notes.push("The history is too large for a workspace file, and is left out. The documents are complete.".to_owned());
        }
    }
    let bytes = archive.zip.finish().expect("memory can be written to");
    Ok(Response::File {
        name: file_stem(name, "workspace") + EXTENSION,
        media_type: "application/zip".to_owned(),
        bytes: bytes.into_inner(),
        notes,
    })
}

struct Archive {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    unpacked: usize,
}

impl Archive {
    fn add_document(&mut self, store: &Store, id: DocumentId, it: &Document) -> Outcome<Listed> {
        let stem = format!(
            "{}-{}",
            id.0,
            file_stem(documents::stem(&it.name), "document")
        );
        let mut add = |extension: &str, bytes: &[u8]| {
            let file = format!("documents/{stem}.{extension}");
            self.add(&file, bytes)
                .map(|()| (file, inputs::sha256(bytes)))
        };
        let (file, sha256) = match store.source(id) {
            Some(source) => add(&file_stem(&it.extension, "txt"), &source.0)?,
            None => {
                let triples: Vec<_> = store.triples_of(id).collect();
                let written = ontomill_formats::write_labelled(it, &triples, &store.terms);
                let bytes = written.map_err(|error| {
                    let message = format!("{} cannot be saved: {error}", it.name);
                    refusal(message, "Correct or remove that value, and save again.")
                })?;
                add(if it.graphs.is_empty() { "ttl" } else { "trig" }, &bytes)?
            }
        };
        let has_lines = store.source(id).is_none() && !it.lines.is_empty();
        let lines = has_lines.then(|| format!("lines/{stem}.json"));
        if let Some(file) = &lines {
            let keyed = |(subject, line): &(_, u32)| (store.terms.key(*subject), *line);
            let table: BTreeMap<_, _> = it.lines.iter().map(keyed).collect();
            self.add(file, &pretty(&table))?;
        }
        Ok(Listed {
            id: id.0,
            name: it.name.clone(),
            role: it.role,
            extension: it.extension.clone(),
            file,
            sha256,
            prefixes: it.prefixes.clone(),
            lines,
        })
    }

    fn has_room_for(&self, bytes: &[u8]) -> bool {
        self.unpacked + bytes.len() <= MAX_UNPACKED_BYTES
    }

    fn add(&mut self, name: &str, bytes: &[u8]) -> Outcome {
        if !self.has_room_for(bytes) {
            return Err(refusal(
                "The documents exceed the 1 GiB that a workspace file may hold.",
                "Download the largest on its own and remove it, then save again.",
            ));
        }
        self.unpacked += bytes.len();
        let level = if bytes.len() <= TIGHTLY_PACKED_BYTES {
            6
        } else {
            2
        };
        let options = SimpleFileOptions::default().compression_level(Some(level));
        let started = self.zip.start_file(name, options);
        started.expect("each member has a name of its own");
        self.zip.write_all(bytes).expect("memory can be written to");
        Ok(())
    }
}

fn history_lines(store: &Store, history: &History) -> Vec<u8> {
    let mut text = Vec::new();
    for (entry, undone) in history.oldest_first() {
        let line = HistoryLine {
            label: entry.change.label.clone(),
            time: entry.time.clone(),
            undone,
            change: STANDARD.encode(entry.change.clone().encode(&store.terms).to_bytes()),
        };
        serde_json::to_writer(&mut text, &line).expect("a line is plain data");
        text.push(b'\n');
    }
    text
}

fn pretty(value: &impl Serialize) -> Vec<u8> {
    let mut text = serde_json::to_vec_pretty(value).expect("it is plain data");
    text.push(b'\n');
    text
}

/// A name that every file system takes.
fn file_stem(words: &str, otherwise: &str) -> String {
    let slug: String = documents::slug(words).chars().take(60).collect();
    if slug.is_empty() {
        otherwise.to_owned()
    } else {
        slug
    }
}
