//! The axioms that join several links: chains, keys and rules.

use ontomill_axioms::{Atom, ClassExpression, ObjectProperty as Role, Rule};
use ontomill_store::TermId;

use super::{Concept, Flow, Guard, Place, Trigger};

impl Flow<'_> {
    /// The rules store the links that a chain gives between named individuals, but not those that
    /// lead through or to others.
    pub(super) fn follow_chain(&mut self, chain: &[Role], implied: Role) {
        if !chain.iter().any(|it| self.is_open(*it)) {
            return;
        }
        self.found.joins.extend(chain.iter().map(|it| it.iri()));
        let is_transitive = chain == [implied, implied];
        for role in self.clauses.roles.above(implied) {
            self.has_grown |= self.generated.insert(role);
            if chain.iter().any(|it| self.to_nominals.contains(it)) {
                self.has_grown |= self.to_nominals.insert(role);
            }
        }
        let is_uncertain = |it: &Role| self.uncertain_links.contains_key(it);
        let forwards = chain.iter().any(is_uncertain);
        let backwards = chain.iter().any(|it| is_uncertain(&it.inverse()));
        if forwards || backwards && !is_transitive {
            self.doubt_link(implied, &Guard::default());
        }
        if backwards || forwards && !is_transitive {
            self.doubt_link(implied.inverse(), &Guard::default());
        }
    }

    pub(super) fn follow_key(
        &mut self,
        class: &ClassExpression,
        links: &[Role],
        values: &[TermId],
    ) {
        (self.found.counts, self.found.compares_values) = (true, true);
        let denial = Concept::of(class, false);
        let roles = || {
            links
                .iter()
                .copied()
                .chain(values.iter().map(|it| Role::Named(*it)))
        };
        if class.named().is_some()
            && self.doubt(&denial).is_none()
            && !roles().any(|it| self.is_open(it))
        {
            return;
        }
        self.found.joins.extend(roles().map(Role::iri));
        self.found.values.extend(values);
        // One of a few values may be that of any other individual.
        let is_unknown = |it: &TermId| self.is_open(Role::Named(*it));
        let may_meet_any = self.clauses.has_small_ranges && values.iter().any(is_unknown);
        self.found.is_global |= may_meet_any;
        self.found.triggers.extend(roles().map(Trigger::Link));
        self.conclude(
            &denial,
            &Place {
                is_uncertain: true,
                ..Place::default()
            },
        );
    }

    /// The rule engine runs a rule on what is entailed, which is enough unless it applies by cases.
    pub(super) fn follow_rule(&mut self, rule: &Rule) {
        self.found.compares_values = true;
        let atoms = || rule.body.iter().chain(&rule.head);
        let is_beyond =
            |atom: &Atom| matches!(atom, Atom::Class(class, _) if class.named().is_none());
        let is_uncertain = |atom: &Atom| match atom {
            Atom::Class(class, _) => self.doubt(&Concept::of(class, false)).is_some(),
            Atom::ObjectProperty(role, ..) => self.uncertain_links.contains_key(&role.inverse()),
            Atom::DifferentIndividuals(..) => true,
            _ => false,
        };
        if atoms().any(|it| matches!(it, Atom::BuiltIn(..)))
            || !atoms().any(is_beyond) && !rule.body.iter().any(is_uncertain)
        {
            return;
        }
        // Its variables need not be linked.
        self.found.is_global = true;
        let place = Place {
            is_uncertain: true,
            ..Place::default()
        };
        for (atoms, holds) in [(&rule.body, false), (&rule.head, true)] {
            for atom in atoms {
                match atom {
                    Atom::Class(class, _) => self.conclude(&Concept::of(class, holds), &place),
                    Atom::ObjectProperty(role, ..) if holds => {
                        self.doubt_link(*role, &Guard::default());
                        self.doubt_link(role.inverse(), &Guard::default());
                    }
                    Atom::ObjectProperty(role, ..) => _ = self.found.looks.insert(*role),
                    Atom::DataProperty(property, ..) => _ = self.found.values.insert(*property),
                    Atom::DifferentIndividuals(..) | Atom::SameIndividual(..) => {
                        self.has_grown |= !std::mem::replace(&mut self.enumerates, true);
                    }
                    _ => {}
                }
            }
        }
        self.found.triggers.insert(Trigger::Everyone);
    }
}
