use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::io::{Cursor, Read};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ontomill_protocol::{Failure, InputFile};
use ontomill_store::meter::{self, Held};
use ontomill_store::{Change, Dictionary, Document, DocumentId, Source, Step, Store};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use zip::ZipArchive;

use super::{
    Contents, EXTENSION, HISTORY, HistoryLine, Listed, MANIFEST, MAX_MEMBERS, MAX_UNPACKED_BYTES,
    Manifest, VERSION,
};
use crate::failure::{Outcome, refusal, unreadable};
use crate::history::{Entry, History};
use crate::sources::{EXPRESS, PART_21, some_of};
use crate::stored::decode;
use crate::stored::snapshot::leaves_room;
use crate::{inputs, room, settings};

const ASK_AGAIN: &str = "Ask for a new copy, or unpack it and open its documents.";

/// `None` for a file of another kind.
pub(crate) fn read(file: &InputFile) -> Outcome<Option<Contents>> {
    open(file, MAX_UNPACKED_BYTES, true)
}

/// For a file that the user did not choose: it has a lower limit, and its history is not read.
pub(crate) fn read_documents(file: &InputFile, max_bytes: usize) -> Outcome<Option<Contents>> {
    open(file, max_bytes, false)
}

fn open(file: &InputFile, limit: usize, with_history: bool) -> Outcome<Option<Contents>> {
    let read = |archive: Archive| archive.contents(with_history);
    let contents = Archive::open(file, limit).and_then(|found| found.map(read).transpose());
    contents.map_err(|failure| Failure {
        file: Some(match &failure.file {
            Some(member) => format!("{}/{member}", file.path),
            None => file.path.clone(),
        }),
        ..failure
    })
}

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The position of each member that has not been read, by its path from the manifest's folder.
    unread: BTreeMap<String, usize>,
    limit: usize,
    unpacked: usize,
    notes: Vec<String>,
}

impl<'a> Archive<'a> {
    fn open(file: &'a InputFile, limit: usize) -> Outcome<Option<Self>> {
        let mut zip = match ZipArchive::new(Cursor::new(file.bytes.as_slice())) {
            Ok(zip) => zip,
            Err(_) if file.path.to_lowercase().ends_with(EXTENSION) => {
                return Err(damaged("it is cut short, or is no zip archive"));
            }
            Err(_) => return Ok(None),
        };
        let mut names = Vec::new();
        for index in 0..zip.len().min(MAX_MEMBERS) {
            let member = zip.by_index_raw(index).ok();
            let name = member.and_then(|it| Some(it.name().ok()?.replace('\\', "/")));
            names.extend(name.filter(|it| is_content(it)).map(|it| (it, index)));
        }
        // Whoever unpacks the file and packs it again often packs its folder.
        let folders = names.iter().filter_map(|it| it.0.strip_suffix(MANIFEST));
        let folders = folders.filter(|folder| folder.is_empty() || folder.ends_with('/'));
        let Some(folder) = folders.min_by_key(|it| it.len()).map(str::to_owned) else {
            return Ok(None);
        };
        if zip.len() > MAX_MEMBERS {
            return Err(damaged(format!("it has over {MAX_MEMBERS} members")));
        }
        let from_folder = |(name, index): (String, usize)| {
            (
                name.strip_prefix(&folder).unwrap_or(&name).to_owned(),
                index,
            )
        };
        Ok(Some(Self {
            zip,
            unread: names.into_iter().map(from_folder).collect(),
            limit,
            unpacked: 0,
            notes: Vec::new(),
        }))
    }

    fn contents(mut self, with_history: bool) -> Outcome<Contents> {
        let mut manifest = self.manifest()?;
        let (mut store, mut change) = (Store::default(), Change::default());
        let mut is_as_saved = true;
        for listed in manifest.documents {
            let id = DocumentId(listed.id);
            let held = room::held(&store, &change.steps);
            if !self.add_document(listed, held, &mut store.terms, &mut change.steps)? {
                is_as_saved = false;
                (manifest.settings).insert(settings::edited(id), settings::YES.to_owned());
            }
        }
        let set = |(key, value)| Step::SetSetting {
            key,
            value: Some(value),
        };
        change.steps.extend(manifest.settings.into_iter().map(set));
        room::require_for(&store, &change.steps)?;
        store.apply(&change);
        if !with_history {
            self.unread.remove(HISTORY);
        }
        let history = self.history(is_as_saved, &mut store.terms);
        if !self.unread.is_empty() {
            let others: Vec<_> = self.unread.into_keys().collect();
            self.notes.push(format!(
                "The workspace file also holds {}, which its manifest does not list. Unpack it to open that.",
                some_of(&others)
            ));
        }
        Ok(Contents {
            name: manifest.name,
            date: manifest.date,
            store,
            history,
            notes: self.notes,
        })
    }

