//! Uniqueness rules and subtype constraints.

use ontomill_express::MAX_NESTING;
use rustc_hash::FxHashMap;

use super::Printer;
use crate::read::classifiers::{Classes, LEFT_OUT, NOT_READ};
use crate::read::domains::Typed;
use crate::read::members::Member;
use crate::read::names::identifier;
use crate::read::tree::{Node, Reading};

/// The generalization sets of each supertype, with their subtypes.
pub(super) type Sets<'a> = FxHashMap<usize, Vec<(Node<'a>, Vec<usize>)>>;

impl<'a> Classes<'a> {
    pub(super) fn generalization_sets(&mut self) -> Reading<Sets<'a>> {
        let mut sets: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for set in std::mem::take(&mut self.sets) {
            let (mut generals, mut subtypes) = (Vec::new(), Vec::new());
            for generalization in set.links("generalization")? {
                generals.push(match self.typed(generalization, "general")? {
                    Typed::Declared(general) => Some(general),
                    _ => None,
                });
                subtypes.push(self.entity(generalization.parent()));
            }
            generals.dedup();
            match (&generals[..], subtypes.into_iter().collect()) {
                ([Some(general)], Some(subtypes)) => {
                    sets.entry(*general).or_default().push((set, subtypes))
                }
                _ => self.notes.add(LEFT_OUT, set.label()),
            }
        }
        Ok(sets)
    }
}

impl<'a> Printer<'_, 'a> {
    /// An entity's uniqueness rules, and what its subtype constraints say.
    pub(super) fn rules(
        &mut self,
        position: usize,
        members: &[Member<'a>],
    ) -> Reading<(Vec<String>, Vec<String>)> {
        let (mut uniques, mut constraints) = (Vec::new(), Vec::new());
        let keys = Vec::from_iter(
            members
                .iter()
                .map(|it| it.property)
                .filter(|it| it.is("isID")),
        );
        uniques.extend(self.unique(position, &keys));
        for rule in self.classes.all[position].node.all("ownedRule") {
            let specification = rule.child("specification").unwrap_or(rule);
            let (list, text) = match specification.text("symbol") {
                "UNIQUE" => {
                    let label = rule
                        .get("name")
                        .map(|it| identifier(it) + " : ")
                        .unwrap_or_default();
                    let attributes = self.unique(position, &rule.links("constrainedElement")?);
                    (&mut uniques, attributes.map(|it| label + &it))
                }
                _ => (&mut constraints, self.subtypes(specification, 0)?),
            };
            match text {
                Some(text) => list.push(text),
                None => self
                    .classes
                    .notes
                    .add(NOT_READ, format!("Constraint {}", rule.label())),
            }
        }
        for (set, subtypes) in self.sets.get(&position).into_iter().flatten() {
            for (key, word) in [("isDisjoint", "ONEOF"), ("isCovering", "TOTAL_OVER")] {
                constraints.extend(
                    set.is(key)
                        .then(|| format!("{word} {}", self.list(subtypes, false))),
                );
            }
        }
        Ok((uniques, constraints))
    }

    fn unique(&self, entity: usize, properties: &[Node]) -> Option<String> {
        let names = properties.iter().map(|property| {
            let &(owner, at) = self.places.get(&property.at)?;
            let (group, name) = (
                &self.classes.all[owner].name,
                &self.classes.all[owner].members[at].name,
            );
            Some(if owner == entity {
                name.clone()
            } else {
                format!("SELF\\{group}.{name}")
            })
        });
        Some(names.collect::<Option<Vec<_>>>()?.join(", ")).filter(|it| !it.is_empty())
    }

    /// `None` for an expression that is not about subtypes.
    fn subtypes(&mut self, expression: Node<'a>, depth: usize) -> Reading<Option<String>> {
        if expression.child("operand").is_none() {
            let entity = if depth > 0 {
                self.classes.target(expression)?
            } else {
                None
            };
            return Ok(entity.map(|it| self.name(it)));
        }
        let (word, separator) = match expression.text("symbol") {
            _ if depth > MAX_NESTING / 2 => return Ok(None),
            "TOTAL_OVER" if depth == 0 => ("TOTAL_OVER ", ", "),
            "ONEOF" => ("ONEOF ", ", "),
            "AND" => ("", " AND "),
            "ANDOR" => ("", " ANDOR "),
            _ => return Ok(None),
        };
        let operands = expression
            .all("operand")
            .map(|it| self.subtypes(it, depth + 1));
        let operands = operands.collect::<Reading<Option<Vec<_>>>>()?;
        Ok(operands.map(|it| format!("{word}({})", it.join(separator))))
    }
}
