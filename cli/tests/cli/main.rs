mod bom;
mod check;
mod corpus;
mod failures;
mod files;
mod imports;
mod objects;
mod reasoning;
mod results;
mod review;
mod sheets;
mod step;
mod terminal;
mod versions;
mod workspace_file;
mod xmi;

use std::process::Command;

use ontomill_reference_data::{CAR_DELIVERY, CAR_LIBRARY};
use tempfile::TempDir;

const PREFIXES: &str = "@prefix : <http://example.org/test#> . \
    @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix sp: <http://spinrdf.org/sp#> . @prefix spin: <http://spinrdf.org/spin#> . ";

/// A folder to run the binary in. It starts with the car example as `library.ttl` and
/// `delivery.ttl`.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("library.ttl", CAR_LIBRARY.text);
        folder.write("delivery.ttl", CAR_DELIVERY.text);
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    /// The usual prefixes take no line of their own.
    fn write_turtle(&self, name: &str, body: &str) {
        self.write(name, format!("{PREFIXES}{body}"));
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ontomill"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    fn run_with(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            code: output.status.code().expect("no signal ends it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Takes arguments that hold no space.
    fn run(&self, line: &str) -> Run {
        self.run_with(&line.split(' ').collect::<Vec<_>>())
    }
}

impl Run {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    fn tells(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{self:#?}");
        self
    }

    fn findings(&self) -> Vec<serde_json::Value> {
        let report: serde_json::Value = serde_json::from_str(&self.stdout).unwrap();
        report["findings"].as_array().unwrap().clone()
    }
}
