//! Progress and Ctrl-C, on a pseudo-terminal.

use std::process::Command;

use crate::Folder;

const ERASE: &str = "\r\x1b[K";

fn on_terminal(folder: &Folder, line: &str) -> String {
    let (mode, arguments) = line.split_once(' ').unwrap();
    let program = env!("CARGO_BIN_EXE_ontomill");
    let output = Command::new("python3")
        .args(["-c", include_str!("terminal.py"), mode, program])
        .args(arguments.split(' '))
        .current_dir(folder.0.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Its prefix makes the N-Triples over a hundred times as long.
fn with_many() -> Folder {
    let folder = Folder::new();
    let head = format!("@prefix : <urn:{}#> .\n", "x".repeat(600));
    let lines = (0..10_000).map(|it| format!(":a{it} a :Thing .\n"));
    folder.write("many.ttl", head + &lines.collect::<String>());
    folder
}

#[test]
fn progress_is_one_line_that_is_erased_before_the_output() {
    let folder = with_many();
    let sent = on_terminal(&folder, "slow check slow.ttl");
    let (progress, output) = sent.rsplit_once(ERASE).unwrap();
    assert!(progress.contains("% Reading slow.ttl: 0."), "{progress:?}");
    assert!(!progress.contains('\n'));
    let piped = folder.run("check many.ttl").exits(0);
    assert_eq!(piped.stderr, "");
    assert_eq!(output.replace("\r\n", "\n"), piped.stdout);
}

#[test]
fn ctrl_c_leaves_a_whole_file_or_none() {
    let folder = with_many();
    on_terminal(&folder, "interrupted convert slow.ttl -o out.nt");
    for entry in std::fs::read_dir(folder.0.path()).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.starts_with("out.") {
            assert_eq!(name, "out.nt");
            assert_eq!(folder.read(&name).lines().count(), 10_000);
        }
    }
}
