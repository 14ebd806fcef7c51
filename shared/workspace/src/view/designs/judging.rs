//! Asks the DL reasoner whether models go together, and words the statements that say why.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use ontomill_axioms::manchester::Renderer;
use ontomill_axioms::{Axiom, Bound, ClassExpression, ObjectProperty};
use ontomill_dl::{Budget, Task, Terms};
use ontomill_explain::{AxiomIndex, Justifications, Next};
use ontomill_protocol::{Effort, Judgement, Ruling, ThingKind, VerdictQuery, VerdictTable, Window};
use ontomill_store::vocab::owl;
use ontomill_store::{TermId, Triple};

use crate::designs::{Claim, Element, conjuncts};
use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::view::reasoning::{STEPS_PER_REQUEST, work_for};
use crate::view::{Memo, View};

const MAX_SEARCHES: usize = 4;
/// Of one page of a table, each way.
const MAX_LINES: usize = 50;
/// A cell of the table gets this part of a search's work.
const CELLS_PER_SEARCH: u64 = 10;

/// The searches of this revision, the last one first.
#[derive(Default)]
pub(in crate::view) struct Kept(VecDeque<Search>);

#[derive(Clone, PartialEq)]
struct Question {
    together: Vec<TermId>,
    /// Whether the first is a special case of this one is asked too.
    meets: Option<TermId>,
}

/// Each with the positions of the axioms behind it.
type Answers = Vec<(Ruling, Vec<usize>)>;

struct Search {
    asked: (Vec<Question>, u64),
    premises: Rc<Vec<(Axiom, Origin)>>,
    task: Task<Answers>,
    answers: Option<Answers>,
}

#[derive(Clone, Copy)]
enum Origin {
    Triple(Triple),
    Element(TermId),
}

