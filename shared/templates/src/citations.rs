//! Where a pattern classifies one of its instances by naming a class and its library.

use ontomill_express::Model;

use crate::{Assignment, Pattern, Source};

/// How a family of schemas cites a class, by the names of its attributes.
struct Form {
    entity: &'static str,
    items: &'static str,
    class: &'static str,
    names: &'static [&'static str],
    library: &'static str,
    ids: &'static [&'static str],
}

const FORMS: [Form; 4] = [
    Form {
        entity: "classification",
        items: "items",
        class: "classifier",
        names: &["name"],
        library: "ontology",
        ids: &["uri"],
    },
    Form {
        entity: "classification_assignment",
        items: "items",
        class: "assigned_class",
        names: &["name", "id"],
        library: "external_source",
        ids: &["id"],
    },
    Form {
        entity: "applied_classification_assignment",
        items: "items",
        class: "assigned_class",
        names: &["item_id", "name"],
        library: "source",
        ids: &["source_id"],
    },
    Form {
        entity: "ifcrelassociatesclassification",
        items: "relatedobjects",
        class: "relatingclassification",
        names: &["identification", "name"],
        library: "referencedsource",
        ids: &["location", "name"],
    },
];

pub struct Citation<'a> {
    /// The node that is classified.
    pub item: usize,
    pub name: &'a str,
    pub library: &'a str,
    /// What ties the item to the classification, with its node.
    pub(crate) link: (usize, &'a Assignment),
    /// The nodes of the classification, of its class and of that one's library.
    pub(crate) nodes: [usize; 3],
}

impl Pattern {
    /// Those whose class and library are constants.
    pub fn citations<'a>(&'a self, model: &Model) -> Vec<Citation<'a>> {
        let name_of = |it: &Assignment| model[it.attribute].name.as_str();
        let source = |node: usize, attribute: &str| {
            let mut assignments = self.nodes[node].assignments.iter();
            Some(&assignments.find(|it| name_of(it) == attribute)?.source)
        };
        let linked = |node, attribute| match source(node, attribute)? {
            Source::Node(other) => Some(*other),
            _ => None,
        };
        let text = |node, names: &[&str]| match names.iter().find_map(|it| source(node, it))? {
            Source::Constant(text) => Some(text.as_str()),
            _ => None,
        };
        let cite = |link: (usize, &'a Assignment)| {
            let Source::Node(target) = link.1.source else {
                return None;
            };
            // A dynamic property points to its classification, rather than that to it.
            let defines = name_of(link.1) == "definition"
                && model[link.1.attribute.entity].name == "dynamic_property";
            let (classification, item) = match defines {
                true => (target, link.0),
                false => (link.0, target),
            };
            let entities = model.ancestors(self.nodes[classification].entity);
            let mut forms = FORMS.iter().filter(|form| {
                (defines || name_of(link.1) == form.items)
                    && entities.iter().any(|it| model[*it].name == form.entity)
            });
            forms.find_map(|form| {
                let class = linked(classification, form.class)?;
                let library = linked(class, form.library)?;
                Some(Citation {
                    item,
                    name: text(class, form.names)?,
                    library: text(library, form.ids)?,
                    link,
                    nodes: [classification, class, library],
                })
            })
        };
        self.assignments().filter_map(cite).collect()
    }

    pub fn citations_of_root<'a>(&'a self, model: &Model) -> Vec<Citation<'a>> {
        let mut citations = self.citations(model);
        citations.retain(|it| Some(it.item) == self.root);
        citations
    }
}
