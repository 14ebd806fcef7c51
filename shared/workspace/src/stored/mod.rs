//! The formats that outlive a visit. `docs/stored-formats.md` describes them.

pub(crate) mod file;
pub(crate) mod journal;
pub(crate) mod link;
pub(crate) mod release;
mod snapshot;

use std::io::{self, Read, Write};

use flate2::bufread::ZlibDecoder;
use flate2::write::ZlibEncoder;
use flate2::{Compress, Compression, Crc, Decompress};
use ontomill_store::{Change, Dictionary, Step, Work, meter};

pub(crate) use self::snapshot::{prepare_for_edits, snapshot};
use crate::built_in::is_built_in;
use crate::inputs::PIECE_BYTES;

enum Unreadable {
    Damaged,
    Newer,
    TooLarge,
}

/// Frames a payload as version, checksum, payload.
fn seal(version: u8, payload: &[u8]) -> Vec<u8> {
    [&[version][..], &checksum(version, payload), payload].concat()
}

/// The frame is the same in every version, which tells a newer one from a damaged one.
fn unseal(version: u8, bytes: &[u8]) -> Result<&[u8], Unreadable> {
    let ([found, sum @ ..], payload) = bytes.split_first_chunk::<5>().ok_or(Unreadable::Damaged)?;
    if *sum != checksum(*found, payload) || *found < version {
        Err(Unreadable::Damaged)
    } else if *found > version {
        Err(Unreadable::Newer)
    } else {
        Ok(payload)
    }
}

fn checksum(version: u8, payload: &[u8]) -> [u8; 4] {
    let mut crc = Crc::new();
    crc.update(&[version]);
    crc.update(payload);
    crc.sum().to_le_bytes()
}

fn deflate(bytes: &[u8], level: Compression, preset: &[u8]) -> Vec<u8> {
    let mut packer = Packer::new(bytes.len(), level, preset);
    packer.write_all(bytes).expect("memory can be written to");
    packer.finish()
}

/// Deflates so many bytes as they come, and reports the progress.
struct Packer {
    encoder: ZlibEncoder<Vec<u8>>,
    total: usize,
}

impl Packer {
    fn new(total: usize, level: Compression, preset: &[u8]) -> Self {
        let mut state = Compress::new(level, false);
        state
            .set_dictionary(preset)
            .expect("a new stream takes a dictionary");
        let encoder = ZlibEncoder::new_with_compress(Vec::new(), state);
        Self { encoder, total }
    }

    fn finish(self) -> Vec<u8> {
        self.encoder.finish().expect("memory can be written to")
    }
}

impl Write for Packer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let done = self.encoder.total_in() as usize;
        if done >= PIECE_BYTES {
            meter::report(Work::Packing, done, Some(self.total));
        }
        self.encoder.write(&bytes[..bytes.len().min(PIECE_BYTES)])
    }

    /// Flushing the encoder would only add an empty block.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn inflate(bytes: &[u8], preset: &[u8], limit: usize) -> Result<Vec<u8>, Unreadable> {
    let mut state = Decompress::new(false);
    state
        .set_dictionary(preset)
        .expect("a new stream takes a dictionary");
    let mut decoder = ZlibDecoder::new_with_decompress(bytes, state).take(limit as u64 + 1);
    let mut inflated = Vec::new();
    loop {
        let mut piece = decoder.by_ref().take(PIECE_BYTES as u64);
        match piece.read_to_end(&mut inflated) {
            Err(_) => return Err(Unreadable::Damaged),
            Ok(_) if inflated.len() > limit => return Err(Unreadable::TooLarge),
            Ok(PIECE_BYTES) => {
                let done = decoder.get_ref().total_in() as usize;
                meter::report(Work::Unpacking, done, Some(bytes.len()));
            }
            Ok(_) => return Ok(inflated),
        }
    }
}

/// A stored change is about the user's documents alone.
fn decode(bytes: &[u8], terms: &mut Dictionary) -> Result<Change, Unreadable> {
    let change = Change::decode(bytes, terms).map_err(|_| Unreadable::Damaged)?;
    let adds_built_in = |step: &Step| matches!(step, Step::AddDocument(id, _) if is_built_in(*id));
    if change.steps.iter().any(adds_built_in) {
        return Err(Unreadable::Damaged);
    }
    Ok(change)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inflating_stops_at_the_limit() {
        let packed = deflate(&[7; 1000], Compression::fast(), &[]);
        assert!(matches!(inflate(&packed, &[], 1000), Ok(bytes) if bytes == [7; 1000]));
        assert!(matches!(
            inflate(&packed, &[], 999),
            Err(Unreadable::TooLarge)
        ));
    }

    #[test]
    fn a_newer_version_is_told_from_damage() {
        let mut sealed = seal(2, b"payload");
        assert!(matches!(unseal(1, &sealed), Err(Unreadable::Newer)));
        sealed[0] = 3;
        assert!(matches!(unseal(1, &sealed), Err(Unreadable::Damaged)));
    }
}