impl View<'_> {
    /// `None` if the search is not done yet, here and for the table.
    pub fn combine(
        self,
        models: &[String],
        effort: Effort,
        memo: &mut Memo,
    ) -> Outcome<Option<Judgement>> {
        let found = models.iter().map(|id| self.opml().find(id));
        let found = found.collect::<Outcome<Vec<_>>>()?;
        if found.is_empty() || found.iter().any(|it| it.1.is_real()) {
            return Err(refusal(
                "Only models can be combined.",
                "Choose requirements and designs.",
            ));
        }
        let together = found.into_iter().map(|it| it.0).collect();
        let asked = (
            vec![Question {
                together,
                meets: None,
            }],
            work_for(effort),
        );
        Ok(self.judge(asked, memo)?.and_then(|mut it| it.pop()))
    }

    pub fn verdicts(self, query: VerdictQuery, memo: &mut Memo) -> Outcome<Option<VerdictTable>> {
        use ThingKind::{Design, Requirement, RequirementAndDesign as Both, Use};
        let things = self.opml().things();
        let lines = |kinds: &[ThingKind], window: Window| {
            let all = things
                .iter()
                .filter(|it| kinds.contains(&it.1))
                .map(|it| it.0);
            let shown = all
                .clone()
                .skip(window.offset)
                .take(window.limit.min(MAX_LINES));
            (Vec::from_iter(shown), all.count())
        };
        let (down, across): (&[_], &[_]) = match query.of_real_things {
            true => (&[Use], &[Requirement, Design, Both]),
            false => (&[Design, Both], &[Requirement, Both]),
        };
        let (rows, total_rows) = lines(down, query.rows);
        let (columns, total_columns) = lines(across, query.columns);
        let pairs = rows
            .iter()
            .flat_map(|row| columns.iter().map(move |column| (*row, *column)));
        let cells = if query.of_real_things {
            let is_checked = self.has_checked_structure();
            pairs
                .map(|(thing, model)| self.conformance(thing, model, is_checked))
                .collect()
        } else {
            let questions = pairs.map(|(design, requirement)| Question {
                together: vec![design, requirement],
                meets: Some(requirement),
            });
            let work = work_for(query.effort) / CELLS_PER_SEARCH;
            let Some(cells) = self.judge((questions.collect(), work), memo)? else {
                return Ok(None);
            };
            cells
        };
        let mut cells = cells.into_iter();
        let row = |it: &TermId| {
            (
                self.words.named(*it),
                cells.by_ref().take(columns.len()).collect(),
            )
        };
        Ok(Some(VerdictTable {
            rows: rows.iter().map(row).collect(),
            columns: columns.iter().map(|it| self.words.named(*it)).collect(),
            total_rows,
            total_columns,
        }))
    }

    fn judge(
        self,
        asked: (Vec<Question>, u64),
        memo: &mut Memo,
    ) -> Outcome<Option<Vec<Judgement>>> {
        let recent = &mut memo.designs.0;
        let position = recent.iter().position(|it| it.asked == asked);
        let mut search = match position.and_then(|at| recent.remove(at)) {
            Some(search) => search,
            None => {
                let (terms, premises) = self.model_premises()?;
                let premises = Rc::new(premises);
                let task = Task::new(answer(terms, premises.clone(), asked.clone()));
                Search {
                    asked,
                    premises,
                    task,
                    answers: None,
                }
            }
        };
        for _ in 0..STEPS_PER_REQUEST {
            if search.answers.is_none() {
                search.answers = search.task.step();
            }
        }
        let judgement = |((ruling, positions), question): (&(Ruling, Vec<usize>), &Question)| {
            let (premises, mut seen) = (
                positions.iter().map(|at| &search.premises[*at]),
                BTreeSet::new(),
            );
            let mut reasons = Vec::from_iter(premises.filter_map(|it| self.reason(it)));
            reasons.retain(|it| seen.insert(it.clone()));
            if *ruling == Ruling::Consistent {
                reasons.extend(self.caveat(&question.together).map(|it| (it, None)));
            }
            Judgement {
                ruling: *ruling,
                reasons,
            }
        };
        let judgements = (search.answers.as_ref())
            .map(|all| all.iter().zip(&search.asked.0).map(judgement).collect());
        recent.push_front(search);
        recent.truncate(MAX_SEARCHES);
        Ok(judgements)
    }

    /// Models of unrelated artifacts are consistent only because nothing keeps those apart.
    fn caveat(self, models: &[TermId]) -> Option<String> {
        let opml = self.opml();
        let specified = models.iter().flat_map(|it| opml.specified(*it));
        let artifacts = Vec::from_iter(specified.map(|it| it.0));
        artifacts.iter().find_map(|&one| {
            let is_apart = |it: &&TermId| !opml.is_under(one, **it) && !opml.is_under(**it, one);
            let other = *artifacts.iter().find(is_apart)?;
            let [one, other] = [one, other].map(|it| self.words.label(it));
            Some(format!(
                "Only if one device can be both {one} and {other}, which nothing rules out."
            ))
        })
    }

    /// Definitions are taken apart, so that a justification names single statements.
    fn model_premises(self) -> Outcome<(Terms, Vec<(Axiom, Origin)>)> {
        let (opml, class) = (self.opml(), ClassExpression::Class);
        let given =
            self.premises_for(&Axiom::SubClassOf(class(owl::THING), class(owl::NOTHING)))?;
        let (mut terms, mut all) = (given.terms, Vec::new());
        for premise in given.premises {
            let (subject, origin) = (premise.main.subject, Origin::Triple(premise.main));
            let parts = conjuncts(&premise.axiom, subject);
            if parts.is_empty() || opml.class_kind(subject).is_none() {
                all.push((premise.axiom, origin));
                continue;
            }
            all.extend(
                parts
                    .iter()
                    .map(|it| (Axiom::SubClassOf(class(subject), it.clone()), origin)),
            );
            if matches!(premise.axiom, Axiom::EquivalentClasses(_)) {
                let whole = ClassExpression::ObjectIntersectionOf(parts);
                all.push((Axiom::SubClassOf(whole, class(subject)), origin));
            }
        }
        let roles = self
            .store
            .asserted()
            .with_predicate(opml.term("ownElement"));
        let roles = self.words.sorted(roles.map(|it| it.object));
        let elements = Vec::from_iter(roles.into_iter().filter_map(|it| opml.element(it)));
        let specialized = elements.iter().filter(|it| it.above.len() > 1);
        let related = BTreeSet::from_iter(specialized.flat_map(|it| &it.above));
        for element in elements.iter().filter(|it| related.contains(&it.role)) {
            for axiom in closing_axioms(element) {
                terms.add_axiom(&self.store.terms, &axiom);
                all.push((axiom, Origin::Element(element.role)));
            }
        }
        Ok((terms, all))
    }

    /// `None` for what goes without saying, such as that a thing has one mass.
    fn reason(self, (axiom, origin): &(Axiom, Origin)) -> Option<(String, Option<String>)> {
        let (opml, label) = (self.opml(), |it| self.words.label(it));
        let has = |role| {
            let element = opml.element(role)?;
            let text = format!(
                "{} has {}",
                label(element.owner),
                opml.element_text(&element)
            );
            Some((text, self.file_of_thing(role)))
        };
        let main = match *origin {
            Origin::Element(role) => return has(role),
            Origin::Triple(main) => main,
        };
        let subject = label(main.subject);
        let as_owl = || {
            Renderer::new(&self.store.terms, &self.words.labels)
                .axiom(axiom)
                .into_string()
        };
        let text = match axiom {
            Axiom::SubClassOf(ClassExpression::Class(_), said) => match opml.claim(said) {
                Claim::General(general) => format!("{subject} is a kind of {}", label(general)),
                Claim::Device(artifact) => format!("{subject} specifies {}", label(artifact)),
                Claim::Limit(limit) => {
                    format!("{subject}: {}", opml.limit_text(main.subject, &limit))
                }
                Claim::Has(role, _) => return has(role),
                Claim::Other => as_owl(),
            },
            Axiom::SubClassOf(_, general) if general.named() == Some(main.subject) => {
                let limits = opml.limits(main.subject).into_iter().map(|it| it.1);
                let limits = Vec::from_iter(limits).join(" and ");
                format!("{subject} is defined by: {limits}")
            }
            Axiom::SubObjectPropertyOf(special, general) => {
                format!(
                    "{} is a special case of {}",
                    label(special.iri()),
                    label(general.iri())
                )
            }
            Axiom::FunctionalDataProperty(it) if opml.stated(*it, "unit").is_some() => return None,
            _ if main.subject == opml.term("device") => return None,
            _ => as_owl(),
        };
        Some((
            text,
            documents::place_of_triple(self.store, main).map(|it| it.file),
        ))
    }
}

