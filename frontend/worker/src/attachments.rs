//! Large bytes, which travel beside the messages. [`ontomill_protocol::WorkerMessage`] has the order.

use js_sys::{Array, Error, Uint8Array};
use ontomill_protocol::{Failure, Progress, Request, Response, Work};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, FileReaderSync};

use crate::progress;

/// A blob is read in pieces, so that the worker's memory holds its only whole copy.
const PIECE_BYTES: usize = 8 << 20;
/// Below this, copying takes the page less than a millisecond.
const BLOB_FROM_BYTES: usize = 1 << 20;

pub fn size(attached: &JsValue) -> u64 {
    match attached.dyn_ref::<Blob>() {
        Some(blob) => blob.size() as u64,
        None => Uint8Array::new(attached).length().into(),
    }
}

pub fn fill(request: &mut Request, attached: &[JsValue]) -> Result<(), Failure> {
    let unreadable = |error: JsValue, next_step: &str| Failure {
        message: format!(
            "It could not be read. {}",
            error.unchecked_into::<Error>().message()
        ),
        next_step: Some(next_step.to_owned()),
        ..Failure::default()
    };
    if let Request::Restore { journal } = request {
        let entries = attached.iter().map(|entry| read(entry, None));
        *journal = (entries.collect::<Result<_, _>>())
            .map_err(|error| unreadable(error, "Reload the page."))?;
    }
    for (file, bytes) in request.files_mut().iter_mut().zip(attached) {
        file.bytes = read(bytes, Some(&file.path)).map_err(|error| Failure {
            file: Some(file.path.clone()),
            ..unreadable(error, "If it is a folder, open the files inside it.")
        })?;
    }
    Ok(())
}

fn read(attached: &JsValue, file: Option<&str>) -> Result<Vec<u8>, JsValue> {
    let Some(blob) = attached.dyn_ref::<Blob>() else {
        return Ok(Uint8Array::new(attached).to_vec());
    };
    let (reader, total) = (FileReaderSync::new()?, blob.size() as usize);
    // A folder can have a size of 0, and fails only when it is read.
    if total <= PIECE_BYTES {
        return Ok(Uint8Array::new(&reader.read_as_array_buffer(blob)?.into()).to_vec());
    }
    let mut bytes = vec![0; total];
    for (index, piece) in bytes.chunks_mut(PIECE_BYTES).enumerate() {
        let done = index * PIECE_BYTES;
        progress::tell(Progress {
            work: Work::Loading,
            file: file.map(str::to_owned),
            done,
            total: Some(total),
        });
        let slice = blob.slice_with_f64_and_f64(done as f64, (done + piece.len()) as f64)?;
        Uint8Array::new(&reader.read_as_array_buffer(&slice)?.into()).copy_to(piece);
    }
    Ok(bytes)
}

/// Takes the large bytes out of a response.
pub fn detach(response: &mut Response) -> Vec<JsValue> {
    match response {
        Response::File { bytes, .. } => vec![for_page(std::mem::take(bytes))],
        Response::Stored(Some(stored)) => {
            let entries = stored.journal.drain(..);
            entries.map(|entry| for_page(entry.into_vec())).collect()
        }
        _ => Vec::new(),
    }
}

/// The page can store a blob, save it and send it back without touching its bytes.
pub fn for_page(bytes: Vec<u8>) -> JsValue {
    if bytes.len() < BLOB_FROM_BYTES {
        return Uint8Array::from(bytes.as_slice()).into();
    }
    let pieces: Array = bytes.chunks(PIECE_BYTES).map(Uint8Array::from).collect();
    drop(bytes);
    let blob = Blob::new_with_u8_array_sequence(&pieces);
    blob.expect("bytes make a blob").into()
}
