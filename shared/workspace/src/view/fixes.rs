//! The fixes that a finding makes evident.

mod classes;
mod preview;
mod spelling;
mod values;

use ontomill_protocol::{Fix, Problem};
use ontomill_sparql::fix_label;
use ontomill_store::{Finding, Message, TermId};

use super::{Memo, View};
use crate::documents;
use crate::edit::Repair;

/// More choices than this are not evident.
const MAX_OFFERS: usize = 12;

struct Offer {
    title: Message,
    repair: Repair,
}

/// The innermost shape, or else the constraint or restriction, that the finding is about.
fn constraint(finding: &Finding) -> Option<TermId> {
    let shape = finding.particulars.as_ref().and_then(|it| it.shape);
    shape.or(finding.source)
}

impl View<'_> {
    pub fn fixes(self, problem: &Problem, memo: &mut Memo) -> Vec<Fix> {
        let fix = |(position, offer): (usize, Offer)| Fix {
            problem: Box::new(problem.clone()),
            position,
            title: self.words.sentence(&offer.title),
            may_edit_delivery: false,
        };
        let offers = self.offers(problem, memo).into_iter();
        offers.enumerate().map(fix).collect()
    }

    /// `None` if the finding no longer offers the fix.
    pub fn repair(self, fix: &Fix, memo: &mut Memo) -> Option<Repair> {
        let offer = (self.offers(&fix.problem, memo).into_iter()).nth(fix.position)?;
        (self.words.sentence(&offer.title) == fix.title).then_some(offer.repair)
    }

    /// The author's own come first.
    fn offers(self, problem: &Problem, memo: &mut Memo) -> Vec<Offer> {
        let Some(&finding) = self.findings_seen_as(problem).first() else {
            return Vec::new();
        };
        let calls = finding.particulars.iter().flat_map(|it| &it.fixes);
        let mut offers = Vec::from_iter(calls.map(|call| Offer {
            title: fix_label(self.store, call),
            repair: Repair::Call(finding.focus, call.clone()),
        }));
        offers.sort_by_cached_key(|it| self.words.sentence(&it.title));
        let evident = match finding.code {
            "unknown-class" | "ambiguous-class" => self.citation_fixes(finding),
            "unknown-library" => self.library_fixes(finding),
            "deprecated-class" => self.successor_fixes(finding),
            "wrong-kind" => Some(Vec::from_iter(
                (finding.value).and_then(|class| self.without_class(finding.focus, class)),
            )),
            "unclassified" => Some(self.missing_class_fixes(finding.focus, memo)),
            "inconsistent" if finding.path.is_none() => Some(self.disjointness_fixes(finding)),
            "inconsistent" => self.contradiction_fixes(finding),
            "max-count" => self.extra_value_fixes(finding),
            "min-count" | "missing-value" | "has-value" => self.missing_value_fixes(finding),
            "value-type" | "ill-typed-literal" => self.value_type_fixes(finding),
            "unlisted-value" => self.unlisted_value_fixes(finding),
            "unlisted-property" => self.unlisted_property_fixes(finding),
            _ => None,
        };
        let evident = evident.into_iter().flatten();
        offers.extend(evident.filter(|it| self.is_possible(&it.repair)));
        offers.truncate(MAX_OFFERS);
        offers
    }

    fn is_possible(self, repair: &Repair) -> bool {
        let is_editable = |triple: &_| documents::is_editable(self.store, *triple);
        match repair {
            Repair::Remove(triples) | Repair::Move(triples, _) => {
                !triples.is_empty() && triples.iter().all(is_editable)
            }
            Repair::Respell(triple, _) => is_editable(triple),
            Repair::Add(_) | Repair::Reclassify { .. } | Repair::Call(..) => true,
        }
    }

    /// What the finding's constraint gives for the first of these properties that it has.
    fn parameter(self, finding: &Finding, properties: &[Option<TermId>]) -> Option<TermId> {
        let (graph, constraint) = (self.store.asserted(), constraint(finding)?);
        (properties.iter().flatten()).find_map(|it| graph.object(constraint, *it))
    }

    fn shacl(self, name: &str) -> Option<TermId> {
        ontomill_shacl::find_term(&self.store.terms, name)
    }
}
