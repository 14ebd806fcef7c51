//! The closed-world checks: all that a schema demands without evaluating an expression.

mod combination;
mod identity;
mod inverse;
mod plan;
mod references;
mod select;
mod unchecked;
mod values;
mod words;

use ontomill_express::AttributeId;

use self::identity::Keys;
use self::inverse::Inverses;
use self::plan::{Plan, SlotPlan};
use self::references::Dangling;
use self::values::Values;
use crate::binding::Layout;
use crate::fault::{Faults, code, counted, some_of};
use crate::{Fault, Instance, Parameter, Population, Record, Report, Value};

/// How many instances of each shape are tried, to tell editions of a schema apart.
const SAMPLE_OF_A_SHAPE: usize = 200;

/// Every fault of a file, its syntax included, and what could not be checked.
pub fn check(population: Population) -> Report {
    check_watched(population, &mut |_| ())
}

/// Before each instance, tells how many have been checked.
pub fn check_watched(population: Population, reached: &mut dyn FnMut(usize)) -> Report {
    let plans = plan::for_shapes(population);
    let mut checker = Checker::new(population, &plans, population.exchange.index.faults.clone());
    for (done, instance) in population.exchange.instances().enumerate() {
        reached(done);
        checker.instance(instance);
    }
    let mut unchecked = unchecked::of_schema(population);
    checker
        .inverses
        .finish(&plans, &mut checker.faults, &mut unchecked);
    checker.dangling.finish(&mut unchecked);
    if checker.values.constants > 0 || !population.exchange.index.external.is_empty() {
        let sentence = "The types of constants, and of what is in other files.";
        unchecked.push(("external-values", sentence.to_owned()));
    }
    checker.faults.into_report(unchecked)
}

/// How badly a schema fits: the entity names that it lacks, and the faults in a sample.
pub(crate) fn misfit(population: Population) -> (usize, usize) {
    let plans = plan::for_shapes(population);
    let mut checker = Checker::new(population, &plans, Faults::default());
    let mut tried = vec![0; plans.len()];
    for instance in population.exchange.instances() {
        let tried = &mut tried[population.shape_index(instance)];
        *tried += 1;
        if *tried <= SAMPLE_OF_A_SHAPE {
            checker.instance(instance);
        }
    }
    (
        population
            .shapes()
            .iter()
            .map(|shape| shape.unknown.len())
            .sum(),
        checker.faults.total(),
    )
}

/// A fault that is not yet placed on an instance.
#[derive(Clone)]
struct Problem {
    code: &'static str,
    is_warning: bool,
    /// It continues a sentence that begins with the instance or the attribute.
    words: String,
}

impl Problem {
    fn error(code: &'static str, words: String) -> Self {
        Self {
            code,
            is_warning: false,
            words,
        }
    }

    fn warning(code: &'static str, words: String) -> Self {
        Self {
            code,
            is_warning: true,
            words,
        }
    }

    fn on(
        self,
        population: Population,
        instance: Instance,
        attribute: Option<AttributeId>,
    ) -> Fault {
        let subject = words::instance(population, instance);
        let message = match attribute {
            Some(attribute) => format!(
                "In {subject}, {} {}",
                population.model[attribute].name, self.words
            ),
            None => format!("{subject} {}", self.words),
        };
        let fault = Fault::new(self.code, Some(instance.id()), instance.line(), message);
        Fault {
            is_warning: self.is_warning,
            attribute,
            ..fault
        }
    }
}

struct Checker<'a> {
    population: Population<'a>,
    plans: &'a [Plan<'a>],
    values: Values<'a>,
    inverses: Inverses<'a>,
    dangling: Dangling<'a>,
    keys: Keys<'a>,
    faults: Faults,
}

