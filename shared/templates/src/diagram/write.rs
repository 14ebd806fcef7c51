//! From the graph to a path: an order for the statements, and a name for each end of a flow.
//!
//! A bare entity means the last one created, and `$template.name` the last call. So a statement
//! that cannot stay where it was goes to the first place where both its ends exist.

use std::borrow::Cow;

use ontomill_protocol::{Failure, Port};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ports::{Scope, action_of, folded, is_instance, same};
use super::{Activity, Flow, Value, Written, check_name, refusal};
use crate::path::{Line, Operand, Statement};

/// Statements that would share a place come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Action(usize),
    Binding(usize),
    Assignment(usize),
    Note(usize),
}

/// Flows by their positions, each with an end that has no name where the flow stands.
type Nameless = Vec<(usize, Port)>;

impl Activity {
    /// Fails if no path has this graph.
    pub fn path(&self) -> Result<String, Failure> {
        self.check()?;
        let mut activity = Cow::Borrowed(self);
        if self.premature_call().is_some() {
            activity.to_mut().reorder(&self.order_for_calls()?);
        }
        // The mildest first. The last one leaves nothing without a name.
        let mut remedies = [Self::advance, Self::bind_earlier, Self::bind].into_iter();
        loop {
            let (text, nameless) = activity.attempt();
            match remedies.next().filter(|_| !nameless.is_empty()) {
                Some(remedy) => remedy(activity.to_mut(), nameless),
                None => return Ok(text),
            }
        }
    }

    /// A graph may come from a file.
    fn check(&self) -> Result<(), Failure> {
        self.actions
            .iter()
            .try_for_each(|it| check_name(&it.name))?;
        for flow in &self.flows {
            if flow.to.is_source() || flow.from.port().is_some_and(|it| !it.is_source()) {
                return Err(refusal(
                    "A flow goes from an input or an instance to a pin or a reference.",
                    "Connect it that way.",
                ));
            } else if matches!(&flow.from, Value::Constant(text) if text.contains(['\n', '\r'])) {
                return Err(refusal(
                    "A constant has a line break.",
                    "Write it on one line.",
                ));
            }
            let mut ports = flow.from.port().into_iter().chain([&flow.to]);
            ports.try_for_each(|it| self.check_port(it))?;
            flow.typed.as_deref().map_or(Ok(()), check_name)?;
        }
        Ok(())
    }

    pub(super) fn check_port(&self, port: &Port) -> Result<(), Failure> {
        let is_call = |action: &usize| self.actions.get(*action).map(|it| it.is_call);
        let (exists, name) = match port {
            Port::Input(name) | Port::Inherited(name) | Port::Reference(name) => (true, Some(name)),
            Port::Instance { action } => (is_call(action) == Some(false), None),
            Port::Output { action, name } => (is_call(action) == Some(true), Some(name)),
            Port::Pin { action, name } => (is_call(action).is_some(), Some(name)),
            Port::Attribute { owner, name } => {
                self.check_port(owner)?;
                let is_reference = matches!(**owner, Port::Output { .. } | Port::Inherited(_));
                (is_reference, Some(name))
            }
        };
        if !exists {
            return Err(refusal("A flow ends at no action.", "Connect it again."));
        }
        name.map_or(Ok(()), |it| check_name(it))
    }

    /// The present order, but with what a call needs pulled before it.
    fn order_for_calls(&self) -> Result<Vec<usize>, Failure> {
        let count = self.actions.len();
        let mut needs = vec![Vec::new(); count];
        for flow in self.flows.iter().rev() {
            if let Some(call) = self.call_fed_by(flow) {
                needs[call].extend(flow.source_action());
            }
        }
        let (mut order, mut waiting) = (Vec::new(), Vec::from_iter((0..count).rev()));
        let (mut is_begun, mut is_done) = (vec![false; count], vec![false; count]);
        while let Some(&next) = waiting.last() {
            is_begun[next] = true;
            match needs[next].pop() {
                Some(needed) if is_begun[needed] && !is_done[needed] => {
                    let name = &self.actions[needed].name;
                    return Err(refusal(
                        format!("The call of {name} would need its own result."),
                        "Give it another value.",
                    ));
                }
                Some(needed) => waiting.push(needed),
                None => {
                    waiting.pop();
                    if !std::mem::replace(&mut is_done[next], true) {
                        order.push(next);
                    }
                }
            }
        }
        Ok(order)
    }

