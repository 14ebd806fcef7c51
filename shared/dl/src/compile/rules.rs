//! Reads SWRL rules as DL-safe ones, and prepares keys.

use ontomill_axioms::{self as axioms, Argument, DataRange};
use ontomill_store::TermId;

use super::Compiler;
use super::concept::Concept;
use crate::ShortfallReason;
use crate::clauses::Atom;
use crate::program::{Key, Rule, RuleAtom};

/// Matching recurses once for each atom of a body.
const MAX_ATOMS: usize = 200;

/// A rule whose classes are not yet absorbed.
#[derive(Default)]
pub(super) struct Draft {
    /// A constant is a variable that must be that individual.
    variables: Vec<Argument>,
    body: Vec<Part>,
    head: Vec<Part>,
}

enum Part {
    Class(usize, Concept),
    Other(RuleAtom),
}

impl Draft {
    fn variable(&mut self, argument: Argument) -> usize {
        let known = self.variables.iter().position(|it| *it == argument);
        known.unwrap_or_else(|| {
            self.variables.push(argument);
            self.variables.len() - 1
        })
    }
}

impl Compiler<'_> {
    pub(super) fn read_rule(&mut self, rule: &axioms::Rule) {
        match self.draft(rule) {
            Some(draft) => self.rules.push(draft),
            None => self.fall_short(ShortfallReason::RuleOnValues),
        }
    }

    fn draft(&mut self, rule: &axioms::Rule) -> Option<Draft> {
        if rule.body.len() + rule.head.len() > MAX_ATOMS {
            return None;
        }
        let mut draft = Draft::default();
        for atom in &rule.body {
            let part = match atom {
                axioms::Atom::DataRange(_, value) => {
                    tested_range(rule, *value)?;
                    continue;
                }
                axioms::Atom::DataProperty(property, subject, value @ Argument::Variable(_)) => {
                    let has_value = self.data_at_least(1, *property, &tested_range(rule, *value)?);
                    Part::Class(draft.variable(*subject), has_value)
                }
                _ => self.part(atom, &mut draft)?,
            };
            draft.body.push(part);
        }
        let bound = draft.variables.len();
        for atom in &rule.head {
            let part = self.part(atom, &mut draft)?;
            draft.head.push(part);
        }
        for (variable, argument) in draft.variables.iter().enumerate() {
            match argument {
                Argument::Constant(individual) => draft
                    .body
                    .push(Part::Class(variable, self.nominal(*individual))),
                Argument::Variable(_) if variable >= bound => return None,
                Argument::Variable(_) => {}
            }
        }
        Some(draft)
    }

    fn part(&mut self, atom: &axioms::Atom, draft: &mut Draft) -> Option<Part> {
        use axioms::Atom::*;
        let mut variable = |argument: &Argument| draft.variable(*argument);
        Some(match atom {
            Class(class, subject) => Part::Class(variable(subject), self.concept(class)),
            DataProperty(property, subject, Argument::Constant(value)) => {
                Part::Class(variable(subject), self.has_literal(*property, *value))
            }
            ObjectProperty(property, subject, object) => Part::Other(RuleAtom::Link(
                variable(subject),
                self.role(*property),
                variable(object),
            )),
            SameIndividual(one, other) => {
                Part::Other(RuleAtom::Same(variable(one), variable(other)))
            }
            DifferentIndividuals(one, other) => {
                Part::Other(RuleAtom::Different(variable(one), variable(other)))
            }
            DataProperty(..) | DataRange(..) | BuiltIn(..) => return None,
        })
    }

    pub(super) fn absorb_keys_and_rules(&mut self) {
        for (class, roles) in std::mem::take(&mut self.keys) {
            let class = self.absorber.recognizer(Atom::NAMED, class);
            self.program.keys.push(Key { class, roles });
        }
        for draft in std::mem::take(&mut self.rules) {
            let body = draft.body.into_iter().map(|part| match part {
                Part::Class(variable, class) => {
                    RuleAtom::Type(variable, self.absorber.recognizer(Atom::NAMED, class))
                }
                Part::Other(atom) => atom,
            });
            let body = in_join_order(body.collect(), draft.variables.len());
            let head = draft.head.into_iter().map(|part| match part {
                Part::Class(variable, class) => RuleAtom::Type(variable, self.absorber.name(class)),
                Part::Other(atom) => atom,
            });
            self.program.rules.push(Rule {
                variables: draft.variables.len(),
                body,
                head: head.collect(),
            });
        }
    }
}

/// The range that a data value must be in, if one atom of the body gives it and it has no other use.
fn tested_range(rule: &axioms::Rule, value: Argument) -> Option<DataRange> {
    let mut ranges = Vec::new();
    let mut sources = Vec::<TermId>::new();
    for atom in &rule.body {
        match atom {
            axioms::Atom::DataRange(range, it) if *it == value => ranges.push(range.clone()),
            axioms::Atom::DataProperty(property, _, it) if *it == value => sources.push(*property),
            _ => {}
        }
    }
    let is_variable = matches!(value, Argument::Variable(_));
    (is_variable && sources.len() == 1).then_some(DataRange::IntersectionOf(ranges))
}

/// Tests come first, then links from what is bound, then whatever starts a new part of the match.
fn in_join_order(mut atoms: Vec<RuleAtom>, variables: usize) -> Vec<RuleAtom> {
    let ends = |atom: RuleAtom| match atom {
        RuleAtom::Type(it, _) => [it, it],
        RuleAtom::Link(one, _, other)
        | RuleAtom::Same(one, other)
        | RuleAtom::Different(one, other) => [one, other],
    };
    let mut is_bound = vec![false; variables];
    let mut ordered = Vec::new();
    loop {
        let rank = |atom: RuleAtom| match (atom, ends(atom).map(|it| is_bound[it])) {
            (_, [true, true]) => 0,
            (RuleAtom::Link(..), [true, _] | [_, true]) => 1,
            (RuleAtom::Link(..), _) => 2,
            (RuleAtom::Type(..), _) => 3,
            _ => 4,
        };
        let Some(next) = (0..atoms.len()).min_by_key(|it| rank(atoms[*it])) else {
            return ordered;
        };
        let atom = atoms.remove(next);
        for variable in ends(atom) {
            let was_bound = std::mem::replace(&mut is_bound[variable], true);
            if !was_bound && matches!(atom, RuleAtom::Same(..) | RuleAtom::Different(..)) {
                ordered.push(RuleAtom::Type(variable, Atom::NAMED));
            }
        }
        ordered.push(atom);
    }
}
