//! Checks templates and writes out their calls. A fault never hides the others.

mod calls;
mod family;
mod inputs;
mod statements;
mod whole;

use std::rc::Rc;

use ontomill_express::Model;
use ontomill_protocol::{FaultPlace, Severity, Template, TemplateFault};
use rustc_hash::FxHashMap;

use crate::path::{self, Line, Statement};
use crate::{Origin, Pattern, Schema};

/// In one object. Calls can double the number at each level.
pub const MAX_INSTANCES: usize = 1_000;
pub const MAX_ASSIGNMENTS: usize = 20_000;

/// Whether the class with a name, a label or an IRI is the class with the second IRI, or below it.
pub type IsUnder<'a> = &'a dyn Fn(&str, &str) -> bool;

#[derive(Debug)]
pub struct Compiled {
    /// `None` if the schema is not open. With errors, it has what could be understood.
    pub pattern: Option<Pattern>,
    /// Those of the path are in the order of their lines.
    pub faults: Vec<TemplateFault>,
}

impl Compiled {
    pub fn errors(&self) -> impl Iterator<Item = &TemplateFault> {
        let faults = self.faults.iter();
        faults.filter(|it| it.severity == Severity::Error)
    }

    /// The pattern, unless the template has errors.
    pub fn sound(&self) -> Option<&Pattern> {
        self.pattern.as_ref().filter(|_| self.errors().count() == 0)
    }
}

/// Templates are known by their positions in the list that it is given.
pub struct Compiler<'a> {
    pub model: &'a Model,
    pub templates: &'a [Template],
    is_under: IsUnder<'a>,
    paths: Vec<Vec<Line>>,
    by_name: FxHashMap<String, Vec<usize>>,
    /// The parent of each, and what it calls.
    needs: Vec<Vec<usize>>,
    compiled: Vec<Option<Rc<Compiled>>>,
}

