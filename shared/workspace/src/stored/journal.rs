use flate2::Compression;
use ontomill_store::{Change, Dictionary, Store, Work, meter};

use super::{Packer, Unreadable, decode, inflate, seal, unseal};
use crate::failure::{Outcome, refusal};
use crate::history::{Direction, Entry, History};
use crate::room;

const VERSION: u8 = 1;

const DO: u8 = 0;
const DO_DEFLATED: u8 = 1;
const UNDO: u8 = 2;
const REDO: u8 = 3;
/// This and the following ones are prefixes to a change.
const DATED: u8 = 4;
const START: u8 = 5;
const TO_UNDO: u8 = 6;
const TO_REDO: u8 = 7;

const DEFLATE_FROM_BYTES: usize = 4096;
const MAX_INFLATED_BYTES: usize = 1 << 30;

pub(crate) fn change_entry(change: Change, terms: &Dictionary, time: Option<&str>) -> Vec<u8> {
    entry(&[], change, terms, time)
}

/// The entries that give these documents and this history.
pub(super) fn entries_with_history(
    documents: Change,
    history: &History,
    terms: &Dictionary,
) -> Vec<Vec<u8>> {
    let undo = history.undo.iter().map(|it| (TO_UNDO, it));
    let steps = undo.chain(history.redo.iter().map(|it| (TO_REDO, it)));
    let steps =
        steps.map(|(kind, it)| entry(&[kind], it.change.clone(), terms, it.time.as_deref()));
    let start = entry(&[START], documents, terms, None);
    [start].into_iter().chain(steps).collect()
}

fn entry(prefix: &[u8], change: Change, terms: &Dictionary, time: Option<&str>) -> Vec<u8> {
    let encoding = change.encode(terms);
    let (kind, body) = match encoding.size() {
        ..DEFLATE_FROM_BYTES => (DO, encoding.to_bytes()),
        size => {
            let mut packer = Packer::new(size, Compression::fast(), &[]);
            encoding.write_to(&mut packer);
            (DO_DEFLATED, packer.finish())
        }
    };
    drop(encoding);
    let dated = time.and_then(|time| {
        let length = u8::try_from(time.len()).ok()?;
        Some([&[DATED, length], time.as_bytes()].concat())
    });
    let payload = [prefix, &dated.unwrap_or_default(), &[kind], &body].concat();
    drop(body);
    seal(VERSION, &payload)
}

pub(crate) fn step_entry(direction: Direction) -> Vec<u8> {
    match direction {
        Direction::Undo => seal(VERSION, &[UNDO]),
        Direction::Redo => seal(VERSION, &[REDO]),
    }
}

/// The user's documents and their history after all the entries, with nothing inferred.
pub(crate) fn replay(entries: &[Vec<u8>]) -> Outcome<(Store, History)> {
    let (mut store, mut history) = (Store::default(), History::default());
    for (entry, number) in entries.iter().zip(1..) {
        meter::report(Work::Replaying, number - 1, Some(entries.len()));
        replay_entry(entry, &mut store, &mut history).map_err(|fault| match fault {
            Unreadable::Newer => refusal(
                "This workspace was saved by a newer version of Ontomill.",
                "Reload the page to get that version.",
            ),
            Unreadable::Damaged | Unreadable::TooLarge => refusal(
                format!(
                    "The saved workspace is damaged at step {number} of {}.",
                    entries.len()
                ),
                "Start a new workspace and open your files again.",
            ),
        })?;
    }
    store.withdraw_all();
    Ok((store, history))
}

fn replay_entry(entry: &[u8], store: &mut Store, history: &mut History) -> Result<(), Unreadable> {
    let terms = &mut store.terms;
    match unseal(VERSION, entry)? {
        [UNDO] => drop((history.step(Direction::Undo, store)).ok_or(Unreadable::Damaged)?),
        [REDO] => drop((history.step(Direction::Redo, store)).ok_or(Unreadable::Damaged)?),
        [TO_UNDO, rest @ ..] => history.undo.push(dated_change(rest, terms)?),
        [TO_REDO, rest @ ..] => history.redo.push(dated_change(rest, terms)?),
        [START, rest @ ..] => {
            let Entry { change, .. } = dated_change(rest, terms)?;
            store.apply(&change);
        }
        edit => {
            let Entry { change, time } = dated_change(edit, terms)?;
            room::report_indexing(&change);
            history.record(store.apply(&change).inverse, time);
        }
    }
    Ok(())
}

fn dated_change(payload: &[u8], terms: &mut Dictionary) -> Result<Entry, Unreadable> {
    let (time, payload) = match payload {
        [DATED, length, rest @ ..] => {
            let parts = rest.split_at_checked(usize::from(*length));
            let (time, rest) = parts.ok_or(Unreadable::Damaged)?;
            (Some(String::from_utf8_lossy(time).into_owned()), rest)
        }
        undated => (None, undated),
    };
    let change = match payload {
        [DO, body @ ..] => decode(body, terms)?,
        [DO_DEFLATED, body @ ..] => decode(&inflate(body, &[], MAX_INFLATED_BYTES)?, terms)?,
        _ => return Err(Unreadable::Damaged),
    };
    Ok(Entry { change, time })
}
