//! What ports have in common, and which one a name means at a place in the path.

use ontomill_protocol::Port;
use rustc_hash::FxHashMap;

use super::{Action, Value};
use crate::path::Operand;

/// Names match in either case.
pub(super) fn folded(port: &Port) -> Port {
    let mut port = port.clone();
    match &mut port {
        Port::Instance { .. } => {}
        Port::Attribute { owner, name } => {
            **owner = folded(owner);
            name.make_ascii_lowercase();
        }
        Port::Input(name)
        | Port::Inherited(name)
        | Port::Reference(name)
        | Port::Output { name, .. }
        | Port::Pin { name, .. } => name.make_ascii_lowercase(),
    }
    port
}

pub(super) fn same(one: &Port, other: &Port) -> bool {
    action_of(one) == action_of(other) && folded(one) == folded(other)
}

pub(super) fn action_of(port: &Port) -> Option<usize> {
    match port {
        Port::Instance { action } | Port::Output { action, .. } | Port::Pin { action, .. } => {
            Some(*action)
        }
        Port::Attribute { owner, .. } => action_of(owner),
        Port::Input(_) | Port::Inherited(_) | Port::Reference(_) => None,
    }
}

pub(super) fn renumber(port: &mut Port, number: &dyn Fn(usize) -> usize) {
    match port {
        Port::Instance { action } | Port::Output { action, .. } | Port::Pin { action, .. } => {
            *action = number(*action);
        }
        Port::Attribute { owner, .. } => renumber(owner, number),
        Port::Input(_) | Port::Inherited(_) | Port::Reference(_) => {}
    }
}

/// Whether it stands for an instance that the template creates.
pub(super) fn is_instance(port: &Port) -> bool {
    port.is_source() && !matches!(port, Port::Input(_))
}

pub(super) fn attribute_of(owner: Port, name: String) -> Port {
    match owner {
        Port::Instance { action } => Port::Pin { action, name },
        owner => Port::Attribute {
            owner: Box::new(owner),
            name,
        },
    }
}

/// The names in force at one place in a path.
#[derive(Default)]
pub(super) struct Scope {
    /// The last action, by whether it is a call and by its name in lower case.
    latest: FxHashMap<(bool, String), usize>,
    /// `None` for a reference that is bound to no instance.
    references: FxHashMap<String, Option<Port>>,
    /// The first reference to each folded port.
    aliases: FxHashMap<Port, String>,
}

impl Scope {
    pub fn enter(&mut self, position: usize, action: &Action) {
        let key = (action.is_call, action.name.to_ascii_lowercase());
        self.latest.insert(key, position);
    }

    pub fn bind(&mut self, name: &str, value: &Value) {
        let bound = self.references.entry(name.to_ascii_lowercase());
        let bound = bound.or_default();
        if let (None, Some(port)) = (&bound, value.port().filter(|it| is_instance(it))) {
            *bound = Some(port.clone());
            self.aliases.entry(folded(port)).or_insert(name.to_owned());
        }
    }

    pub fn meaning(&self, operand: &Operand) -> Value {
        let latest = |is_call, name: &str| self.latest.get(&(is_call, name.to_ascii_lowercase()));
        let port = match operand {
            Operand::Text(text) => return Value::Constant(text.clone()),
            Operand::Input(name) => Some(Port::Input(name.clone())),
            Operand::Entity(name) => latest(false, name).map(|&action| Port::Instance { action }),
            Operand::Output { template, name } => latest(true, template).map(|&action| {
                let name = name.clone();
                Port::Output { action, name }
            }),
            Operand::Reference(name) => match self.references.get(&name.to_ascii_lowercase()) {
                Some(bound) => bound.clone(),
                None => Some(Port::Inherited(name.clone())),
            },
        };
        port.map_or_else(|| Value::Dangling(operand.clone()), Value::Port)
    }

    /// The spelling it had, if that still means the port. `None` if nothing does.
    pub fn name(&self, port: &Port, had: Option<&Operand>, actions: &[Action]) -> Option<Operand> {
        let means = |it: &Operand| self.meaning(it).port().is_some_and(|it| same(it, port));
        let alias = self.aliases.get(&folded(port)).cloned();
        let alias = alias.map(Operand::Reference);
        had.cloned().filter(means).or_else(|| match port {
            Port::Input(name) => Some(Operand::Input(name.clone())),
            Port::Inherited(name) => Some(Operand::Reference(name.clone())),
            Port::Instance { action } => {
                let bare = Operand::Entity(actions[*action].name.clone());
                Some(bare).filter(means).or(alias)
            }
            Port::Output { action, name } => {
                let (template, name) = (actions[*action].name.clone(), name.clone());
                alias.or(Some(Operand::Output { template, name }).filter(means))
            }
            Port::Pin { .. } | Port::Attribute { .. } | Port::Reference(_) => None,
        })
    }
}
