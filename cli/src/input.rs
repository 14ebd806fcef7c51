use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use ontomill_formats::{MAX_FILE_BYTES, ReadError};
use ontomill_protocol::{Failure, InputFile, Role};

use crate::arguments::Inputs;

/// A file for the workspace, and where it comes from.
pub struct Source {
    pub path: PathBuf,
    pub file: InputFile,
}

impl Source {
    pub fn read(path: &Path, role: Option<Role>) -> Result<Self, Failure> {
        let file = InputFile {
            path: path.display().to_string(),
            bytes: read_bytes(path)?,
            role,
            ..InputFile::default()
        };
        Ok(Self {
            path: path.to_owned(),
            file,
        })
    }
}

/// Reads each file once, however often it is named, in an order that does not depend on the
/// command line's.
pub fn sources(inputs: &Inputs) -> Result<Vec<Source>, Failure> {
    let proxies = inputs.proxies.iter().map(|path| (path, Some(Role::Proxy)));
    let mut seen = Vec::new();
    let mut sources = Vec::new();
    for (path, role) in proxies.chain(inputs.files.iter().map(|path| (path, None))) {
        let identity = identity(path);
        if !seen.contains(&identity) {
            seen.push(identity);
            sources.push(Source::read(path, role)?);
        }
    }
    sources.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(sources)
}

/// Equal for two ways to name one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn read_text(path: &Path) -> Result<String, Failure> {
    let bytes = read_bytes(path)?;
    let text = ontomill_formats::decode_text(&bytes).map_err(|error| unreadable(path, error))?;
    Ok(text.into_owned())
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    match read_within_limit(path) {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => Err(unreadable(path, ReadError::too_large())),
        Err(_) if path.is_dir() => Err(refusal(path, "This is a folder.", "Name the files in it.")),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(refusal(
            path,
            "There is no such file.",
            "Check its name and its folder.",
        )),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(refusal(
            path,
            "The file is larger than this computer's memory.",
            "Split it, and check the parts one at a time.",
        )),
        Err(error) => Err(refusal(
            path,
            &format!("The file cannot be read: {error}."),
            "Check its permissions.",
        )),
    }
}

fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.is_file() {
        file.read_to_end(&mut bytes)?;
        return Ok(Some(bytes));
    }
    // A pipe or a device may never end.
    file.take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok((bytes.len() <= MAX_FILE_BYTES).then_some(bytes))
}

pub fn unreadable(path: &Path, error: ReadError) -> Failure {
    Failure {
        line: error.line,
        column: error.column,
        ..refusal(path, &error.message, &error.next_step)
    }
}

pub fn refusal(path: &Path, message: &str, next_step: &str) -> Failure {
    Failure {
        message: message.to_owned(),
        next_step: Some(next_step.to_owned()),
        file: Some(path.display().to_string()),
        ..Failure::default()
    }
}
