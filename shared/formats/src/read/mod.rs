mod builder;
mod catalog;
mod iri;
mod json_ld;
mod json_survey;
mod owl;
mod rdf_xml;
mod turtle;
mod turtle_scanner;
mod turtle_shortcut;

use ontomill_store::vocab::{self, rdf};
use ontomill_store::{Dictionary, Document, Triple};

use crate::error::{GIVE_RDF, excerpt};
use crate::sniff::{self, Family};
use crate::xml::{self, Element, Event};
use crate::{ReadError, Syntax, encoding};
use builder::Builder;
pub use catalog::CatalogEntry;
pub use iri::file_iri;

#[derive(Debug)]
pub enum Content {
    Rdf(Parsed),
    Catalog(Vec<CatalogEntry>),
}

#[derive(Debug)]
pub struct Parsed {
    /// Its role is left at the default.
    pub document: Document,
    /// Each triple once, whatever its graphs.
    pub triples: Vec<Triple>,
    /// What was mended, guessed or left out.
    pub notes: Vec<String>,
}

/// Reads a file of any known syntax and encoding, which its content tells.
///
/// Blank nodes are labelled `{blank_prefix}{n}` in order of first appearance. Relative IRIs
/// resolve against `file:///` and the last part of `name`, so that a file means the same in
/// any folder.
pub fn read(
    name: &str,
    bytes: &[u8],
    blank_prefix: &str,
    terms: &mut Dictionary,
) -> Result<Content, ReadError> {
    sniff::refuse_binary(bytes)?;
    let mut notes = Vec::new();
    let text = encoding::decode(bytes, &mut notes)?;
    // Tools double the byte order mark, and DOS programs end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\u{1A}');
    let base = iri::base_for(name);
    let mut builder = Builder::new(terms, Some(blank_prefix));
    let syntax = match sniff::family(text)? {
        Family::Xml => {
            let mut reader = xml::Reader::new(text)?;
            let Some((offset, Event::Start(root))) = reader.next_event()? else {
                return Err(ReadError::invalid("XML", "it has no root element"));
            };
            if root.local_name() == "catalog" {
                return catalog::read(&root, reader).map(Content::Catalog);
            }
            let syntax = xml_syntax(&root)?;
            if syntax == Syntax::OwlXml {
                owl::read_xml(text, base, (offset, root), reader, &mut builder)?;
            } else {
                rdf_xml::read(text, base, (offset, root), reader, &mut builder)?;
            }
            syntax
        }
        Family::Functional => {
            owl::read_functional(text, &base, &mut builder)?;
            Syntax::Functional
        }
        Family::Manchester => {
            owl::read_manchester(text, &base, &mut builder)?;
            Syntax::Manchester
        }
        Family::Json => {
            json_ld::read(text, &base, &mut builder)?;
            Syntax::JsonLd
        }
        Family::Turtle => {
            let named = name
                .rsplit_once('.')
                .and_then(|(_, end)| Syntax::from_extension(end));
            turtle::read(text, &base, named, &mut builder)?
        }
    };
    Ok(Content::Rdf(builder.finish(name, syntax, notes)))
}

/// Reads what [`write_labelled`](crate::write_labelled) wrote, and keeps the blank nodes' labels.
pub fn read_labelled(
    name: &str,
    bytes: &[u8],
    terms: &mut Dictionary,
) -> Result<Parsed, ReadError> {
    let mut notes = Vec::new();
    let text = encoding::decode(bytes, &mut notes)?;
    let mut builder = Builder::new(terms, None);
    let base = iri::base_for(name);
    let syntax = turtle::read(&text, &base, Some(Syntax::TriG), &mut builder)?;
    Ok(builder.finish(name, syntax, notes))
}

/// A single description may stand for the whole of `rdf:RDF`, and other XML can look like one.
fn xml_syntax(root: &Element) -> Result<Syntax, ReadError> {
    let declares = |wanted| root.namespaces().any(|(_, namespace)| namespace == wanted);
    let is_described = ["about", "ID"]
        .iter()
        .any(|name| root.local_attribute(name).is_some());
    match root.local_name() {
        "RDF" => Ok(Syntax::RdfXml),
        "html" => Err(sniff::web_page()),
        "Ontology" if !is_described && declares(vocab::owl::NAMESPACE) => Ok(Syntax::OwlXml),
        local if declares(rdf::NAMESPACE) && (is_described || local == "Description") => {
            Ok(Syntax::RdfXml)
        }
        _ => Err(ReadError::new(
            format!(
                "This is XML but not RDF/XML: its root is <{}>, not <rdf:RDF>.",
                excerpt(root.name)
            ),
            GIVE_RDF,
        )),
    }
}
