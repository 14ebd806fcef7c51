//! The templates and DEXs that the documents hold.

mod currency;
mod terms;

use ontomill_owl::{Labels, is_class};
use ontomill_protocol::{Dex, Named, Template};
use ontomill_store::vocab::{ontomill, rdfs, skos};
use ontomill_store::{DocumentId, Store, TermId};
use ontomill_templates::stored::{self, Field};
use ontomill_templates::{Compiled, Compiler, Pattern};

pub(crate) use self::currency::links_to_checks;
pub(crate) use self::terms::{LibraryTerms, class_named};
use crate::failure::{Outcome, not_there, refusal};
use crate::sources::Sources;

/// A template's position in these lists is the one that the compiler knows it by.
#[derive(Clone, Default)]
pub(crate) struct Catalog {
    pub ids: Vec<String>,
    pub nodes: Vec<TermId>,
    pub templates: Vec<Template>,
    pub libraries: Vec<DocumentId>,
    /// The class that each yields.
    pub classes: Vec<Option<TermId>>,
    pub dexes: Vec<Dex>,
    pub dex_libraries: Vec<DocumentId>,
    /// The templates and DEXs whose triples make no sense, each with the reason.
    pub unreadable: Vec<(TermId, String)>,
}

impl Catalog {
    pub fn read(store: &Store, languages: &[String]) -> Self {
        let (mut catalog, labels) = (Self::default(), Labels::new(store, languages));
        for (node, library) in holders(store, Field::TemplateVersion) {
            let graph = store.asserted_in(library);
            match stored::template(graph, node, &|it| labels.label(it)) {
                Ok(template) => {
                    catalog.ids.push(store.terms.key(node));
                    catalog.nodes.push(node);
                    catalog.templates.push(template);
                    catalog.libraries.push(library);
                    let class = Field::YieldsClass.value(graph, node);
                    let is_there =
                        |it: &TermId| store.terms.is_iri(*it) && is_class(store.asserted(), *it);
                    catalog.classes.push(class.filter(is_there));
                }
                Err(reason) => catalog.unreadable.push((node, reason)),
            }
        }
        for (node, library) in holders(store, Field::DexVersion) {
            match stored::dex(store.asserted_in(library), node) {
                Ok(dex) => {
                    catalog.dexes.push(dex);
                    catalog.dex_libraries.push(library);
                }
                Err(reason) => catalog.unreadable.push((node, reason)),
            }
        }
        catalog
    }

    /// By its id, or by a name that no other has.
    pub fn position(&self, id: &str) -> Outcome<usize> {
        let names = self.templates.iter().map(|it| &it.name);
        find("template", id, self.ids.iter().zip(names).collect())
    }

    /// By its id, or by a name that no other has.
    pub fn dex(&self, id: &str) -> Outcome<&Dex> {
        let known = self.dexes.iter().map(|it| (&it.id, &it.name));
        Ok(&self.dexes[find("DEX", id, known.collect())?])
    }

    pub fn named(&self, at: usize) -> Named {
        Named {
            id: self.ids[at].clone(),
            label: self.templates[at].name.clone(),
        }
    }

    pub fn with_compiler<T>(
        &self,
        store: &Store,
        sources: &Sources,
        work: impl FnOnce(&mut Compiler) -> T,
    ) -> T {
        let is_under = |class: &str, root: &str| is_under(store, class, root);
        let model = sources.model();
        work(&mut Compiler::new(model, &self.templates, &is_under))
    }

    pub fn usable(&self, store: &Store, sources: &Sources, at: usize) -> Outcome<Pattern> {
        let compiled = self.with_compiler(store, sources, |it| it.compile(at));
        compiled.sound().cloned().ok_or_else(|| {
            let name = &self.templates[at].name;
            let fault = first_error(sources, &compiled).unwrap_or_default();
            refusal(format!("The template {name} cannot be used."), fault)
        })
    }
}

/// Each node, with the last document that has it.
fn holders(store: &Store, version: Field) -> Vec<(TermId, DocumentId)> {
    let with_holder = |node| {
        let property = version.term(&store.terms);
        let stated = store.asserted().matching(Some(node), property, None);
        Some((node, *stated.flat_map(|it| store.documents_of(it)).max()?))
    };
    let nodes = stored::nodes(store.asserted(), version);
    nodes.into_iter().filter_map(with_holder).collect()
}

fn find(kind: &str, wanted: &str, known: Vec<(&String, &String)>) -> Outcome<usize> {
    if let Some(position) = known.iter().position(|it| it.0 == wanted) {
        return Ok(position);
    }
    let namesakes = (0..known.len()).filter(|it| known[*it].1.eq_ignore_ascii_case(wanted));
    match &Vec::from_iter(namesakes)[..] {
        [] => Err(not_there(&format!("The {kind} {wanted}"))),
        [only] => Ok(*only),
        several => {
            let ids = Vec::from_iter(several.iter().map(|it| known[*it].0.as_str()));
            Err(refusal(
                format!("More than one {kind} is named {wanted}."),
                format!("Give its IRI: {}.", ids.join(" or ")),
            ))
        }
    }
}

/// It ends with the next step.
pub(crate) fn first_error(sources: &Sources, compiled: &Compiled) -> Option<String> {
    let first = compiled.errors().next()?;
    Some(lacks_schema(sources, compiled).unwrap_or_else(|| first.message.clone()))
}

/// With only the built-in core of its schema, a template's errors may be none of its own.
pub(crate) fn lacks_schema(sources: &Sources, compiled: &Compiled) -> Option<String> {
    let schema = compiled.pattern.as_ref()?.schema;
    (compiled.sound().is_none() && sources.is_core(schema)).then(|| {
        let name = &sources.model()[schema].name;
        format!("Only a part of the schema {name} is built in. Open its EXPRESS file.")
    })
}

/// Whether the class with this name, label or IRI is the class `root`, or is stated to be below it.
pub(crate) fn is_under(store: &Store, class: &str, root: &str) -> bool {
    store.terms.find_iri(root).is_some_and(|root| {
        let subtree = store.asserted().reaching(root, rdfs::SUB_CLASS_OF);
        subtree.into_iter().any(|it| is_named(store, it, class))
    })
}

/// Whether data can cite the class by this name.
pub(crate) fn is_named(store: &Store, class: TermId, name: &str) -> bool {
    let (terms, name) = (&store.terms, name.trim());
    let properties = [rdfs::LABEL, skos::PREF_LABEL, ontomill::FORMER_LABEL].into_iter();
    let mut labels = properties.flat_map(|it| store.asserted().objects(class, it));
    terms.is_iri(class)
        && ([terms.text(class), terms.local_name(class)].contains(&name)
            || labels.any(|it| terms.text(it).trim() == name))
}
