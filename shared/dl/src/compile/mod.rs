//! From axioms to a [`Program`].

mod absorb;
mod concept;
mod expressions;
mod properties;
mod ranges;
mod rules;

use ontomill_axioms::{Axiom, ClassExpression, DataRange, EntityKind};
use ontomill_store::TermId;
use rustc_hash::FxHashMap;

use self::absorb::Absorber;
use self::concept::{Concept, Form};
use self::ranges::Ranges;
pub(crate) use self::ranges::value_of;
use crate::clauses::{Atom, Meaning};
use crate::program::{Assertion, Program};
use crate::roles::{Role, RoleAxioms};
use crate::saturation::Saturation;
use crate::{Shortfall, ShortfallReason, Terms, Usage, visit_terms};

/// The anonymous individual through which `owl:topObjectProperty` leads.
pub(crate) const HUB: TermId = TermId::spare(2_000_000_000);

/// More disjoint classes than this are numbered, since their pairs would be too many.
const MAX_PAIRWISE: usize = 64;

pub(crate) fn compile(terms: &Terms, axioms: &[&Axiom]) -> (Program, Vec<Shortfall>) {
    let mut compiler = Compiler {
        terms,
        axiom: 0,
        program: Program::default(),
        shortfalls: Vec::new(),
        absorber: Absorber::default(),
        role_axioms: RoleAxioms::default(),
        ranges: Ranges::new(terms),
        unknown_ranges: FxHashMap::default(),
        inclusions: Vec::new(),
        definitions: Vec::new(),
        general: Vec::new(),
        types: Vec::new(),
        keys: Vec::new(),
        rules: Vec::new(),
        simple_uses: Vec::new(),
    };
    for axiom in axioms {
        if let Axiom::DatatypeDefinition(datatype, range) = axiom {
            compiler.ranges.define(*datatype, range);
        }
    }
    for (position, axiom) in axioms.iter().enumerate() {
        compiler.axiom = position;
        compiler.read(axiom);
    }
    compiler.finish()
}

/// Axioms are first read as concepts, since how one is absorbed depends on all the others.
struct Compiler<'a> {
    terms: &'a Terms,
    /// The position of the axiom being read.
    axiom: usize,
    program: Program,
    shortfalls: Vec<Shortfall>,
    absorber: Absorber,
    role_axioms: RoleAxioms,
    ranges: Ranges<'a>,
    unknown_ranges: FxHashMap<DataRange, Atom>,
    inclusions: Vec<(Concept, Concept)>,
    /// Classes, each with what it is equivalent to.
    definitions: Vec<(Concept, Concept)>,
    /// What holds for everything.
    general: Vec<Concept>,
    types: Vec<(TermId, Concept)>,
    keys: Vec<(Concept, Vec<Role>)>,
    rules: Vec<rules::Draft>,
    /// Axioms, each with a property that OWL 2 DL requires to be simple there.
    simple_uses: Vec<(usize, TermId)>,
}

