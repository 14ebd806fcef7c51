//! The select templates that are offered as questions. Each runs once in a revision, with its
//! argument left open, so that choosing another part or function only picks rows.

use std::collections::hash_map::Entry;

use ontomill_protocol::{AnswerCell, Candidates, Named, QuestionAnswer, SavedQuestion, Window};
use ontomill_sparql::{Argument, arguments, prefixes, query, query_text};
use ontomill_store::TermId;
use ontomill_store::vocab::{mp, spin};
use ontomill_validate::counted_name;
use oxrdf::Term;

use crate::artifacts::{ARTIFACT, Cpm, QUESTION_ORDER};
use crate::failure::{Outcome, bad_query, not_there, refusal};
use crate::values::{self, page, sort_key};
use crate::view::{Memo, View, tabulate};

const ROWS_ON_A_PART: Window = Window {
    offset: 0,
    limit: 10,
};

pub(super) struct Answers {
    sparql: String,
    columns: Vec<String>,
    /// Sorted by their words.
    rows: Vec<Vec<Cell>>,
}

struct Cell {
    term: Option<TermId>,
    words: String,
}

impl View<'_> {
    pub(super) fn saved_questions(self) -> Vec<SavedQuestion> {
        let question = |template| SavedQuestion {
            template: self.words.named(template),
            argument: self.question_argument(template).map(|argument| {
                let among = self.argument_candidates(&argument);
                (argument.name, among)
            }),
        };
        self.question_templates()
            .into_iter()
            .map(question)
            .collect()
    }

    pub fn question_answer(
        self,
        question: &str,
        argument: Option<&str>,
        window: Window,
        memo: &mut Memo,
    ) -> Outcome<QuestionAnswer> {
        let template = values::entity(self.store, question)?;
        if !self.question_templates().contains(&template) {
            return Err(not_there("That question"));
        }
        let argument = argument.map(|id| values::entity(self.store, id));
        self.answer_for(template, argument.transpose()?, window, memo)
    }

    /// A question that fails is left out here, and says why where it is asked.
    pub(super) fn answers_about(
        self,
        part: TermId,
        memo: &mut Memo,
    ) -> Vec<(Named, QuestionAnswer)> {
        let answer = |template| {
            let argument = self.question_argument(template)?;
            (self.argument_candidates(&argument) == Candidates::Parts).then_some(())?;
            let mut question = self.words.named(template);
            if let Some(wording) = self.spin_value(template, "labelTemplate") {
                let (place, name) = (format!("{{?{}}}", argument.name), self.words.label(part));
                question.label = self.store.terms.text(wording).replace(&place, &name);
            }
            let answer = self
                .answer_for(template, Some(part), ROWS_ON_A_PART, memo)
                .ok()?;
            (answer.rows.total > 0).then_some((question, answer))
        };
        self.question_templates()
            .into_iter()
            .filter_map(answer)
            .collect()
    }

    fn question_templates(self) -> Vec<TermId> {
        let (graph, terms) = (self.store.asserted(), &self.store.terms);
        let order = Cpm(self.store).term(QUESTION_ORDER).into_iter();
        let mut marks = Vec::from_iter(order.flat_map(|it| graph.with_predicate(it)));
        marks.sort_by_cached_key(|it| (sort_key(terms.text(it.object)), terms.text(it.subject)));
        marks.into_iter().map(|it| it.subject).collect()
    }

    fn spin_value(self, template: TermId, name: &str) -> Option<TermId> {
        let property = self.store.terms.find_iri(&[spin::NAMESPACE, name].concat());
        self.store.asserted().object(template, property?)
    }

    fn question_argument(self, template: TermId) -> Option<Argument> {
        arguments(self.store, template).into_iter().next()
    }

    fn argument_candidates(self, argument: &Argument) -> Candidates {
        let artifact = Cpm(self.store).term(ARTIFACT);
        match argument.value_type {
            Some(class) if class != mp::PART && Some(class) != artifact => {
                Candidates::InstancesOf(self.store.terms.key(class))
            }
            _ => Candidates::Parts,
        }
    }

    fn answer_for(
        self,
        template: TermId,
        value: Option<TermId>,
        window: Window,
        memo: &mut Memo,
    ) -> Outcome<QuestionAnswer> {
        let answers = match memo.artifacts.answers.entry(template) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(self.all_answers(template)?),
        };
        let (mut columns, mut sparql) = (answers.columns.clone(), answers.sparql.clone());
        let mut rows = Vec::from_iter(&answers.rows);
        let value = value.map(|it| counted_name(self.store, it));
        let mut given = None;
        if let Some((Argument { name, .. }, value)) = self.question_argument(template).zip(value) {
            let at = columns.iter().position(|it| *it == name).ok_or_else(|| {
                refusal(
                    format!("The question does not select its argument ?{name}."),
                    "Add that to its SELECT.",
                )
            })?;
            rows.retain(|row| row[at].term == Some(value));
            columns.remove(at);
            given = Some(at);
            if self.store.terms.is_iri(value) {
                sparql += &format!("\nVALUES ?{name} {{ {} }}", self.store.terms.term(value));
            }
        }
        let cell = |(_, cell): (usize, &Cell)| match cell.term {
            Some(term) if Cpm(self.store).is_part(term) => AnswerCell::Part(self.words.named(term)),
            _ => AnswerCell::Text(cell.words.clone()),
        };
        let rows = page(&rows, window, None, |row| {
            let shown = row.iter().enumerate().filter(|it| Some(it.0) != given);
            shown.map(cell).collect()
        });
        Ok(QuestionAnswer {
            argument: value.map(|it| self.words.named(it)),
            columns,
            rows,
            sparql,
        })
    }

    fn all_answers(self, template: TermId) -> Outcome<Answers> {
        let store = self.store;
        let unreadable = |why: String| refusal(why, "Correct the template's spin:body.");
        let body = self.spin_value(template, "body");
        let body = body.ok_or_else(|| unreadable("The question has no query.".to_owned()))?;
        let sparql = query_text(store, body).map_err(unreadable)?;
        let answer = query(
            store.entailed(),
            &sparql,
            &prefixes(store, store.home_of(body)),
        );
        let (columns, rows) = tabulate(answer.map_err(bad_query)?);
        let cell = |found: Option<Term>| {
            let term = found.as_ref().and_then(|it| store.terms.find(it));
            let words = match (term, found) {
                (Some(term), _) => self.words.label(term),
                (_, Some(Term::Literal(computed))) => computed.value().to_owned(),
                (_, other) => other.map_or_else(String::new, |it| it.to_string()),
            };
            Cell { term, words }
        };
        let rows = rows
            .into_iter()
            .map(|row| Vec::from_iter(row.into_iter().map(cell)));
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_cached_key(|row| Vec::from_iter(row.iter().map(|it| sort_key(&it.words))));
        Ok(Answers {
            sparql,
            columns,
            rows,
        })
    }
}