    fn manifest(&mut self) -> Outcome<Manifest> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let bytes = self.take(MANIFEST)?;
        if json::<Versioned>(MANIFEST, &bytes)?.version > VERSION {
            return Err(refusal(
                "This workspace file was saved by a newer version of Ontomill.",
                "Open it with that version, or unpack it and open its documents.",
            ));
        }
        let mut manifest: Manifest = json(MANIFEST, &bytes)?;
        let ids: BTreeSet<_> = manifest.documents.iter().map(|it| it.id).collect();
        let last = manifest.settings.get(settings::LAST_NUMBER);
        let last = last.and_then(|last| last.parse().ok());
        let last: u32 = last.max(ids.last().copied()).unwrap_or_default();
        if ids.len() < manifest.documents.len() || !leaves_room(last) {
            return Err(damaged("its documents' ids are repeated or too high"));
        }
        if last > 0 {
            (manifest.settings).insert(settings::LAST_NUMBER.to_owned(), last.to_string());
        }
        Ok(manifest)
    }

    /// Tells whether the document is as it was saved.
    fn add_document(
        &mut self,
        listed: Listed,
        held: Held,
        terms: &mut Dictionary,
        steps: &mut Vec<Step>,
    ) -> Outcome<bool> {
        let (id, bytes) = (DocumentId(listed.id), self.take(&listed.file)?);
        let is_as_saved = inputs::sha256(&bytes) == listed.sha256;
        if !is_as_saved {
            self.notes.push(format!(
                "{} was changed by another program, and opens as it is now.",
                listed.name
            ));
        }
        let mut document = Document {
            name: listed.name,
            role: listed.role,
            extension: listed.extension,
            prefixes: listed.prefixes,
            ..Document::default()
        };
        let content = if [EXPRESS, PART_21].contains(&document.extension.as_str()) {
            Step::SetSource(id, Some(Source::new(ontomill_part21::normalize(bytes))))
        } else {
            let read = || ontomill_formats::read_labelled(&listed.file, &bytes, terms);
            let parsed = room::limited(held, || meter::on_file(&document.name, read))?
                .map_err(|error| unreadable(&listed.file, error))?;
            document.graphs = parsed.document.graphs;
            if !is_as_saved {
                document.prefixes.extend(parsed.document.prefixes);
                document.lines = parsed.document.lines;
                let about = |note| format!("{}: {note}", document.name);
                self.notes.extend(parsed.notes.iter().map(about));
            }
            Step::Assert(id, parsed.triples)
        };
        // The lines only help to find things, so a file that lacks them still opens.
        let lines = listed.lines.filter(|file| self.unread.contains_key(file));
        if let Some(file) = lines {
            let table: BTreeMap<String, u32> = json(&file, &self.take(&file)?)?;
            let known = |(key, line): (String, u32)| match key.strip_prefix("_:") {
                Some(label) => (terms.intern_blank(label), line),
                None => (terms.intern_iri(&key), line),
            };
            if is_as_saved {
                document.lines = table.into_iter().map(known).collect();
            }
        }
        steps.extend([Step::AddDocument(id, document), content]);
        Ok(is_as_saved)
    }

    /// The documents matter most, so they open without a history that cannot be used.
    fn history(&mut self, is_as_saved: bool, terms: &mut Dictionary) -> History {
        if !self.unread.contains_key(HISTORY) {
            return History::default();
        }
        let bytes = self.take(HISTORY).ok().filter(|_| is_as_saved);
        let history = bytes.and_then(|bytes| history_in(&bytes, terms));
        history.unwrap_or_else(|| {
            let fault = match is_as_saved {
                true => "is damaged",
                false => "no longer fits the documents",
            };
            (self.notes).push(format!("The history {fault}, and is left out."));
            History::default()
        })
    }

    /// The declared size serves to refuse early, but is not trusted.
    fn take(&mut self, name: &str) -> Outcome<Vec<u8>> {
        let index = self.unread.remove(name);
        let index = index.ok_or_else(|| damaged(format!("{name} is missing from it")))?;
        let member = self.zip.by_index(index).map_err(damaged)?;
        let size = member.size();
        if size > (self.limit - self.unpacked) as u64 {
            return Err(refusal(
                format!(
                    "This workspace file unpacks to more than the limit of {} MiB.",
                    self.limit >> 20
                ),
                "Unpack it, and open the documents that you need.",
            ));
        }
        let mut bytes = Vec::new();
        let unpacked = member.take(size + 1).read_to_end(&mut bytes);
        if unpacked.map_err(damaged)? as u64 != size {
            return Err(damaged(format!("{name} has not the size that it declares")));
        }
        self.unpacked += bytes.len();
        Ok(bytes)
    }
}

fn history_in(bytes: &[u8], terms: &mut Dictionary) -> Option<History> {
    let mut history = History::default();
    let text = ontomill_formats::decode_text(bytes).ok()?;
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let line: HistoryLine = serde_json::from_str(line).ok()?;
        let entry = Entry {
            change: decode(&STANDARD.decode(line.change).ok()?, terms).ok()?,
            time: line.time,
        };
        match line.undone {
            false => history.undo.push(entry),
            true => history.redo.push(entry),
        }
    }
    history.redo.reverse();
    Some(history)
}

/// Archivers add folders and notes of their own.
fn is_content(name: &str) -> bool {
    let last = name.rsplit('/').next().unwrap_or_default();
    !(name.starts_with("__MACOSX/") || ["", ".DS_Store", "Thumbs.db"].contains(&last))
}

fn json<T: DeserializeOwned>(member: &str, bytes: &[u8]) -> Outcome<T> {
    let text = ontomill_formats::decode_text(bytes).map_err(|error| unreadable(member, error))?;
    serde_json::from_str(&text).map_err(|error| {
        let message = error.to_string();
        let reason = message.split(" at line ").next().unwrap_or_default();
        Failure {
            file: Some(member.to_owned()),
            line: u32::try_from(error.line()).ok(),
            column: u32::try_from(error.column()).ok(),
            ..damaged(reason)
        }
    })
}

fn damaged(reason: impl Display) -> Failure {
    refusal(
        format!("This workspace file is damaged: {reason}."),
        ASK_AGAIN,
    )
}
