//! Asks the reasoner about a shape.

use std::rc::Rc;

use ontomill_dl::{Budget, Consistency, Fact, Realization, Reasoner, Stopped, Terms};
use ontomill_explain::QUERY_CLASS;
use ontomill_store::vocab::owl;
use ontomill_store::{Store, TermId};
use rustc_hash::FxHashSet;

use super::scope::Scope;
use super::shape::{Island, Shape, ends};

pub(super) struct Solver {
    reasoner: Reasoner,
    /// One that is also told that the nominals differ, if value lists need that.
    apart: Option<Reasoner>,
    /// One that is told what the nominals lack to be insulated.
    assuming: Option<Reasoner>,
    scope: Rc<Scope>,
    is_query: bool,
    budget: Budget,
    /// What the axioms alone say of the individuals that they name.
    pub baseline: Rc<Baseline>,
}

#[derive(Clone, Default)]
pub(super) struct Baseline {
    pub facts: FxHashSet<Fact>,
    /// Their classes among those that are read of the members of value lists.
    pub read: FxHashSet<(TermId, TermId)>,
    /// The facts if they had what they lack to be insulated, unless that alters the hierarchy.
    pub assumed: Option<FxHashSet<Fact>>,
    pub is_complete: bool,
}

/// A shape with the literals of the first island that had it.
pub(super) struct Question {
    pub shape: Rc<Shape>,
    pub facts: Vec<Fact>,
    pub terms: Terms,
}

pub(super) struct Answer {
    pub question: Question,
    /// What follows about the members, or from them about a nominal, and was not told.
    pub news: Vec<Fact>,
    /// Minimal sets of facts that cannot all hold, as places in the shape.
    pub conflicts: Vec<Vec<usize>>,
    /// The names in those, which were left out to answer for the others.
    pub outcasts: FxHashSet<TermId>,
    /// More may follow if the nominals differ, which other islands may show.
    pub may_merge: bool,
    pub allows_assumption: bool,
    pub is_complete: bool,
}

impl Question {
    pub fn new(store: &Store, island: Island) -> Self {
        let facts = island.facts();
        Self {
            terms: terms_of(store, &facts),
            facts,
            shape: Rc::new(island.shape),
        }
    }
}

pub(super) fn terms_of(store: &Store, facts: &[Fact]) -> Terms {
    let mut terms = Terms::default();
    for fact in facts {
        if let Fact::Value(_, _, literal) = fact {
            terms.add(&store.terms, *literal);
        }
    }
    terms
}

impl Solver {
    pub async fn new(
        reasoner: Reasoner,
        apart: Option<Reasoner>,
        scope: Rc<Scope>,
        is_query: bool,
        budget: Budget,
    ) -> Self {
        let baseline = Rc::default();
        let mut solver = Self {
            reasoner,
            apart,
            assuming: None,
            scope,
            is_query,
            budget,
            baseline,
        };
        if !solver.scope.fixed.is_empty() {
            let found = solver.realize(&Terms::default(), &[]).await;
            solver.baseline = Rc::new(Baseline {
                facts: conclusions(&found).collect(),
                read: solver.read_classes().await,
                assumed: None,
                is_complete: is_complete(&found),
            });
        }
        solver
    }

    pub async fn assume(&mut self, mut reasoner: Reasoner) {
        let found = reasoner.realize(&Terms::default(), &[], &|_| true).await;
        Rc::make_mut(&mut self.baseline).assumed = Some(conclusions(&found).collect());
        self.assuming = Some(reasoner);
    }

    pub async fn allows_assumption(&mut self, terms: &Terms, facts: &[Fact]) -> bool {
        let Some(reasoner) = &mut self.assuming else {
            return false;
        };
        reasoner.realize(terms, facts, &|_| false).await.consistency == Consistency::Consistent
    }

    async fn read_classes(&mut self) -> FxHashSet<(TermId, TermId)> {
        let families = self
            .scope
            .relevance
            .lists
            .iter()
            .flat_map(|it| &it.families);
        let read = FxHashSet::from_iter(families.flat_map(|it| &it.read));
        if read.is_empty() {
            return FxHashSet::default();
        }
        let (terms, wanted) = (Terms::default(), |it| read.contains(&it));
        let types = self.reasoner.realize(&terms, &[], &wanted).await.types;
        let each = types.into_iter();
        each.flat_map(|(it, classes)| classes.into_iter().map(move |class| (it, class)))
            .collect()
    }

    pub fn is_fixed(&self, name: TermId) -> bool {
        self.scope.fixed.contains(&name)
    }

    pub async fn realize(&mut self, terms: &Terms, facts: &[Fact]) -> Realization {
        let wanted = wanted(&self.scope, self.is_query);
        self.reasoner.realize(terms, facts, &wanted).await
    }