impl Compiler<'_> {
    fn read(&mut self, axiom: &Axiom) {
        self.declare(axiom);
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let inclusion = (self.concept(sub), self.concept(sup));
                self.inclusions.push(inclusion);
            }
            Axiom::EquivalentClasses(classes) => {
                let concepts = self.concepts(classes);
                let named = classes
                    .iter()
                    .position(|it| it.named().is_some())
                    .unwrap_or(0);
                for (_, other) in concepts.iter().enumerate().filter(|(it, _)| *it != named) {
                    self.definitions.push((concepts[named], *other));
                }
            }
            Axiom::DisjointClasses(classes) => self.separate(classes),
            Axiom::DisjointUnion(class, classes) => {
                let parts = self.concepts(classes);
                let definition = (self.class(*class), self.absorber.concepts.or(parts));
                self.definitions.push(definition);
                self.separate(classes);
            }
            Axiom::HasKey(class, objects, data) => {
                let mut roles: Vec<_> = objects.iter().map(|it| self.role(*it)).collect();
                roles.extend(data.iter().map(|it| self.data_role(*it)));
                let class = self.concept(class);
                self.keys.push((class, roles));
            }
            Axiom::DatatypeDefinition(datatype, range) => self.check_definition(*datatype, range),
            Axiom::Rule(rule) => self.read_rule(rule),
            _ => {
                self.read_property_axiom(axiom);
                self.read_assertion(axiom);
            }
        }
    }

    /// Makes its classes and individuals known, even if it says nothing of them.
    fn declare(&mut self, axiom: &Axiom) {
        let is_assertion = matches!(axiom, Axiom::ClassAssertion(..) | Axiom::Rule(_));
        if let Axiom::Declaration(entity) = axiom
            && entity.kind == EntityKind::Class
        {
            self.class(entity.iri);
        }
        visit_terms(axiom, &mut |usage, term| {
            if matches!(usage, Usage::Individual | Usage::Nominal) {
                self.program
                    .assertions
                    .push(Assertion::Type(term, Atom::THING));
                self.program.has_nominals |= usage == Usage::Nominal && !is_assertion;
            }
        });
    }

    fn read_assertion(&mut self, axiom: &Axiom) {
        let (individual, concept) = match axiom {
            Axiom::SameIndividual(all) => {
                let pairs = all.windows(2).map(|pair| Assertion::Same(pair[0], pair[1]));
                return self.program.assertions.extend(pairs);
            }
            Axiom::DifferentIndividuals(all) => {
                return self
                    .program
                    .assertions
                    .push(Assertion::Different(all.clone()));
            }
            Axiom::ObjectPropertyAssertion(property, subject, object) => {
                let link = Assertion::Link(*subject, self.role(*property), *object);
                return self.program.assertions.push(link);
            }
            Axiom::ClassAssertion(class, individual) => (individual, self.concept(class)),
            Axiom::NegativeObjectPropertyAssertion(property, subject, object) => {
                (subject, !self.has_value(*property, *object))
            }
            Axiom::DataPropertyAssertion(property, subject, value) => {
                (subject, self.has_literal(*property, *value))
            }
            Axiom::NegativeDataPropertyAssertion(property, subject, value) => {
                (subject, !self.has_literal(*property, *value))
            }
            _ => return,
        };
        self.types.push((*individual, concept));
    }

    fn separate(&mut self, classes: &[ClassExpression]) {
        let concepts = self.concepts(classes);
        if concepts.len() <= MAX_PAIRWISE {
            for (position, one) in concepts.iter().enumerate() {
                self.inclusions
                    .extend(concepts[..position].iter().map(|other| (*one, !*other)));
            }
            return;
        }
        // Any two numbers differ in some binary digit.
        for digit in 0..=concepts.len().ilog2() {
            let sides = [(); 2].map(|()| {
                let side = self.absorber.clauses.auxiliary();
                self.absorber.concepts.atom(side)
            });
            self.inclusions.push((sides[0], !sides[1]));
            let numbered = concepts.iter().enumerate();
            self.inclusions
                .extend(numbered.map(|(number, it)| (*it, sides[number >> digit & 1])));
        }
    }

    /// A second definition, or one of a built-in datatype, contradicts the first or says nothing.
    fn check_definition(&mut self, datatype: TermId, range: &DataRange) {
        let (named, defined) = (
            self.values(&DataRange::Datatype(datatype)),
            self.values(range),
        );
        if let (Some(named), Some(defined)) = (named, defined) {
            let sets = &mut self.absorber.clauses.values;
            if !(sets.is_subset(named, defined) && sets.is_subset(defined, named)) {
                self.fall_short(ShortfallReason::BadDefinition(datatype));
            }
        }
    }

    fn fall_short(&mut self, reason: ShortfallReason) {
        self.shortfalls.push(Shortfall {
            axiom: self.axiom,
            reason,
        });
    }

    fn finish(mut self) -> (Program, Vec<Shortfall>) {
        self.close_roles();
        self.absorb_classes();
        for (individual, concept) in std::mem::take(&mut self.types) {
            let atom = self.absorber.name(concept);
            self.program
                .assertions
                .push(Assertion::Type(individual, atom));
        }
        self.absorb_keys_and_rules();
        self.program.clauses = self.absorber.finish();
        self.program.foresight = Saturation::for_labels();
        if self.program.clauses.find(Meaning::Nominal(HUB)).is_some() {
            self.program
                .assertions
                .push(Assertion::Type(HUB, Atom::THING));
        }
        self.shortfalls.sort_unstable();
        self.shortfalls.dedup_by_key(|it| it.axiom);
        (self.program, self.shortfalls)
    }

    fn absorb_classes(&mut self) {
        let mut statements = FxHashMap::<Concept, u32>::default();
        let disjoint = self.inclusions.iter().map(|(_, sup)| !*sup);
        let subjects = self
            .inclusions
            .iter()
            .chain(&self.definitions)
            .map(|(class, _)| *class);
        for class in subjects.chain(disjoint) {
            *statements.entry(class).or_default() += 1;
        }
        let mut sole = Vec::new();
        for &(class, definition) in &self.definitions {
            match self.absorber.concepts.form(class) {
                Form::Atom(atom) if statements[&class] == 1 && self.is_class(class, atom) => {
                    sole.push((atom, definition))
                }
                _ => self
                    .inclusions
                    .extend([(class, definition), (definition, class)]),
            }
        }
        self.absorber.define(&sole);
        for (sub, sup) in std::mem::take(&mut self.inclusions) {
            match self.absorber.concepts.form(sub) {
                Form::Atom(atom) if !sub.is_negated() && !self.absorber.is_unfolded(atom) => {
                    self.absorber.require(atom, sup)
                }
                _ => self.general.push(self.absorber.concepts.or([!sub, sup])),
            }
        }
        for concept in std::mem::take(&mut self.general) {
            self.absorber.require(Atom::THING, concept);
        }
    }

    fn is_class(&self, concept: Concept, atom: Atom) -> bool {
        !concept.is_negated() && matches!(self.absorber.clauses[atom].meaning, Meaning::Class(_))
    }
}