impl<'a> Checker<'a> {
    fn new(population: Population<'a>, plans: &'a [Plan<'a>], faults: Faults) -> Self {
        Self {
            population,
            plans,
            values: Values::new(population),
            inverses: Inverses::new(population),
            dangling: Dangling::new(population.exchange),
            keys: Keys::new(population),
            faults,
        }
    }

    fn report(&mut self, problem: Problem, instance: Instance, attribute: Option<AttributeId>) {
        self.faults
            .push(problem.on(self.population, instance, attribute));
    }

    fn instance(&mut self, instance: Instance<'a>) {
        let shape = self.population.shape(instance);
        let plan = &self.plans[self.population.shape_index(instance)];
        if let Some(problem) = &plan.problem {
            self.report(problem.clone(), instance, None);
        }
        if shape.is_open || plan.problem.is_some() {
            self.inverses.excuse_targets_of(instance.span());
        }
        let records = instance.records();
        // The values that are free of faults, for the UNIQUE rules.
        let mut sound = Vec::new();
        for ((record, layout), slots) in records.iter().zip(&shape.records).zip(&plan.records) {
            match layout {
                Some(layout) if layout.slots.len() == record.parameters.len() => {
                    for (slot, parameter) in slots.iter().zip(&record.parameters) {
                        if self.attribute(instance, slot, parameter, shape.is_open)
                            && !plan.uniques.is_empty()
                        {
                            sound.push((slot.slot.attribute, &parameter.value));
                        }
                    }
                }
                _ => self.unplaced(instance, record, layout.as_ref()),
            }
        }
        if let Some((problem, attribute)) = self.keys.repeated(instance, &plan.uniques, &sound) {
            self.report(problem, instance, attribute);
        }
    }

    /// A record whose parameters cannot be matched with attributes. To guess would blame them all.
    fn unplaced(&mut self, instance: Instance, record: &Record, layout: Option<&Layout>) {
        if let Some(layout) = layout {
            let model = self.population.model;
            let given = counted(record.parameters.len(), "parameter");
            let entity = model[layout.entity].name.to_uppercase();
            let names: Vec<&str> = layout
                .slots
                .iter()
                .map(|slot| &*model[slot.attribute].name)
                .collect();
            let wanted = match names.len() {
                0 => "none".to_owned(),
                count => format!("{count}: {}", names.join(", ")),
            };
            let words = format!(
                "has {given}, but {entity} takes {wanted}. Correct it, or check the schema's edition."
            );
            self.report(Problem::error(code::PARAMETER_COUNT, words), instance, None);
            if instance.names().len() == 1 {
                self.inverses.excuse_targets_of(instance.span());
            }
            layout
                .slots
                .iter()
                .for_each(|slot| self.inverses.excuse_attribute(slot.attribute));
        }
        let mut missing = Vec::new();
        for parameter in &record.parameters {
            self.dangling.collect(&parameter.value, &mut missing);
        }
        if let Some(problem) = self.dangling.problem(missing) {
            self.report(problem, instance, None);
        }
    }

    /// Reports at most one fault of the value, and one of its references. True if there is no error.
    fn attribute(
        &mut self,
        instance: Instance,
        plan: &SlotPlan<'a>,
        parameter: &Parameter,
        is_open: bool,
    ) -> bool {
        let (slot, value) = (plan.slot, &parameter.value);
        let problem = match value {
            // A subtype that we do not know may derive it.
            Value::Derived if slot.is_derived || is_open || self.population.is_partial() => None,
            Value::Derived => Some(Problem::error(
                code::DERIVED_ATTRIBUTE,
                "is *, but the schema does not derive it. Give its value.".to_owned(),
            )),
            _ if slot.is_derived => Some(Problem::warning(
                code::DERIVED_ATTRIBUTE,
                format!(
                    "is {}, but the schema derives it. Write * in its place.",
                    self.values.describe(value)
                ),
            )),
            Value::Unset if slot.is_optional => None,
            Value::Unset => Some(Problem::error(
                code::MISSING_VALUE,
                format!(
                    "is not given ($), but it is mandatory. Give {}.",
                    words::domain(self.population.model, plan.domains[0])
                ),
            )),
            _ => self.values.problem(value, plan),
        };
        let mut missing = Vec::new();
        self.dangling.collect(value, &mut missing);
        let is_sound =
            missing.is_empty() && problem.as_ref().is_none_or(|problem| problem.is_warning);
        if let Some(problem) = problem {
            self.report(problem, instance, Some(slot.attribute));
        }
        if let Some(problem) = self.dangling.problem(missing) {
            self.report(problem, instance, Some(slot.attribute));
        }
        self.inverses.count(instance, &plan.inverses, value);
        if !is_sound {
            self.inverses.excuse_attribute(slot.attribute);
        }
        is_sound
    }
}

/// Entity names as files write them.
fn in_capitals<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    some_of(names.into_iter().map(|name| name.to_uppercase()))
}
