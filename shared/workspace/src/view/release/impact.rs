//! What going from one version to another does to the data.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ontomill_protocol::{
    FindingChange, Reclassified, Severity, Tally, Unchecked, VersionImpact, Window,
};
use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{DocumentId, Finding, TermId};
use rustc_hash::FxHashMap;

use crate::index::Type;
use crate::values::{page, sort_key};
use crate::view::View;

pub(crate) struct Impact {
    pub individuals: Vec<Reclassified>,
    pub findings: Vec<FindingChange>,
    pub unchecked: Vec<Unchecked>,
}

impl Impact {
    /// The views are of two workspaces that differ in one document. A class that only has another
    /// IRI, which `renamed` gives, is the same class.
    pub fn between(
        [old, new]: [View; 2],
        document: DocumentId,
        renamed: &FxHashMap<String, String>,
    ) -> Self {
        let side = |view, renamed| Side {
            view,
            document,
            renamed,
        };
        let mut unchecked = new.unchecked();
        for gap in old.unchecked() {
            if unchecked.iter().all(|it| it.message != gap.message) {
                let message = format!("With the old version: {}", gap.message);
                unchecked.push(Unchecked { message, ..gap });
            }
        }
        let (old, new) = (side(old, Some(renamed)), side(new, None));
        Self {
            individuals: reclassified(old, new),
            findings: findings(old, new),
            unchecked,
        }
    }

    pub fn within(&self, individuals: Window, findings: Window) -> VersionImpact {
        let coming = |severity| {
            let all = self
                .findings
                .iter()
                .filter(|it| it.comes && !it.problem.is_accepted());
            all.filter(|it| it.problem.severity == severity).count()
        };
        VersionImpact {
            individuals: page(&self.individuals, individuals, None, Clone::clone),
            findings: page(&self.findings, findings, None, Clone::clone),
            coming: Tally {
                errors: coming(Severity::Error),
                warnings: coming(Severity::Warning),
                infos: coming(Severity::Info),
            },
            going: self.findings.iter().filter(|it| !it.comes).count(),
            unchecked: self.unchecked.clone(),
        }
    }
}

#[derive(Clone, Copy)]
struct Side<'a> {
    view: View<'a>,
    document: DocumentId,
    renamed: Option<&'a FxHashMap<String, String>>,
}

impl<'a> Side<'a> {
    /// Whether a document other than the compared one describes it.
    fn is_data(self, term: TermId) -> bool {
        match self.view.store.home_of(term) {
            Some(home) => home != self.document,
            None => !self.view.store.terms.is_blank(term),
        }
    }

    fn iri(self, term: TermId) -> &'a str {
        let text = self.view.store.terms.text(term);
        let renamed = self.renamed.and_then(|it| it.get(text));
        renamed.map_or(text, String::as_str)
    }

    /// What a term is known by on both sides. The blank nodes of a version have other labels there.
    fn identity(self, term: TermId) -> String {
        match self.view.store.terms.is_blank(term) && !self.is_data(term) {
            true => self.view.words.label(term),
            false => self.iri(term).to_owned(),
        }
    }

    /// A stated type counts only while its class exists.
    fn classes(self, key: &str) -> BTreeMap<&'a str, TermId> {
        let store = self.view.store;
        let exists = |it: &&Type| {
            let graph = store.asserted();
            !it.asserted
                || [owl::CLASS, rdfs::CLASS]
                    .iter()
                    .any(|kind| graph.has_type(it.class, *kind))
                || graph.object(it.class, rdfs::SUB_CLASS_OF).is_some()
        };
        let individual = store
            .terms
            .find_key(key)
            .and_then(|it| self.view.index.individuals.get(it));
        let types = individual
            .into_iter()
            .flat_map(|it| &it.types)
            .filter(exists);
        let named = types.filter(|it| !store.terms.is_reserved(it.class));
        named.map(|it| (self.iri(it.class), it.class)).collect()
    }

    /// Without its source, so that rewriting a constraint alters only what it finds differently.
    fn fingerprint(self, finding: &Finding) -> String {
        let terms = [Some(finding.focus), finding.path, finding.value];
        let terms = terms.map(|term| term.map(|it| self.identity(it)));
        let message = finding.message.render(|it| self.identity(it));
        format!(
            "{} {:?} {terms:?} {message}",
            finding.code, finding.severity
        )
    }

    fn findings(self) -> FxHashMap<String, Vec<&'a Finding>> {
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for finding in self.view.pipeline.findings().iter() {
            all.entry(self.fingerprint(finding))
                .or_default()
                .push(finding);
        }
        all
    }
}

fn reclassified(old: Side, new: Side) -> Vec<Reclassified> {
    let mut rows = BTreeMap::new();
    for side in [old, new] {
        for (term, _) in side.view.index.individuals.all(side.view.store) {
            let key = side.view.store.terms.key(term);
            let (before, after) = (old.classes(&key), new.classes(&key));
            if before.keys().eq(after.keys()) || !side.is_data(term) {
                continue;
            }
            let lost = before.iter().filter(|it| !after.contains_key(it.0));
            let gained = after.iter().filter(|it| !before.contains_key(it.0));
            let row = Reclassified {
                individual: side.view.words.named(term),
                lost: old.view.words.all_named(lost.map(|it| *it.1)),
                gained: new.view.words.all_named(gained.map(|it| *it.1)),
            };
            rows.insert(key, (sort_key(&row.individual.label), row));
        }
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by(|left, right| left.0.cmp(&right.0));
    rows.into_iter().map(|(_, row)| row).collect()
}

fn findings(old: Side, new: Side) -> Vec<FindingChange> {
    let (before, after) = (old.findings(), new.findings());
    let mut rows = Vec::new();
    for (comes, view, own, others) in [
        (true, new.view, &after, &before),
        (false, old.view, &before, &after),
    ] {
        for (key, alike) in own {
            let unmatched = alike.iter().skip(others.get(key).map_or(0, Vec::len));
            let problems = unmatched.map(|it| view.problem(it, Vec::new()));
            rows.extend(problems.map(|problem| (key, FindingChange { comes, problem })));
        }
    }
    rows.sort_by_cached_key(|(key, FindingChange { comes, problem })| {
        let focus = problem.focus.as_ref().map(|it| sort_key(&it.label));
        (Reverse((*comes, problem.severity)), focus, *key)
    });
    rows.into_iter().map(|(_, row)| row).collect()
}