    fn advance(&mut self, nameless: Nameless) {
        for (flow, _) in nameless {
            self.flows[flow].written.rank = None;
        }
    }

    fn bind_earlier(&mut self, nameless: Nameless) {
        let ports = FxHashSet::from_iter(nameless.iter().map(|it| folded(&it.1)));
        for flow in &mut self.flows {
            let is_wanted = (flow.from.port()).is_some_and(|it| ports.contains(&folded(it)));
            if is_wanted && matches!(flow.to, Port::Reference(_)) {
                flow.written.rank = None;
            }
        }
    }

    fn bind(&mut self, nameless: Nameless) {
        let mut taken = FxHashSet::from_iter(self.inherited.iter().cloned());
        for flow in &self.flows {
            let owner = self.owner_of(flow);
            for port in [flow.from.port(), owner.as_ref(), Some(&flow.to)] {
                if let Some(Port::Reference(name) | Port::Inherited(name)) = port {
                    taken.insert(name.clone());
                }
            }
        }
        let mut taken = FxHashSet::from_iter(taken.into_iter().map(|it| it.to_ascii_lowercase()));
        let mut bound = Vec::new();
        for (_, port) in nameless {
            let stem = match &port {
                _ if bound.iter().any(|it| same(it, &port)) => continue,
                Port::Output { name, .. } => name,
                Port::Instance { action } => &self.actions[*action].name,
                _ => continue,
            };
            let mut names = (1..).map(|it| format!("{}_{it}", stem.to_ascii_lowercase()));
            let name = names.find(|it| taken.insert(it.clone()));
            let to = Port::Reference(name.unwrap_or_default());
            self.flows.push(Flow::new(Value::Port(port.clone()), to));
            bound.push(port);
        }
    }

    /// The instance that a flow assigns to.
    fn owner_of(&self, flow: &Flow) -> Option<Port> {
        match &flow.to {
            Port::Pin { action, .. } if !self.actions[*action].is_call => {
                Some(Port::Instance { action: *action })
            }
            Port::Attribute { owner, .. } => Some((**owner).clone()),
            _ => None,
        }
    }

    /// A place is the number of actions up to it, and then a rank.
    fn items(&self) -> Vec<Item> {
        let slots = self.slots();
        let actions = (0..self.actions.len()).map(|at| ((at + 1, 0), Item::Action(at)));
        let notes = self.notes.iter().enumerate();
        let notes = notes.map(|(at, it)| ((slots(it.rank), it.rank), Item::Note(at)));
        let mut items = Vec::from_iter(actions.chain(notes));
        let earliest =
            |it: &Flow| (it.source_action().max(action_of(&it.to))).map_or(0, |it| it + 1);
        let kept = |flow: &Flow| {
            let place = flow.written.rank.map(|rank| (slots(rank), rank));
            place.filter(|it| it.0 >= earliest(flow))
        };
        let mut last_ranks = vec![0; self.actions.len() + 1];
        for (slot, rank) in self.flows.iter().filter_map(kept) {
            last_ranks[slot] = rank.max(last_ranks[slot]);
        }
        let mut previous = FxHashMap::default();
        for (at, flow) in self.flows.iter().enumerate() {
            let slot = earliest(flow);
            let (rank, item) = match flow.to {
                _ if self.call_fed_by(flow).is_some() => continue,
                Port::Reference(_) => (0, Item::Binding(at)),
                _ => (last_ranks[slot], Item::Assignment(at)),
            };
            // The members of a list stay in their order.
            let place: &mut (usize, u32) = previous.entry(folded(&flow.to)).or_default();
            *place = kept(flow).unwrap_or((slot, rank)).max(*place);
            items.push((*place, item));
        }
        items.sort_unstable();
        items.into_iter().map(|it| it.1).collect()
    }