impl<'a> Compiler<'a> {
    pub fn new(model: &'a Model, templates: &'a [Template], is_under: IsUnder<'a>) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for (position, template) in templates.iter().enumerate() {
            let name = template.name.to_ascii_lowercase();
            by_name.entry(name).or_default().push(position);
        }
        let mut compiler = Self {
            model,
            templates,
            is_under,
            paths: templates.iter().map(|it| path::parse(&it.path)).collect(),
            by_name,
            needs: Vec::new(),
            compiled: vec![None; templates.len()],
        };
        compiler.needs = (0..templates.len())
            .map(|it| compiler.needs_of(it))
            .collect();
        compiler
    }

    fn needs_of(&self, template: usize) -> Vec<usize> {
        let lines = self.paths[template].iter();
        let called = lines.filter_map(|line| match &line.statement {
            Statement::Call { template: name, .. } => self.find(name, template),
            _ => None,
        });
        let mut needs = Vec::from_iter(called.chain(self.parent(template)));
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    /// The template that another means by a name: one on its own schema, or else on a schema that
    /// its own builds on.
    pub fn find(&self, name: &str, user: usize) -> Option<usize> {
        let namesakes = self
            .by_name
            .get(&name.to_ascii_lowercase())?
            .iter()
            .copied();
        let schema_of = |it: &usize| self.templates[*it].schema.as_str();
        let own = (namesakes.clone()).find(|it| schema_of(it) == schema_of(&user));
        own.or_else(|| {
            let schema = Schema::named(self.model, schema_of(&user))?;
            namesakes.clone().find(|it| schema.builds_on(schema_of(it)))
        })
    }

    /// Parents may form a cycle.
    pub fn parent(&self, template: usize) -> Option<usize> {
        let name = self.templates[template].family.as_ref()?.parent.as_ref()?;
        self.find(name, template)
    }

    /// The templates that it calls or varies itself.
    pub fn needs(&self, template: usize) -> &[usize] {
        &self.needs[template]
    }

    /// Whether it is the other, or calls or varies it at any depth.
    pub fn reaches(&self, template: usize, other: usize) -> bool {
        let (mut waiting, mut is_seen) = (vec![template], vec![false; self.needs.len()]);
        while let Some(next) = waiting.pop() {
            if next == other {
                return true;
            } else if !std::mem::replace(&mut is_seen[next], true) {
                waiting.extend(&self.needs[next]);
            }
        }
        false
    }

    /// What it needs is compiled first, from a list, so a long chain of calls takes no stack.
    pub fn compile(&mut self, template: usize) -> Rc<Compiled> {
        let mut waiting = vec![template];
        loop {
            if let Some(compiled) = &self.compiled[template] {
                return compiled.clone();
            }
            let next = waiting[waiting.len() - 1];
            let is_due = |it: &&usize| self.compiled[**it].is_none() && !self.reaches(**it, next);
            match self.needs[next].iter().find(is_due) {
                Some(needed) => waiting.push(*needed),
                None => {
                    self.compiled[next] = Some(Rc::new(self.build(next)));
                    waiting.pop();
                }
            }
        }
    }

    fn build(&self, position: usize) -> Compiled {
        let template = &self.templates[position];
        let Some(schema) = Schema::named(self.model, &template.schema) else {
            let name = &template.schema;
            let faults = vec![TemplateFault {
                severity: Severity::Error,
                message: format!("The schema {name} is not open. Open its EXPRESS file."),
                place: FaultPlace::Template,
            }];
            let pattern = None;
            return Compiled { pattern, faults };
        };
        let mut builder = Builder {
            compiler: self,
            position,
            template,
            pattern: Pattern {
                schema: schema.id,
                parameters: Vec::new(),
                nodes: Vec::new(),
                references: Vec::new(),
                calls: Vec::new(),
                root: None,
            },
            schema,
            faults: Vec::new(),
            line: 0,
            latest: FxHashMap::default(),
            latest_calls: FxHashMap::default(),
            spoilt_references: Vec::new(),
            attempted: Vec::new(),
            used_inputs: Vec::new(),
        };
        builder.inherit();
        builder.declare_inputs();
        builder.specialize();
        for line in &self.paths[position] {
            builder.line = line.number;
            if let Err(Some(fault)) = builder.statement(&line.statement) {
                builder.faults.push(fault);
            }
        }
        builder.check_whole();
        builder.faults.sort_by_key(|it| match it.place {
            FaultPlace::Line { line, .. } => line,
            _ => 0,
        });
        Compiled {
            pattern: Some(builder.pattern),
            faults: builder.faults,
        }
    }
}

/// The fault is `None` if it only follows from one that is already known.
type Checked<T = ()> = Result<T, Option<TemplateFault>>;

struct Builder<'a> {
    compiler: &'a Compiler<'a>,
    position: usize,
    template: &'a Template,
    schema: Schema<'a>,
    pattern: Pattern,
    faults: Vec<TemplateFault>,
    line: u32,
    /// By names in lower case: the last node of each entity, and the first node and the template of
    /// each last call. `None` stands for one that was at fault.
    latest: FxHashMap<String, Option<usize>>,
    latest_calls: FxHashMap<String, Option<(usize, Rc<Compiled>)>>,
    spoilt_references: Vec<String>,
    /// The attributes of nodes whose assignments were at fault, so that they are not called unbound.
    attempted: Vec<(usize, ontomill_express::AttributeId)>,
    used_inputs: Vec<usize>,
}

impl Builder<'_> {
    fn report(&mut self, severity: Severity, place: FaultPlace, message: String) {
        self.faults.push(TemplateFault {
            severity,
            message,
            place,
        });
    }

    fn error(&mut self, place: FaultPlace, message: String) {
        self.report(Severity::Error, place, message);
    }

    /// An error on the current line.
    fn refuse<T>(&self, pin: Option<&str>, message: String) -> Checked<T> {
        let (line, pin) = (self.line, pin.map(str::to_ascii_lowercase));
        Err(Some(TemplateFault {
            severity: Severity::Error,
            message,
            place: FaultPlace::Line { line, pin },
        }))
    }

    fn origin(&self, call: Option<usize>) -> Origin {
        Origin {
            is_inherited: false,
            line: self.line,
            call,
        }
    }
}
