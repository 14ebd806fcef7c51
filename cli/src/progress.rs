//! One line on a terminal that tells how far long work has come, and is erased before any output.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use ontomill_protocol::Progress;
use ontomill_workspace::Workspace;

const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

const ERASE: &str = "\r\x1b[K";
/// A line that wrapped could not be erased.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

struct Line {
    due: Instant,
    is_shown: bool,
}

/// `None` unless standard error is a terminal.
static LINE: Mutex<Option<Line>> = Mutex::new(None);

pub fn start() {
    let is_dumb = std::env::var_os("TERM").is_some_and(|it| it == "dumb");
    if let Ok(mut line) = LINE.lock() {
        *line = (io::stderr().is_terminal() && !is_dumb).then(|| Line {
            due: Instant::now() + PATIENCE,
            is_shown: false,
        });
    }
}

pub fn watching(workspace: Workspace) -> Workspace {
    match with_line(|_| ()) {
        Some(()) => workspace.with_progress(draw),
        None => workspace,
    }
}

fn draw(progress: Progress) {
    with_line(|line| {
        let now = Instant::now();
        if now < line.due {
            return;
        }
        (line.due, line.is_shown) = (now + REDRAW, true);
        let share = progress.fraction();
        let share = share.map_or_else(String::new, |it| format!("{:3.0}% ", (it * 100.0).floor()));
        // A file's name must not steer the terminal.
        let words = progress.to_string().replace(char::is_control, " ");
        put(&format!("{ERASE}{WRAP_OFF}{share}{words}{WRAP_ON}"));
    });
}

pub fn erase() {
    with_line(|line| {
        if std::mem::take(&mut line.is_shown) {
            put(ERASE);
        }
    });
}

fn with_line(act: impl FnOnce(&mut Line)) -> Option<()> {
    LINE.lock().ok()?.as_mut().map(act)
}

/// In one write, so that Ctrl-C cannot leave the wrapping off.
fn put(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
