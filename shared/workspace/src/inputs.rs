//! Which files the documents came from.

use ontomill_protocol::{Input, InputFile, Role};
use ontomill_reference_data::File;
use ontomill_store::Store;
use sha2::{Digest, Sha256};

use crate::{documents, settings};

pub(crate) fn sha256(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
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