    fn attempt(&self) -> (String, Nameless) {
        let mut arguments = vec![Vec::new(); self.actions.len()];
        for (at, flow) in self.flows.iter().enumerate() {
            if let (Some(call), Port::Pin { name, .. }) = (self.call_fed_by(flow), &flow.to) {
                arguments[call].push((name, at));
            }
        }
        let mut writer = Writer {
            activity: self,
            scope: Scope::default(),
            text: String::new(),
            nameless: Vec::new(),
        };
        for item in self.items() {
            match item {
                Item::Action(at) => writer.action(at, &arguments[at]),
                Item::Binding(at) | Item::Assignment(at) => writer.flow(at),
                Item::Note(at) => writer.text.extend([&self.notes[at].text, "\n"]),
            }
        }
        (writer.text, writer.nameless)
    }
}

struct Writer<'a> {
    activity: &'a Activity,
    scope: Scope,
    text: String,
    nameless: Nameless,
}

impl Writer<'_> {
    fn action(&mut self, at: usize, arguments: &[(&String, usize)]) {
        let action = &self.activity.actions[at];
        let arguments = arguments.iter().map(|it| (it.0.clone(), self.value(it.1)));
        let statement = match action.is_call {
            true => Statement::Call {
                template: action.name.clone(),
                arguments: arguments.collect(),
            },
            false => Statement::Create(action.name.clone()),
        };
        self.line(statement, &action.written);
        self.scope.enter(at, action);
    }

    fn flow(&mut self, at: usize) {
        let (flow, value) = (&self.activity.flows[at], self.value(at));
        let statement = match (&flow.to, self.activity.owner_of(flow)) {
            (Port::Pin { name, .. } | Port::Attribute { name, .. }, Some(owner)) => {
                Statement::Assign {
                    owner: self.name(at, &owner, flow.owner_spelling.as_ref()),
                    attribute: name.clone(),
                    is_link: flow.is_link,
                    typed: flow.typed.clone(),
                    value,
                }
            }
            (Port::Reference(name), _) => {
                self.scope.bind(name, &flow.from);
                let name = name.clone();
                Statement::Bind { name, value }
            }
            _ => return,
        };
        self.line(statement, &flow.written);
    }

    fn value(&mut self, at: usize) -> Operand {
        let flow = &self.activity.flows[at];
        match &flow.from {
            Value::Constant(text) => Operand::Text(text.clone()),
            Value::Dangling(operand) => operand.clone(),
            Value::Port(port) => {
                let spelling = flow.from_spelling.as_ref().filter(|_| is_instance(port));
                self.name(at, port, spelling)
            }
        }
    }

    fn name(&mut self, flow: usize, port: &Port, spelling: Option<&Operand>) -> Operand {
        let name = self.scope.name(port, spelling, &self.activity.actions);
        name.unwrap_or_else(|| {
            self.nameless.push((flow, port.clone()));
            Operand::Text(String::new())
        })
    }

    fn line(&mut self, statement: Statement, written: &Written) {
        let above = written.above.iter().flat_map(|it| it.split(['\n', '\r']));
        let above = above.map(|it| (Statement::Blank, Some(it.trim().to_owned())));
        let beside = written.beside.as_ref();
        let beside = beside.map(|it| it.replace(['\n', '\r'], " "));
        for (statement, comment) in above.chain([(statement, beside)]) {
            let line = Line {
                number: 0,
                statement,
                comment,
            };
            self.text.push_str(&format!("{line}\n"));
        }
    }
}