    /// Whether more follows if the nominals differ. `None` if the budget does not tell.
    pub async fn may_merge(
        &mut self,
        terms: &Terms,
        facts: &[Fact],
        found: &Realization,
    ) -> Option<bool> {
        let Some(apart) = self.apart.as_mut().filter(|_| is_complete(found)) else {
            return Some(false);
        };
        let wanted = wanted(&self.scope, self.is_query);
        let more = apart.realize(terms, facts, &wanted).await;
        let known = FxHashSet::from_iter(conclusions(found));
        let differs = more.consistency == Consistency::Inconsistent
            || conclusions(&more).any(|it| !known.contains(&it));
        (differs || is_complete(&more)).then_some(differs)
    }

    pub async fn answer(&mut self, question: Question, has_lists: bool) -> Answer {
        let Question {
            shape,
            facts,
            terms,
        } = &question;
        let slots = || shape.slots.iter();
        let members =
            FxHashSet::from_iter(slots().filter(|it| it.part.is_member()).map(|it| it.name));
        let (mut conflicts, mut outcasts) = (Vec::new(), FxHashSet::default());
        let (mut may_merge, mut allows_assumption) = (Some(false), false);
        let found = loop {
            let is_kept = |name: &TermId| !outcasts.contains(name);
            let kept = Vec::from_iter(
                (0..facts.len()).filter(|at| ends(facts[*at]).all(|it| is_kept(&it))),
            );
            // A member without facts is an individual too.
            let present = slots()
                .map(|it| it.name)
                .filter(is_kept)
                .map(|it| Fact::Type(it, owl::THING));
            let told = Vec::from_iter(kept.iter().map(|at| facts[*at]).chain(present));
            let found = self.realize(terms, &told).await;
            if found.consistency != Consistency::Inconsistent {
                may_merge = match has_lists {
                    true => self.may_merge(terms, &told, &found).await,
                    false => Some(self.apart.is_some()),
                };
                allows_assumption = self.allows_assumption(terms, &told).await;
                break found;
            }
            match self.conflict(&question, kept).await {
                Ok(conflict) if !conflict.is_empty() => {
                    let involved = Vec::from_iter(conflict.iter().flat_map(|at| ends(facts[*at])));
                    let has_member = involved.iter().any(|it| members.contains(it));
                    outcasts.extend(
                        involved
                            .into_iter()
                            .filter(|it| !has_member || members.contains(it)),
                    );
                    conflicts.push(conflict);
                }
                _ => break Realization::default(),
            }
        };
        let told = FxHashSet::from_iter(facts);
        let is_wanted = |fact: &Fact| {
            let is_of_nominals = ends(*fact).all(|it| self.scope.fixed.contains(&it));
            ends(*fact).any(|it| members.contains(&it))
                || is_of_nominals && !self.baseline.facts.contains(fact)
        };
        let news = conclusions(&found).filter(|it| !told.contains(it) && is_wanted(it));
        let news = news
            .filter(|it| !ends(*it).any(|it| outcasts.contains(&it)))
            .collect();
        Answer {
            news,
            conflicts,
            outcasts,
            allows_assumption,
            may_merge: may_merge == Some(true),
            is_complete: is_complete(&found) && may_merge.is_some(),
            question,
        }
    }

    /// A minimal subset of facts that cannot all hold. Each round finds one of its members, as the
    /// end of the shortest prefix that is still inconsistent.
    async fn conflict(
        &mut self,
        question: &Question,
        mut rest: Vec<usize>,
    ) -> Result<Vec<usize>, Stopped> {
        let mut needed = Vec::new();
        while !self.is_inconsistent(question, &needed, &[]).await? {
            let (mut too_few, mut enough) = (0, rest.len());
            while enough - too_few > 1 {
                let middle = (too_few + enough) / 2;
                match self
                    .is_inconsistent(question, &needed, &rest[..middle])
                    .await?
                {
                    true => enough = middle,
                    false => too_few = middle,
                }
            }
            rest.truncate(enough);
            needed.push(rest.pop().ok_or(Stopped)?);
        }
        needed.reverse();
        Ok(needed)
    }

    async fn is_inconsistent(
        &mut self,
        question: &Question,
        some: &[usize],
        more: &[usize],
    ) -> Result<bool, Stopped> {
        let facts = Vec::from_iter(some.iter().chain(more).map(|at| question.facts[*at]));
        self.budget.spend(facts.len() as u64).await?;
        match self
            .reasoner
            .realize(&question.terms, &facts, &|_| false)
            .await
            .consistency
        {
            Consistency::Unknown => Err(Stopped),
            known => Ok(known == Consistency::Inconsistent),
        }
    }
}

fn wanted(scope: &Scope, is_query: bool) -> impl Fn(TermId) -> bool {
    move |class| match is_query {
        true => class == QUERY_CLASS,
        false => !scope.private.contains(&class),
    }
}

pub(super) fn is_complete(found: &Realization) -> bool {
    found.consistency == Consistency::Consistent && found.undecided.is_empty()
}

pub(super) fn conclusions(found: &Realization) -> impl Iterator<Item = Fact> {
    let types = found
        .types
        .iter()
        .flat_map(|(it, classes)| classes.iter().map(|class| Fact::Type(*it, *class)));
    let same = found.same.iter().map(|it| Fact::Same(it.0, it.1));
    types
        .chain(same)
        .chain(found.links.iter().map(|it| Fact::Link(it.0, it.1, it.2)))
}
