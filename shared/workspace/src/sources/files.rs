//! Recognizes EXPRESS and Part 21, and keeps each file parsed for as long as its bytes are in use.

use std::rc::Rc;

use ontomill_express::{File, Model, SchemaId};
use ontomill_part21::{Exchange, ReadError, best_fit};
use ontomill_protocol::{Failure, InputFile};
use ontomill_store::{DocumentId, Source, Store, Work, message, meter};

use super::{Sources, some_of};
use crate::failure::{Outcome, refusal};
use crate::inputs;
use crate::pipeline::Gap;

/// The extensions by which documents tell their kind.
pub(crate) const EXPRESS: &str = "exp";
pub(crate) const PART_21: &str = "stp";

/// Enough to get past the longest copyright notice, and little beside a large RDF file.
const SNIFFED_BYTES: usize = 1 << 20;

pub fn is_part21_extension(extension: &str) -> bool {
    [PART_21, "step", "p21", "ifc"].contains(&extension.to_ascii_lowercase().as_str())
}

#[derive(Clone)]
pub(crate) enum Kind {
    Express(Rc<File>),
    Part21(Rc<Exchange>),
}

/// A file that is about to become a document.
pub(crate) struct Opened {
    pub path: String,
    pub source: Source,
    pub kind: Kind,
    /// Of the file as it came, which may be an archive.
    pub sha256: String,
}

#[derive(Default)]
pub(super) struct Files {
    parsed: Vec<(Source, Outcome<Kind>)>,
    followed: Vec<(DocumentId, Source)>,
}

impl Sources {
    /// What an EXPRESS or Part 21 file or archive holds, with its bytes taken; `None` for another file.
    pub fn open(
        &mut self,
        file: &mut InputFile,
        notes: &mut Vec<String>,
    ) -> Outcome<Option<Vec<Opened>>> {
        let mut sha256 = None;
        let members = if let Some(archive) = ontomill_part21::unzip(&file.bytes) {
            let members = archive.map_err(|error| in_file(&file.path, unreadable(error)))?;
            if members.is_empty() {
                return Ok(None);
            }
            let mut others = ontomill_part21::zipped_names(&file.bytes);
            others.retain(|name| members.binary_search_by(|it| it.0.cmp(name)).is_err());
            if !others.is_empty() {
                notes.push(format!(
                    "{}: only its STEP files are opened, not {}. Unpack it to open the others.",
                    file.path,
                    some_of(&others)
                ));
            }
            let alone = members.len() == 1;
            let named = |(name, bytes)| match alone {
                true => (file.path.clone(), PART_21, bytes),
                false => (format!("{}/{name}", file.path), PART_21, bytes),
            };
            members.into_iter().map(named).collect()
        } else if ontomill_part21::is_part21(&file.bytes) {
            sha256 = Some(inputs::sha256(&file.bytes));
            vec![(file.path.clone(), PART_21, std::mem::take(&mut file.bytes))]
        } else if let Some(text) = express_text(file) {
            vec![(file.path.clone(), EXPRESS, text.into_bytes())]
        } else {
            return Ok(None);
        };
        let sha256 = sha256.unwrap_or_else(|| inputs::sha256(&file.bytes));
        let open = |(path, extension, bytes)| self.keep(path, extension, bytes, sha256.clone());
        members
            .into_iter()
            .map(open)
            .collect::<Outcome<_>>()
            .map(Some)
    }

    pub(super) fn keep(
        &mut self,
        path: String,
        extension: &str,
        bytes: Vec<u8>,
        sha256: String,
    ) -> Outcome<Opened> {
        let source = Source::new(ontomill_part21::normalize(bytes));
        let kind = meter::on_file(&path, || parse(extension, &source))
            .map_err(|failure| in_file(&path, failure))?;
        self.files.parsed.push((source.clone(), Ok(kind.clone())));
        Ok(Opened {
            path,
            source,
            kind,
            sha256,
        })
    }

    /// Those of the schemas on offer that a new delivery names, and that nothing open replaces.
    pub fn accept_offers(&mut self, opened: &[Opened], offers: Vec<InputFile>) -> Vec<Opened> {
        let mut wanting: Vec<_> = opened.iter().filter_map(Opened::exchange).collect();
        wanting.retain(|exchange| self.schemas.whole_schema_for(exchange).is_none());
        if wanting.is_empty() || offers.is_empty() {
            return Vec::new();
        }
        let given = model_of(opened);
        wanting.retain(|exchange| fitting_file(&given, exchange).is_none());
        // An offer that has become unreadable is no fault of the files that the user chose.
        let readable = offers.into_iter().take_while(|_| !wanting.is_empty());
        let readable = readable.filter_map(|mut offer| match ontomill_xmi::is_xmi(&offer.bytes) {
            true => self.open_xmi(&offer, &[], &mut Vec::new()).ok()?.0,
            false => self.open(&mut offer, &mut Vec::new()).ok()??.pop(),
        });
        let offers: Vec<_> = readable.filter(|it| it.exchange().is_none()).collect();
        let model = model_of(&offers);
        let wanted: Vec<_> = wanting
            .iter()
            .filter_map(|it| fitting_file(&model, it))
            .collect();
        let accepted = (0..).zip(offers).filter(|(at, _)| wanted.contains(at));
        accepted.map(|(_, offer)| offer).collect()
    }
}

