//! Templates and DEXs are compared as their editor shows them, and not triple by triple.

use ontomill_protocol::{ChangeKind, EntityChange, Named};
use ontomill_store::{Graph, TermId, Triple};
use ontomill_templates::stored::{self, Field};

use crate::values::Words;

/// Whether the change to a template accounts for the statement.
pub(super) fn is_yielded(graph: Graph, triple: Triple) -> bool {
    Field::YieldedBy.value(graph, triple.object).is_some()
        || Field::IsYielded.term(graph.terms()) == Some(triple.predicate)
}

/// `None` unless the node is a template or a DEX that can be read, in each version that has it.
pub(super) fn changes(node: TermId, versions: [(Graph, Words); 2]) -> Option<Vec<EntityChange>> {
    let [old, new] = versions.map(|(graph, words)| read(graph, words, node));
    let (old, new) = (old.ok()?, new.ok()?);
    let title = &new.as_ref().or(old.as_ref())?.0;
    let row = |change, summary: String, [before, after]: [Vec<String>; 2]| EntityChange {
        change,
        entity: Named {
            id: versions[0].0.terms().key(node),
            label: title.clone(),
        },
        kind: None,
        is_open: false,
        summary,
        before,
        after,
    };
    let (Some(old), Some(new)) = (&old, &new) else {
        let change = if old.is_some() {
            ChangeKind::Removed
        } else {
            ChangeKind::Added
        };
        return Some(vec![row(change, String::new(), Default::default())]);
    };
    let mut rows = Vec::new();
    if old.0 != new.0 {
        let summary = format!("from {} to {}", old.0, new.0);
        rows.push(row(
            ChangeKind::Renamed,
            summary,
            [old, new].map(|it| vec![it.0.clone()]),
        ));
    }
    if old.1 != new.1 {
        rows.push(row(
            ChangeKind::Changed,
            String::new(),
            differing(&old.1, &new.1),
        ));
    }
    Some(rows)
}

/// Its title and its statements.
fn read(graph: Graph, words: Words, node: TermId) -> Result<Option<(String, Vec<String>)>, String> {
    if Field::TemplateVersion.value(graph, node).is_some() {
        let template = stored::template(graph, node, &|it| words.label(it))?;
        let statements = ontomill_templates::statements(&template);
        return Ok(Some((format!("Template {}", template.name), statements)));
    } else if Field::DexVersion.value(graph, node).is_none() {
        return Ok(None);
    }
    let dex = stored::dex(graph, node)?;
    let mut statements = vec![format!("documentation: {}", dex.documentation)];
    statements.extend(
        dex.templates
            .iter()
            .map(|it| format!("template {}", it.label)),
    );
    statements.extend(dex.is_enforced.then(|| "enforced".to_owned()));
    Ok(Some((format!("DEX {}", dex.name), statements)))
}

/// What only each has or, if they differ only in order, the stretch that does.
fn differing(old: &[String], new: &[String]) -> [Vec<String>; 2] {
    let (mut gone, mut come) = (Vec::new(), new.to_vec());
    for statement in old {
        match come.iter().position(|it| it == statement) {
            Some(at) => drop(come.remove(at)),
            None => gone.push(statement.clone()),
        }
    }
    if gone.is_empty() && come.is_empty() {
        let moved = old.iter().zip(new).filter(|it| it.0 != it.1);
        (gone, come) = moved.map(|it| (it.0.clone(), it.1.clone())).unzip();
    }
    [gone, come]
}
