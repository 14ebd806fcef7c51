//! Recognizes XMI, and reads its class model and our activities.

mod activities;
mod classifiers;
mod domains;
mod express;
mod flows;
mod members;
mod names;
mod tree;
mod uml1;

use ontomill_formats::xml::{Event, Reader};
use ontomill_formats::{MAX_FILE_BYTES, ReadError};
use ontomill_protocol::Template;

use self::classifiers::Classes;
use self::tree::Tree;

/// Enough to get past a licence in a comment.
const SNIFFED_BYTES: usize = 1 << 16;

pub struct Read {
    /// The class model, unless the file only brings templates on schemas that are open.
    pub express: Option<String>,
    pub templates: Vec<Template>,
    pub notes: Vec<String>,
}

pub fn is_xmi(bytes: &[u8]) -> bool {
    // What decides is ASCII, in every encoding.
    let head = bytes
        .iter()
        .take(SNIFFED_BYTES)
        .filter(|it| matches!(it, 1..=127));
    let head = String::from_iter(head.map(|it| char::from(*it)));
    let Ok(Some((_, Event::Start(root)))) = Reader::new(&head).and_then(|mut it| it.next_event())
    else {
        return false;
    };
    let is_uml = |(_, namespace): (_, &str)| namespace.to_ascii_lowercase().contains("uml");
    match root.local_name() {
        "XMI" => true,
        "Model" | "Package" | "Profile" => root.namespaces().any(is_uml),
        _ => false,
    }
}

/// `name` serves for a model that has none. Templates do not bring a schema that `is_open`.
pub fn read(name: &str, bytes: &[u8], is_open: &dyn Fn(&str) -> bool) -> Result<Read, ReadError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::too_large());
    }
    let mut notes = Vec::new();
    let text = ontomill_formats::decode(bytes, &mut notes)?;
    let parsed = Tree::parse(&text)?;
    let upgraded = uml1::upgrade(parsed.node(0));
    let tree = upgraded.as_ref().unwrap_or(&parsed);
    let mut classes = Classes::collect(tree, name)?;
    let activities = std::mem::take(&mut classes.activities);
    let templates = activities.into_iter().map(|it| classes.template(it));
    let templates = templates.collect::<Result<Vec<_>, _>>()?;
    if templates.is_empty() && classes.is_empty() {
        let unread = classes.notes.sentences().map(|it| format!(" {it}"));
        let message = format!("This XMI has no UML classes.{}", String::from_iter(unread));
        return tree
            .node(0)
            .refuse(message, "Export a class model as UML 2 in XMI.");
    }
    let express = classes.express(&|name| !templates.is_empty() && is_open(name))?;
    notes.extend(classes.notes.sentences());
    Ok(Read {
        express: (!express.is_empty()).then_some(express),
        templates,
        notes,
    })
}