impl Opened {
    fn exchange(&self) -> Option<&Exchange> {
        match &self.kind {
            Kind::Part21(exchange) => Some(exchange),
            Kind::Express(_) => None,
        }
    }
}

fn model_of(opened: &[Opened]) -> Model {
    let files = opened.iter().filter_map(|it| match &it.kind {
        Kind::Express(file) => Some(&**file),
        Kind::Part21(_) => None,
    });
    Model::resolve(&files.collect::<Vec<_>>())
}

fn fitting_file(model: &Model, exchange: &Exchange) -> Option<usize> {
    let all: Vec<_> = (0..model.schemas.len() as u32).map(SchemaId).collect();
    Some(model[best_fit(exchange, model, &all)?].origin.file)
}

/// A schema that starts wrongly is taken for one too, so that the error is EXPRESS's, with its line.
fn express_text(InputFile { path, bytes, .. }: &InputFile) -> Option<String> {
    let head = ontomill_part21::normalize(bytes[..bytes.len().min(SNIFFED_BYTES)].to_vec());
    let head = String::from_utf8_lossy(&head);
    let head = head.trim_start_matches('\u{FEFF}').trim_start();
    let is_named_so = path.to_ascii_lowercase().ends_with(".exp") && head.contains("END_");
    (ontomill_express::is_express(head) || head.starts_with("(*") || is_named_so).then_some(())?;
    Some(ontomill_formats::decode_text(bytes).ok()?.into_owned())
}

pub(super) fn parse(extension: &str, source: &Source) -> Outcome<Kind> {
    if extension != EXPRESS {
        let mut reached = reporter(Work::Reading, source.0.len());
        let exchange =
            Exchange::parse_watched(source.0.clone(), &mut reached).map_err(unreadable)?;
        return Ok(Kind::Part21(Rc::new(exchange)));
    }
    let text = str::from_utf8(&source.0)
        .map_err(|_| refusal("The schema is not in UTF-8.", "Open its file again."))?;
    let file = ontomill_express::parse(text).map_err(|error| Failure {
        line: Some(error.line),
        column: Some(error.column),
        ..refusal(error.message, error.next_step)
    })?;
    Ok(Kind::Express(Rc::new(file)))
}

/// Reports some of the positions that it is told.
pub(super) fn reporter(work: Work, total: usize) -> impl FnMut(usize) {
    let mut rounds = 0_usize;
    move |done| {
        rounds += 1;
        if rounds.is_multiple_of(meter::STRIDE) {
            meter::report(work, done, Some(total));
        }
    }
}

fn in_file(path: &str, failure: Failure) -> Failure {
    Failure {
        file: Some(path.to_owned()),
        ..failure
    }
}

fn unreadable(error: ReadError) -> Failure {
    Failure {
        line: error.line,
        column: error.column,
        ..refusal(error.message, error.next_step)
    }
}

impl Files {
    /// Returns whether any document has come, gone or changed.
    pub fn follow(&mut self, store: &Store) -> bool {
        let mut current = Vec::new();
        for (id, document) in store.documents() {
            let Some(source) = store.source(id) else {
                continue;
            };
            if self.get(source).is_none() {
                let parsed = meter::on_file(&document.name, || parse(&document.extension, source));
                self.parsed.push((source.clone(), parsed));
            }
            current.push((id, source.clone()));
        }
        self.parsed
            .retain(|(source, _)| current.iter().any(|(_, used)| used.is(source)));
        let before = std::mem::replace(&mut self.followed, current);
        !are_same(&before, &self.followed)
    }

    fn get(&self, source: &Source) -> Option<&Outcome<Kind>> {
        let known = self.parsed.iter().find(|(known, _)| known.is(source));
        known.map(|(_, parsed)| parsed)
    }

    fn all(&self) -> impl Iterator<Item = (DocumentId, &Source, &Outcome<Kind>)> {
        let documents = self.followed.iter();
        documents.filter_map(|(id, source)| Some((*id, source, self.get(source)?)))
    }

    pub fn schemas(&self) -> impl Iterator<Item = (DocumentId, &Source, &File)> {
        self.all().filter_map(|(id, source, parsed)| match parsed {
            Ok(Kind::Express(file)) => Some((id, source, &**file)),
            _ => None,
        })
    }

    pub fn exchanges(&self) -> impl Iterator<Item = (DocumentId, &Source, &Rc<Exchange>)> {
        self.all().filter_map(|(id, source, parsed)| match parsed {
            Ok(Kind::Part21(exchange)) => Some((id, source, exchange)),
            _ => None,
        })
    }

    /// Only a link that was made by hand can hold a file that does not parse.
    pub fn gaps(&self, store: &Store) -> impl Iterator<Item = Gap> {
        self.all().filter_map(|(id, _, parsed)| {
            let (name, failure) = (crate::documents::name(store, id), parsed.as_ref().err()?);
            Some(Gap {
                code: "unreadable-file",
                message: message![format!("{name} cannot be read. {}", failure.message)],
                source: None,
                failed: true,
            })
        })
    }
}

pub(super) fn are_same(left: &[(DocumentId, Source)], right: &[(DocumentId, Source)]) -> bool {
    let mut pairs = left.iter().zip(right);
    left.len() == right.len() && pairs.all(|(a, b)| a.0 == b.0 && a.1.is(&b.1))
}
