//! The path as a graph of actions and object flows. It needs no schema.

use ontomill_protocol::Port;

use super::ports::{Scope, action_of, attribute_of, is_instance, renumber};
use crate::path::{self, Line, Operand, Statement};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Activity {
    /// In the order of the control flow.
    pub actions: Vec<Action>,
    /// Those into one pin are in the order of its members, and those into a call in the order of
    /// its arguments.
    pub flows: Vec<Flow>,
    pub notes: Vec<Note>,
    /// The parent's references, if they are known. A new reference must not take their names.
    pub inherited: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub is_call: bool,
    /// Of the entity that it creates or the template that it calls.
    pub name: String,
    pub written: Written,
}

/// An assignment, an argument of a call, or the binding of a reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flow {
    pub from: Value,
    pub to: Port,
    /// Whether an assignment has `->`.
    pub is_link: bool,
    /// The member of a SELECT that a simple value is of.
    pub typed: Option<String>,
    /// How the instances at its ends were named. A spelling that means something else is ignored.
    pub from_spelling: Option<Operand>,
    pub owner_spelling: Option<Operand>,
    pub written: Written,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A reference that the path has not bound counts as inherited.
    Port(Port),
    Constant(String),
    /// It names nothing where it stands.
    Dangling(Operand),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Written {
    /// Its line in the path that it was read from. Only the order matters for writing.
    pub rank: Option<u32>,
    /// The lines of comment just before it.
    pub above: Vec<String>,
    pub beside: Option<String>,
}

/// A line outside the graph: blank, a loose comment, unreadable, or an assignment to nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub rank: u32,
    pub text: String,
}

/// Reads an operand as it is displayed.
pub fn operand(text: &str) -> Option<Operand> {
    match path::parse(&format!("%^it = {text}%")).pop()?.statement {
        Statement::Bind { value, .. } => Some(value),
        _ => None,
    }
}

impl Action {
    pub fn new(is_call: bool, name: String) -> Self {
        Self {
            is_call,
            name,
            written: Written::default(),
        }
    }
}

impl Flow {
    /// Only the schema can tell that an input is an instance, and so needs `is_link`.
    pub fn new(from: Value, to: Port) -> Self {
        Self {
            is_link: from.port().is_some_and(is_instance),
            from,
            to,
            typed: None,
            from_spelling: None,
            owner_spelling: None,
            written: Written::default(),
        }
    }

    pub(super) fn source_action(&self) -> Option<usize> {
        self.from.port().and_then(action_of)
    }
}

impl Value {
    pub fn port(&self) -> Option<&Port> {
        match self {
            Self::Port(port) => Some(port),
            Self::Constant(_) | Self::Dangling(_) => None,
        }
    }
}

impl Activity {
    pub fn of(path: &str) -> Self {
        let (mut activity, mut scope) = (Self::default(), Scope::default());
        let mut comments = Vec::new();
        for line in path::parse(path) {
            if line.statement == Statement::Blank && line.comment.is_some() {
                comments.push(line);
                continue;
            }
            let above = comments.iter().filter_map(|it| it.comment.clone());
            let written = Written {
                rank: Some(line.number),
                above: above.collect(),
                beside: line.comment.clone(),
            };
            if activity.read(&line.statement, written, &mut scope) {
                comments.clear();
            } else {
                activity.note(comments.drain(..).chain([line]));
            }
        }
        activity.note(comments);
        activity
    }

    fn note(&mut self, lines: impl IntoIterator<Item = Line>) {
        self.notes.extend(lines.into_iter().map(|line| Note {
            rank: line.number,
            text: line.to_string(),
        }));
    }

    /// Returns whether the statement is a part of the graph.
    fn read(&mut self, statement: &Statement, written: Written, scope: &mut Scope) -> bool {
        let flow = |value: &Operand, to, written| {
            let from = scope.meaning(value);
            let is_named = from.port().is_some_and(is_instance);
            Flow {
                from_spelling: is_named.then(|| value.clone()),
                written,
                ..Flow::new(from, to)
            }
        };
        let action = self.actions.len();
        let (is_call, name) = match statement {
            Statement::Blank | Statement::Unreadable { .. } => return false,
            Statement::Create(entity) => (false, entity),
            Statement::Call {
                template,
                arguments,
            } => {
                for (name, value) in arguments.iter().cloned() {
                    let to = Port::Pin { action, name };
                    self.flows.push(flow(&value, to, Written::default()));
                }
                (true, template)
            }
            Statement::Bind { name, value } => {
                let flow = flow(value, Port::Reference(name.clone()), written);
                scope.bind(name, &flow.from);
                self.flows.push(flow);
                return true;
            }
            Statement::Assign {
                owner,
                attribute,
                is_link,
                typed,
                value,
            } => {
                let Value::Port(port) = scope.meaning(owner) else {
                    return false;
                };
                self.flows.push(Flow {
                    is_link: *is_link,
                    typed: typed.clone(),
                    owner_spelling: Some(owner.clone()),
                    ..flow(value, attribute_of(port, attribute.clone()), written)
                });
                return true;
            }
        };
        self.actions.push(Action {
            written,
            ..Action::new(is_call, name.clone())
        });
        scope.enter(action, &self.actions[action]);
        true
    }

    /// The call that a flow is an argument of.
    pub(super) fn call_fed_by(&self, flow: &Flow) -> Option<usize> {
        match flow.to {
            Port::Pin { action, .. } if self.actions[action].is_call => Some(action),
            _ => None,
        }
    }

    /// A call with an argument that is not made before it, and the action that makes that.
    pub(super) fn premature_call(&self) -> Option<(usize, usize)> {
        let flows = self.flows.iter();
        let mut pairs = flows.filter_map(|it| self.call_fed_by(it).zip(it.source_action()));
        pairs.find(|(call, source)| call <= source)
    }

    pub(super) fn renumber(&mut self, number: &dyn Fn(usize) -> usize) {
        for flow in &mut self.flows {
            renumber(&mut flow.to, number);
            if let Value::Port(port) = &mut flow.from {
                renumber(port, number);
            }
        }
    }

    /// Puts the actions, given by their present numbers, in an order. Each takes along the lines
    /// up to the next action.
    pub(super) fn reorder(&mut self, order: &[usize]) {
        let mut numbers = vec![0; order.len()];
        (order.iter().enumerate()).for_each(|(new, old)| numbers[*old] = new);
        let slots = self.slots();
        let actions = self.actions.iter_mut().map(|it| &mut it.written);
        let written = actions.chain(self.flows.iter_mut().map(|it| &mut it.written));
        let ranks = written.filter_map(|it| it.rank.as_mut());
        let mut ranks = Vec::from_iter(ranks.chain(self.notes.iter_mut().map(|it| &mut it.rank)));
        ranks.sort_by_key(|it| (slots(**it).checked_sub(1).map(|it| numbers[it]), **it));
        (ranks.into_iter().zip(1..)).for_each(|(rank, new)| *rank = new);
        self.actions = order.iter().map(|it| self.actions[*it].clone()).collect();
        self.renumber(&|it| numbers[it]);
    }

    /// For a rank, how many actions stand before it or at it.
    pub(super) fn slots(&self) -> impl Fn(u32) -> usize + use<> {
        let actions = self.actions.iter().zip(1..);
        let mut ranks = Vec::from_iter(actions.filter_map(|(it, at)| Some((it.written.rank?, at))));
        ranks.sort_unstable();
        move |rank| {
            let before = &ranks[..ranks.partition_point(|it| it.0 <= rank)];
            before.last().map_or(0, |it| it.1)
        }
    }
}
