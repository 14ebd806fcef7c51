//! Published ontologies, against the answers of OWL 2 DL reasoners (`*.expected.tsv`).

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::Folder;

fn corpus() -> PathBuf {
    PathBuf::from(std::env::var_os("ONTOMILL_CORPUS").unwrap())
}

fn ontology_files(folder: &Path) -> BTreeSet<PathBuf> {
    let mut files = BTreeSet::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(ontology_files(&path));
        } else if path.extension().is_some_and(|end| {
            ["ttl", "rdf", "owl", "jsonld", "owx", "ofn", "omn"].contains(&end.to_str().unwrap())
        }) {
            files.insert(path);
        }
    }
    files
}

/// The lines that are entailed, but that the answers lack.
fn known_extras(file: &str) -> Vec<String> {
    // These answers are Pellet's alone. It misses that F02 and M05 differ from their siblings.
    let types = "F02 Aunt, F02 Sibling, F02 Sister, M05 Brother, M05 Nephew, M05 Sibling";
    let line = |pair: &str| format!("type {pair}").replace(' ', "\thttp://a.com/ontology#");
    let lines = types.split(", ").map(line);
    lines.filter(|_| file == "family-swrl.owl").collect()
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn every_ontology_opens_and_is_classified_as_expected() {
    let files = ["ontologies", "rdl", "plcs"].map(|folder| ontology_files(&corpus().join(folder)));
    let (mut compared, mut faults) = (0, Vec::new());
    for path in files.iter().flatten() {
        let run = Folder::new().run_with(&["classify", path.to_str().unwrap()]);
        assert_eq!(run.code, 0, "{}: {}", path.display(), run.stderr);
        let Ok(answers) = std::fs::read_to_string(path.with_extension("expected.tsv")) else {
            continue;
        };
        compared += 1;
        let name = path.file_name().unwrap().to_str().unwrap();
        let extras = known_extras(name);
        let expected =
            BTreeSet::from_iter(answers.lines().chain(extras.iter().map(String::as_str)));
        if !run.stdout.lines().eq(expected.iter().copied()) {
            let found = BTreeSet::from_iter(run.stdout.lines());
            let differences = found.symmetric_difference(&expected).take(10);
            faults.push(format!("{name}: {:#?}", Vec::from_iter(differences)));
        }
    }
    assert_eq!(compared, 30);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