/// An element's count and type. The files leave these to constraints, since as OWL they would merge
/// and retype real things. They can only clash where one element specializes another.
fn closing_axioms(element: &Element) -> Vec<Axiom> {
    let role = ObjectProperty::Named(element.role);
    let count = |bound, number| ClassExpression::ObjectCardinality(bound, number, role, None);
    let only =
        |it| ClassExpression::ObjectAllValuesFrom(role, Box::new(ClassExpression::Class(it)));
    let said = [
        (element.min > 0).then(|| count(Bound::Min, element.min)),
        element.max.map(|max| count(Bound::Max, max)),
        element.of_type.map(only),
    ];
    let axiom = |it| Axiom::SubClassOf(ClassExpression::Class(element.owner), it);
    said.into_iter().flatten().map(axiom).collect()
}

async fn answer(
    terms: Terms,
    premises: Rc<Vec<(Axiom, Origin)>>,
    (questions, work): (Vec<Question>, u64),
) -> Answers {
    let (budget, class) = (Budget::endless(), ClassExpression::Class);
    let axioms = premises.iter().map(|it| it.0.clone()).collect();
    let Ok(index) = AxiomIndex::new(&terms, axioms, &budget).await else {
        return vec![(Ruling::Undecided, Vec::new()); questions.len()];
    };
    let mut answers = Vec::new();
    for Question { together, meets } in questions {
        let budget = Budget::new(work);
        let all = together.iter().copied().chain([owl::THING]).map(class);
        let all = ClassExpression::ObjectIntersectionOf(all.collect());
        let clash = (Ruling::Clashes, Axiom::SubClassOf(all, class(owl::NOTHING)));
        let meets = meets.map(|it| {
            (
                Ruling::Meets,
                Axiom::SubClassOf(class(together[0]), class(it)),
            )
        });
        let mut found = (Ruling::Consistent, Vec::new());
        for (ruling, conclusion) in [clash].into_iter().chain(meets) {
            found = match Justifications::of(conclusion)
                .next(&terms, &index, &budget)
                .await
            {
                Next::Found(positions) | Next::Stopped(Some(positions)) => (ruling, positions),
                Next::Stopped(None) => (Ruling::Undecided, Vec::new()),
                Next::NoMore => continue,
            };
            break;
        }
        answers.push(found);
    }
    answers
}
