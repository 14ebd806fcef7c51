//! Which files the documents came from.

use ontomill_protocol::{Input, InputFile, Role};
use ontomill_reference_data::File;
use ontomill_store::{Store, Work, meter};
use sha2::{Digest, Sha256};

use crate::{documents, settings};

/// So many bytes are worked through between two reports of progress.
pub(crate) const PIECE_BYTES: usize = 1 << 20;

pub(crate) fn sha256(bytes: &[u8]) -> String {
    let mut hasher = Sha256::new();
    for (index, piece) in bytes.chunks(PIECE_BYTES).enumerate() {
        if index > 0 {
            meter::report(Work::Hashing, index * PIECE_BYTES, Some(bytes.len()));
        }
        hasher.update(piece);
    }
    let digest = hasher.finalize();
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A file that comes with the product, to be opened like a user's.
pub(crate) fn bundled(file: &File, role: Option<Role>) -> InputFile {
    InputFile {
        path: file.name.to_owned(),
        bytes: file.text.into(),
        role,
        ..InputFile::default()
    }
}

pub(crate) fn all(store: &Store) -> Vec<Input> {
    let set = store.settings();
    let inputs = documents::of_user(store).map(|(id, document)| Input {
        name: document.name.clone(),
        sha256: set.get(&settings::input(id)).cloned(),
        is_edited: set.contains_key(&settings::edited(id)),
    });
    inputs.collect()
}
