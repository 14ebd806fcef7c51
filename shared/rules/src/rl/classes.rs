//! The standard's tables 6 and 7: class expressions and class axioms, applied to individuals.

use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{Message, TermId, Triple, message};

use super::{Compiler, X, Y, Z, fault, is_a, members};
use crate::datalog::{Atom, Guard, Variable, atom};

impl Compiler<'_> {
    pub(super) fn class_axioms(&mut self) {
        self.operators();
        self.disjointness();
        self.value_restrictions();
        self.cardinalities();
    }

    fn operators(&mut self) {
        // cls-int1
        for (class, operands) in self.lists(owl::INTERSECTION_OF) {
            let needed = operands
                .into_iter()
                .filter(|operand| *operand != owl::THING);
            let body: Vec<Atom> = needed.map(|operand| is_a(X, operand)).collect();
            if !body.is_empty() {
                self.rule(
                    is_a(X, class),
                    body,
                    vec![],
                    message!["it meets every part of ", class],
                );
            }
        }
        // cls-oo
        for (class, listed) in self.lists(owl::ONE_OF) {
            let individuals = listed
                .into_iter()
                .filter(|it| !self.axioms.store.terms.is_literal(*it));
            self.output
                .facts
                .extend(individuals.map(|it| Triple::new(it, rdf::TYPE, class)));
        }
    }

    fn disjointness(&mut self) {
        let terms = &self.axioms.store.terms;
        // cls-nothing2
        let meaning = fault(
            message!["It belongs to a class that can have no members"],
            None,
            None,
        );
        self.clash(owl::NOTHING, vec![is_a(X, owl::NOTHING)], vec![], meaning);
        // cax-dw, cls-com. A pair that is stated both ways is one axiom.
        let mut pairs = [owl::DISJOINT_WITH, owl::COMPLEMENT_OF]
            .map(|it| self.axioms.pairs(it))
            .concat();
        for (left, right) in &mut pairs {
            if (terms.is_blank(*left), terms.text(*left))
                > (terms.is_blank(*right), terms.text(*right))
            {
                std::mem::swap(left, right);
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        for (left, right) in pairs {
            let meaning = fault(
                message!["It cannot be both ", left, " and ", right],
                None,
                None,
            );
            self.clash(left, vec![is_a(X, left), is_a(X, right)], vec![], meaning);
        }
        // cax-adc, with a rule for each member rather than for each pair
        for (_, classes) in [
            self.groups(owl::ALL_DISJOINT_CLASSES),
            self.lists(owl::DISJOINT_UNION_OF),
        ]
        .concat()
        {
            let places = members(&classes);
            for (place, &class) in classes.iter().enumerate() {
                let guard = Guard::LaterMember(Y, places.clone(), place);
                let meaning = fault(
                    message!["It cannot be both ", class, " and "],
                    None,
                    Some(Y),
                );
                self.clash(
                    class,
                    vec![is_a(X, class), is_a(X, Y)],
                    vec![guard],
                    meaning,
                );
            }
        }
    }

    /// The conditions under which a value belongs to a class or a datatype.
    fn membership(&self, value: Variable, range: TermId) -> (Vec<Atom>, Vec<Guard>) {
        match range {
            owl::THING | rdfs::LITERAL => (vec![], vec![]),
            _ if self.axioms.is_datatype(range) => (vec![], vec![Guard::InDatatype(value, range)]),
            _ => (vec![is_a(value, range)], vec![]),
        }
    }

    /// Makes `Y` a member of a class, or demands that it be in a datatype (dt-not-type).
    pub(super) fn value_must_be(
        &mut self,
        source: TermId,
        property: TermId,
        range: TermId,
        body: Vec<Atom>,
        reason: Message,
    ) {
        if self.axioms.is_datatype(range) {
            let message = message![property, " takes values of type ", range, ", but has "];
            let guards = vec![Guard::OutsideDatatype(Y, range)];
            self.clash(
                source,
                body,
                guards,
                fault(message, Some(property), Some(Y)),
            );
        } else {
            self.rule(is_a(Y, range), body, vec![], reason);
        }
    }

    fn open_restrictions(&self, kind: TermId) -> Vec<(TermId, TermId, TermId)> {
        let mut restrictions = self.axioms.restrictions(kind);
        restrictions.retain(|it| !self.closed.contains(&it.0));
        restrictions
    }

    fn counted_range(&self, restriction: TermId) -> Option<TermId> {
        let range = |predicate| self.axioms.value(restriction, predicate);
        range(owl::ON_CLASS).or(range(owl::ON_DATA_RANGE))
    }

    fn demand(&mut self, restriction: TermId, link: Atom) {
        if !self.closed.contains(&restriction) {
            let reason = message![restriction, " demands this value"];
            self.rule(link, vec![is_a(X, restriction)], vec![], reason);
        }
    }

    fn value_restrictions(&mut self) {
        let axioms = self.axioms;
        // cls-svf1, cls-svf2. A minimum of 1 says the same.
        let minima = [owl::MIN_CARDINALITY, owl::MIN_QUALIFIED_CARDINALITY]
            .map(|it| axioms.restrictions(it));
        let mut existential = axioms.restrictions(owl::SOME_VALUES_FROM);
        for (restriction, property, least) in minima.concat() {
            if axioms.number(least) == Some(1) {
                let range = self.counted_range(restriction).unwrap_or(owl::THING);
                existential.push((restriction, property, range));
            }
        }
        for (restriction, property, range) in existential {
            let (mut body, guards) = self.membership(Y, range);
            body.insert(0, axioms.link(X, property, Y));
            self.rule(
                is_a(X, restriction),
                body,
                guards,
                message!["one of its ", property, " values is a ", range],
            );
        }
        // cls-avf
        for (restriction, property, range) in self.open_restrictions(owl::ALL_VALUES_FROM) {
            let body = vec![is_a(X, restriction), axioms.link(X, property, Y)];
            let reason = message!["the restriction ", restriction, " covers every value"];
            self.value_must_be(restriction, property, range, body, reason);
        }
        // cls-hv1, cls-hv2
        for (restriction, property, value) in axioms.restrictions(owl::HAS_VALUE) {
            let link = axioms.link(X, property, value);
            self.demand(restriction, link);
            let (body, guards) = if axioms.store.terms.is_literal(value) {
                (axioms.link(X, property, Y), vec![Guard::Equal(Y, value)])
            } else {
                (link, vec![])
            };
            self.rule(
                is_a(X, restriction),
                vec![body],
                guards,
                message!["its ", property, " is ", value],
            );
        }
        for (restriction, property, _) in axioms.restrictions(owl::HAS_SELF) {
            let link = axioms.link(X, property, X);
            self.demand(restriction, link);
            self.rule(
                is_a(X, restriction),
                vec![link],
                vec![],
                message!["it is its own ", property],
            );
        }
    }

    /// cls-maxc1, cls-maxc2, cls-maxqc1 to cls-maxqc4. An exact cardinality is a maximum too.
    fn cardinalities(&mut self) {
        let axioms = self.axioms;
        let kinds = [
            owl::MAX_CARDINALITY,
            owl::CARDINALITY,
            owl::MAX_QUALIFIED_CARDINALITY,
            owl::QUALIFIED_CARDINALITY,
        ];
        for (restriction, property, most) in kinds.map(|kind| self.open_restrictions(kind)).concat()
        {
            let range = self.counted_range(restriction);
            let (mut body, mut guards) = (vec![is_a(X, restriction)], Vec::new());
            let values: &[Variable] = match axioms.number(most) {
                Some(0) => &[Y],
                Some(1) => &[Y, Z],
                _ => continue,
            };
            for &value in values {
                let (atoms, conditions) = self.membership(value, range.unwrap_or(owl::THING));
                body.push(axioms.link(X, property, value));
                body.extend(atoms);
                guards.extend(conditions);
            }
            if values.len() == 2 {
                self.at_most_one(restriction, property, body, guards);
            } else {
                let message = message!["It must be ", restriction, ", but has "];
                self.clash(
                    restriction,
                    body,
                    guards,
                    fault(message, Some(property), Some(Y)),
                );
            }
        }
    }

    /// The values `Y` and `Z` are one: equal individuals, or literals of one value (dt-diff). Two
    /// that are stated to differ are a fault of `X`; to merge them would spoil all who have either.
    pub(super) fn at_most_one(
        &mut self,
        source: TermId,
        property: TermId,
        body: Vec<Atom>,
        guards: Vec<Guard>,
    ) {
        let with = |guard: Guard| guards.iter().cloned().chain([guard]).collect();
        let too_many = || {
            let message = message![
                property,
                " may have one value at most, but has others besides "
            ];
            fault(message, Some(property), Some(Y))
        };
        if !self.axioms.is_a(property, owl::DATATYPE_PROPERTY) {
            let reason = message![property, " has one value at most"];
            let groups = self.different.clone();
            let mut merging: Vec<Guard> = with(Guard::Mergeable(Y, Z));
            merging.push(Guard::Compatible(Y, Z, groups.clone()));
            self.rule(atom(Y, owl::SAME_AS, Z), body.clone(), merging, reason);
            let differing = [&body[..], &[atom(Y, owl::DIFFERENT_FROM, Z)]].concat();
            self.clash(
                source,
                differing,
                with(Guard::Apart(Y, Z, None)),
                too_many(),
            );
            if !groups.is_empty() {
                let guards = with(Guard::Apart(Y, Z, Some(groups)));
                self.clash(source, body.clone(), guards, too_many());
            }
        }
        if !self.axioms.is_a(property, owl::OBJECT_PROPERTY) {
            self.clash(source, body, with(Guard::Unequal(Y, Z)), too_many());
        }
    }
}
