//! Results go to standard output or to a file; everything else goes to standard error.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use ontomill_protocol::Failure;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::{input, progress};

/// Ctrl-C is noticed between two pieces of a file.
const PIECE_BYTES: usize = 1 << 20;

/// A reader that has gone away, such as `head`, has all that it wants.
pub fn print(text: &str) -> Result<(), Failure> {
    progress::erase();
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure {
            message: format!("The output cannot be written: {error}."),
            ..Failure::default()
        }),
        _ => Ok(()),
    }
}

pub fn tell(level: &str, message: &str) {
    tell_at(None, [None; 2], level, message);
}

pub fn tell_failure(failure: &Failure) {
    let message = match &failure.next_step {
        Some(next_step) => format!("{} {next_step}", failure.message),
        None => failure.message.clone(),
    };
    tell_at(
        failure.file.as_deref(),
        [failure.line, failure.column],
        "error",
        &message,
    );
}

/// Writes `file:line:column: level: message`, which editors turn into a link.
pub fn tell_at(file: Option<&str>, position: [Option<u32>; 2], level: &str, message: &str) {
    let place: String = file
        .iter()
        .map(|file| format!("{file}:"))
        .chain(position.iter().flatten().map(|number| format!("{number}:")))
        .collect();
    let line = format!("{place} {level}: {message}");
    // Text from a file must not steer the terminal.
    let line = line.trim_start().replace(char::is_control, " ");
    progress::erase();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Replaces the file in one step, so that a failure or Ctrl-C leaves the old one.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let target = input::identity(path);
    let draft = target.with_added_extension(format!("{}.tmp", std::process::id()));
    progress::erase();
    let written = SIGNALS.put_off(|| {
        let file = File::create_new(&draft)?;
        let filled = fill(file, &target, bytes).and_then(|()| fs::rename(&draft, &target));
        filled.inspect_err(|_| drop(fs::remove_file(&draft)))
    });
    written.map_err(|error| {
        input::refusal(
            path,
            &format!("The file cannot be written: {error}."),
            "Check that its folder exists and may be written to.",
        )
    })
}

fn fill(mut draft: File, target: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Ok(old) = fs::metadata(target) {
        draft.set_permissions(old.permissions())?;
    }
    for piece in bytes.chunks(PIECE_BYTES) {
        if SIGNALS.received().is_some() {
            return Err(ErrorKind::Interrupted.into());
        }
        draft.write_all(piece)?;
    }
    draft.sync_all()
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(Signals::listen);

/// The signals that end the program, which must not do so while a draft is on the disk.
struct Signals {
    may_end: Arc<AtomicBool>,
    /// Its number, or 0.
    received: Arc<AtomicUsize>,
}

impl Signals {
    fn listen() -> Self {
        let (may_end, received) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            // Where this is refused, the signal ends the program at once, and a draft may remain.
            let _ = flag::register_conditional_default(signal, may_end.clone())
                .and_then(|_| flag::register_usize(signal, Arc::clone(&received), signal as usize));
        }
        Self { may_end, received }
    }

    fn received(&self) -> Option<i32> {
        Some(self.received.load(Ordering::SeqCst) as i32).filter(|signal| *signal != 0)
    }

    fn put_off(&self, work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        self.may_end.store(false, Ordering::SeqCst);
        let result = work();
        self.may_end.store(true, Ordering::SeqCst);
        (self.received()).map_or(result, low_level::emulate_default_handler)
    }
}
