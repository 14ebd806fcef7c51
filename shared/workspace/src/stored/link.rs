//! The token of a link. `docs/stored-formats.md` describes it.

mod limits;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use ontomill_protocol::{Extract, Failure};
use ontomill_store::Store;
use serde::{Deserialize, Serialize};

pub(crate) use self::limits::MAX_INDIVIDUALS;
use super::{Unreadable, decode, deflate, inflate, seal, snapshot, unseal};
use crate::failure::{Outcome, refusal};
use crate::settings;

const VERSION: u8 = 2;

/// The usual vocabulary, for deflate to refer to. It is part of the format, and so never changes.
const PRESET_1: &str = include_str!("link-preset-1.txt");
const PRESET: &str = concat!(
    include_str!("link-preset-1.txt"),
    include_str!("link-preset-2.txt")
);

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    #[default]
    Workspace,
    Library,
    View,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Header {
    pub kind: Kind,
    pub date: Option<String>,
    pub place: String,
}

pub(crate) enum Body {
    Documents(Box<Store>),
    Results(Box<Extract>),
}

pub(crate) fn of_documents(header: &Header, store: &Store) -> Outcome<String> {
    limits::check_store(store).map_err(|_| too_large(header.kind))?;
    let change = snapshot(store, settings::is_shared);
    limits::check_change(&change, &store.terms).map_err(|_| too_large(header.kind))?;
    write(header, &change.encode(&store.terms).to_bytes())
}

pub(crate) fn of_results(header: &Header, extract: &Extract) -> Outcome<String> {
    limits::check_extract(extract).map_err(|_| too_large(header.kind))?;
    write(header, &json(extract))
}

fn write(header: &Header, body: &[u8]) -> Outcome<String> {
    let line = json(header);
    if line.len() > limits::MAX_HEADER_BYTES {
        return Err(refusal(
            "The query or filter is too long for a link.",
            "Shorten it, or share from another screen.",
        ));
    }
    if line.len() + body.len() >= limits::MAX_INFLATED_BYTES {
        return Err(too_large(header.kind));
    }
    let bytes = [&line[..], b"\n", body].concat();
    let packed = deflate(&bytes, Compression::best(), PRESET.as_bytes());
    let token = URL_SAFE_NO_PAD.encode(seal(VERSION, &packed));
    if token.len() > limits::MAX_TOKEN_CHARACTERS {
        return Err(too_large(header.kind));
    }
    Ok(token)
}

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("plain data can be written to memory")
}

pub(crate) fn too_large(kind: Kind) -> Failure {
    let (what, next_step) = match kind {
        Kind::Workspace => (
            "workspace",
            "Share only the current view, a link to a file that you host, or a review file.",
        ),
        Kind::Library => ("library", "Share a link to a file that you host."),
        Kind::View => ("view", "Narrow its filters, or share a review file."),
    };
    refusal(format!("This {what} is too large for a link."), next_step)
}

pub(crate) fn read(token: &str) -> Outcome<(Header, Body)> {
    open(token.trim()).map_err(|fault| match fault {
        Unreadable::Damaged => refusal(
            "This link was cut short or altered.",
            "Copy the whole link, or ask its sender for a file: mail and chat programs often cut long links.",
        ),
        Unreadable::Newer => refusal(
            "This link was made by a newer version of Ontomill.",
            "Open it on an up-to-date site, or ask its sender for a review file.",
        ),
        Unreadable::TooLarge => refusal(
            "This link unpacks to more than a link may hold, so it was stopped.",
            "Ontomill makes no such link. Ask its sender for the files.",
        ),
    })
}

fn open(token: &str) -> Result<(Header, Body), Unreadable> {
    let sealed = URL_SAFE_NO_PAD
        .decode(token)
        .map_err(|_| Unreadable::Damaged)?;
    let unpack = |version, preset: &str| {
        let packed = unseal(version, &sealed)?;
        inflate(packed, preset.as_bytes(), limits::MAX_INFLATED_BYTES)
    };
    if sealed.first() == Some(&1) {
        return Ok((Header::default(), documents(&unpack(1, PRESET_1)?)?));
    }
    let bytes = unpack(VERSION, PRESET)?;
    let mut head = bytes.iter().take(limits::MAX_HEADER_BYTES + 1);
    let end = head.position(|byte| *byte == b'\n');
    let (line, rest) = bytes.split_at(end.ok_or(Unreadable::Damaged)? + 1);
    let header: Header = serde_json::from_slice(line).map_err(|_| Unreadable::Damaged)?;
    let body = match header.kind {
        Kind::Workspace | Kind::Library => documents(rest)?,
        Kind::View => results(rest)?,
    };
    Ok((header, body))
}

fn documents(bytes: &[u8]) -> Result<Body, Unreadable> {
    limits::check_encoded(bytes)?;
    let mut store = Store::default();
    let change = decode(bytes, &mut store.terms)?;
    limits::check_change(&change, &store.terms)?;
    store.apply(&change);
    store.withdraw_all();
    Ok(Body::Documents(Box::new(store)))
}

fn results(bytes: &[u8]) -> Result<Body, Unreadable> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let Versioned { version } = serde_json::from_slice(bytes).map_err(|_| Unreadable::Damaged)?;
    if version > Extract::VERSION {
        return Err(Unreadable::Newer);
    }
    let extract = serde_json::from_slice(bytes).map_err(|_| Unreadable::Damaged)?;
    limits::check_extract(&extract)?;
    Ok(Body::Results(Box::new(extract)))
}
