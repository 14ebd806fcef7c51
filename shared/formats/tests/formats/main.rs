mod axioms;
mod catalogs;
mod corpus;
mod damage;
mod encodings;
mod lines;
mod owl_corpus;
mod owl_syntaxes;
mod recognition;
mod saving;
mod shortcut;
mod writing;
mod xml;

use ontomill_formats::{Content, Parsed, ReadError, Syntax, WriteError, Written};
use ontomill_store::Dictionary;
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{Dataset, GraphName, NamedNode, NamedOrBlankNode, Quad};

/// A file as it was read, with its dictionary.
struct Opened {
    parsed: Parsed,
    terms: Dictionary,
}

fn try_open(name: &str, bytes: impl AsRef<[u8]>) -> Result<Opened, ReadError> {
    let mut terms = Dictionary::default();
    match ontomill_formats::read(name, bytes.as_ref(), "n", &mut terms)? {
        Content::Rdf(parsed) => Ok(Opened { parsed, terms }),
        Content::Catalog(_) => panic!("{name} is a catalog"),
    }
}

#[track_caller]
fn open(bytes: impl AsRef<[u8]>) -> Opened {
    try_open("file", bytes).unwrap()
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    try_open("file", bytes).err().expect("the file is refused")
}

/// RDF/XML whose body starts on line 2.
fn rdf_xml(body: &str) -> String {
    format!(
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:x:' xmlns:x='urn:x:'>\n{body}\n</rdf:RDF>"
    )
}

impl Opened {
    fn statements(&self) -> Vec<String> {
        let text = |id| self.terms.term(id).to_string();
        let triples = self.parsed.triples.iter();
        let mut lines: Vec<_> = triples.map(|it| it.terms().map(text).join(" ")).collect();
        lines.sort();
        lines
    }

    fn line_of(&self, key: &str) -> Option<u32> {
        self.parsed.document.line_of(self.terms.find_key(key)?)
    }

    fn write(&self, syntax: Syntax) -> Result<Written, WriteError> {
        ontomill_formats::write(
            syntax,
            &self.parsed.document,
            &self.parsed.triples,
            &self.terms,
        )
    }

    /// Equal for isomorphic files.
    fn dataset(&self) -> Dataset {
        let term = |id| self.terms.term(id).into_owned();
        let resource = |id| NamedOrBlankNode::try_from(term(id)).unwrap();
        let mut dataset = Dataset::new();
        for &triple in &self.parsed.triples {
            let mut graphs: Vec<_> = self.parsed.document.graphs_of(triple).collect();
            graphs.resize(graphs.len().max(1), None);
            for graph in graphs {
                dataset.insert(&Quad::new(
                    resource(triple.subject),
                    NamedNode::try_from(term(triple.predicate)).unwrap(),
                    term(triple.object),
                    graph.map_or(GraphName::DefaultGraph, |graph| resource(graph).into()),
                ));
            }
        }
        dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
        dataset
    }
}
