use ontomill_formats::{Syntax, Written};
use ontomill_library::Libraries;
use ontomill_protocol::{Download, Mapping, Response};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Document, DocumentId, Store, Triple};
use rustc_hash::FxHashSet;

use crate::built_in::is_built_in;
use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::sources::{EXPRESS, Sources, XMI_MEDIA_TYPE, is_part21_extension, is_xmi_extension};

pub(crate) fn file(
    store: &mut Store,
    sources: &Sources,
    libraries: &Libraries,
    wanted: &Download,
) -> Outcome<Response> {
    let (ids, name) = match wanted.document {
        Some(id) => (vec![id], documents::get(store, id)?.name.clone()),
        None => {
            let all = documents::of_user(store).map(|(id, _)| id);
            (all.collect(), "workspace".to_owned())
        }
    };
    let (media_type, Written { bytes, notes }) = if is_part21_extension(&wanted.extension) {
        let libraries = wanted.with_inferred.then_some(libraries);
        (
            "model/step",
            part21(store, sources, &ids, &name, libraries)?,
        )
    } else if is_xmi_extension(&wanted.extension) {
        (
            XMI_MEDIA_TYPE,
            sources.documents_as_xmi(store, documents::stem(&name), &ids)?,
        )
    } else if wanted.extension == EXPRESS {
        ("text/plain", express(sources, &ids)?)
    } else {
        let (document, mut triples) = merged(store, sources, &ids, wanted.mapping);
        if wanted.with_inferred {
            triples.extend(inferences(store, &triples, wanted.document.is_none()));
            triples.retain(|triple| !store.hidden.contains(triple));
        }
        let (syntax, written) = write(store, &document, &triples, &wanted.extension)?;
        (syntax.media_type(), written)
    };
    Ok(Response::File {
        name: format!("{}.{}", documents::stem(&name), wanted.extension),
        media_type: media_type.to_owned(),
        bytes,
        notes,
    })
}

fn part21(
    store: &Store,
    sources: &Sources,
    ids: &[DocumentId],
    name: &str,
    libraries: Option<&Libraries>,
) -> Outcome<Written> {
    let deliveries: Vec<_> = sources.deliveries().filter(|id| ids.contains(id)).collect();
    let written = match deliveries[..] {
        [] => sources.rdf_as_part21(store, ids, documents::stem(name)),
        [id] => sources.as_part21(store, id, ids, libraries),
        _ => None,
    };
    let (bytes, notes) = written.ok_or_else(|| {
        refusal(
            format!(
                "Part 21 is written from one Part 21 file, and there are {}.",
                deliveries.len()
            ),
            "Choose one such file, or an RDF syntax such as Turtle.",
        )
    })?;
    Ok(Written { bytes, notes })
}

fn express(sources: &Sources, ids: &[DocumentId]) -> Outcome<Written> {
    let text = match ids {
        [id] => sources.as_express(*id),
        _ => None,
    };
    let text = text.ok_or_else(|| {
        refusal(
            "Only a schema that came as EXPRESS can be saved as EXPRESS.",
            "Choose an RDF syntax such as Turtle.",
        )
    })?;
    Ok(Written {
        bytes: text.to_vec(),
        notes: Vec::new(),
    })
}

pub(crate) fn write(
    store: &Store,
    document: &Document,
    triples: &[Triple],
    extension: &str,
) -> Outcome<(Syntax, Written)> {
    let syntax = Syntax::from_extension(extension).ok_or_else(|| {
        let known: Vec<_> = Syntax::ALL
            .iter()
            .map(|syntax| syntax.extension())
            .collect();
        refusal(
            format!("No syntax has the extension \"{extension}\"."),
            format!("Use one of {}.", known.join(", ")),
        )
    })?;
    let written = ontomill_formats::write_in(syntax, document, triples, store)
        .map_err(|error| refusal(error.to_string(), "Choose another syntax, such as Turtle."))?;
    Ok((syntax, written))
}

fn merged(
    store: &mut Store,
    sources: &Sources,
    ids: &[DocumentId],
    mapping: Mapping,
) -> (Document, Vec<Triple>) {
    let (mut all, mut triples) = (Document::default(), Vec::new());
    let mut documents = ids.iter().filter_map(|id| store.document(*id));
    let has_graphs = documents.any(|document| !document.graphs.is_empty());
    let is_only_delivery = sources.deliveries().filter(|id| ids.contains(id)).count() == 1;
    for &id in ids {
        let mapped = sources.as_rdf(store, id, mapping, is_only_delivery);
        let Some(document) = store.document(id) else {
            continue;
        };
        let (own, prefixes) =
            mapped.unwrap_or_else(|| (store.triples_of(id).collect(), document.prefixes.clone()));
        for (prefix, namespace) in prefixes {
            all.prefixes.entry(prefix).or_insert(namespace);
        }
        for triple in own {
            triples.push(triple);
            if has_graphs {
                let mut graphs = document.graphs_of(triple).peekable();
                let default = graphs.peek().is_none().then_some(None);
                all.graphs
                    .extend(graphs.chain(default).map(|graph| (triple, graph)));
            }
        }
    }
    all.graphs.sort_unstable();
    all.graphs.dedup();
    triples.sort_unstable();
    triples.dedup();
    (all, triples)
}

/// What was inferred about the things that these triples mention and, for the whole workspace,
/// about the things that rules made.
fn inferences(store: &Store, asserted: &[Triple], whole_workspace: bool) -> Vec<Triple> {
    let mentioned: FxHashSet<_> = asserted.iter().flat_map(|triple| triple.terms()).collect();
    let belongs = |subject| {
        mentioned.contains(&subject)
            || whole_workspace && !store.home_of(subject).is_some_and(is_built_in)
    };
    let all = store.entailed().matching(None, None, None);
    all.filter(|triple| {
        !store.is_asserted(*triple) && is_informative(store, *triple) && belongs(triple.subject)
    })
    .collect()
}

/// Leaves out the reasoner's working notes: tautologies, its view of class expressions, and triples
/// that RDF cannot hold.
fn is_informative(store: &Store, triple: Triple) -> bool {
    let terms = &store.terms;
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    let is_trivial = match predicate {
        rdf::TYPE => terms.is_blank(object) || object == owl::THING,
        rdfs::SUB_CLASS_OF
        | rdfs::SUB_PROPERTY_OF
        | owl::EQUIVALENT_CLASS
        | owl::EQUIVALENT_PROPERTY => {
            subject == object
                || object == owl::THING
                || terms.is_blank(subject)
                || terms.is_blank(object)
        }
        rdfs::DOMAIN | rdfs::RANGE => terms.is_blank(object) || object == owl::THING,
        owl::SAME_AS => subject == object,
        _ => false,
    };
    !is_trivial
        && !terms.is_literal(subject)
        && !terms.is_reserved(subject)
        && terms.is_iri(predicate)
}
