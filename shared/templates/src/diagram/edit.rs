//! Edits of the diagram. Each changes the graph, from which the path is written again.
//!
//! A flow of the wrong type is made all the same, and the compiler marks it.

use ontomill_express::Domain;
use ontomill_protocol::{DiagramEdit, Failure, Port, Template};

use super::ports::{action_of, is_instance, same};
use super::types::{Inlet, Types};
use super::{Action, Activity, Flow, Value, check_name, refusal, with_spacing_of};
use crate::Compiler;
use crate::path::{self, Operand};

type Done = Result<(), Failure>;

pub fn edit(
    compiler: &mut Compiler,
    position: usize,
    edit: DiagramEdit,
) -> Result<Template, Failure> {
    let template = compiler.templates[position].clone();
    let mut activity = Activity::of(&template.path);
    let types = Types::new(compiler, position, &activity);
    activity.inherited = Vec::from_iter(types.outlets.iter().filter_map(|it| match &it.port {
        Port::Inherited(name) => Some(name.clone()),
        _ => None,
    }));
    let mut editor = Editor {
        types,
        template,
        activity,
    };
    editor.apply(edit)?;
    let path = with_spacing_of(&editor.template.path, &editor.activity.path()?);
    Ok(Template {
        path,
        ..editor.template
    })
}

fn rename(name: &mut String, from: &str, to: &str) {
    if name.eq_ignore_ascii_case(from) {
        to.clone_into(name);
    }
}

fn gone(what: String) -> Failure {
    refusal(format!("There is no {what}."), "Choose one in the diagram.")
}

struct Editor<'a> {
    types: Types<'a>,
    template: Template,
    activity: Activity,
}

impl Editor<'_> {
    fn apply(&mut self, edit: DiagramEdit) -> Done {
        match edit {
            DiagramEdit::AddCreation { mut entity } => {
                if let Some(first) = entity.get_mut(..1) {
                    first.make_ascii_uppercase();
                }
                self.activity.actions.push(Action::new(false, entity));
            }
            DiagramEdit::AddCall { template } => {
                self.activity.actions.push(Action::new(true, template))
            }
            DiagramEdit::RemoveAction { action } => self.remove_action(action)?,
            DiagramEdit::MoveAction { action, to } => self.move_action(action, to)?,
            DiagramEdit::SetComment { action, text } => {
                let written = &mut self.action(action)?.written;
                written.above = text.trim().lines().map(str::to_owned).collect();
            }
            DiagramEdit::Connect { from, to } => self.connect(from, &to)?,
            DiagramEdit::Disconnect { from, to } => self.disconnect(&from, &to)?,
            DiagramEdit::SetConstants { pin, texts } => self.set_constants(&pin, texts)?,
            DiagramEdit::AddInput { name, pin } => {
                self.check_new_input(&name)?;
                let inlet = self.pin(&pin)?;
                let (input, domain) = self.types.input_for(&inlet, name.clone());
                self.template.inputs.push(input);
                self.feed(Port::Input(name), &inlet, &domain);
            }
            DiagramEdit::RenameInput { from, to } => self.rename_input(&from, &to)?,
            DiagramEdit::RemoveInput { name } => {
                let position = self.own_input(&name)?;
                self.template.inputs.remove(position);
                let port = Port::Input(name);
                self.activity.flows.retain(|it| !comes_from(it, &port));
            }
            DiagramEdit::AddReference { name, from } => {
                self.check_new_reference(&name)?;
                self.connect(from, &Port::Reference(name))?;
            }
            DiagramEdit::RenameReference { from, to } => self.rename_reference(&from, &to)?,
            DiagramEdit::RemoveReference { name } => self.remove_reference(&name)?,
        }
        Ok(())
    }

    fn action(&mut self, action: usize) -> Result<&mut Action, Failure> {
        let found = self.activity.actions.get_mut(action);
        found.ok_or_else(|| gone(format!("action {}", action.saturating_add(1))))
    }

    fn remove_action(&mut self, action: usize) -> Done {
        self.action(action)?;
        let activity = &mut self.activity;
        let ends = |it: &Flow| [it.source_action(), action_of(&it.to)];
        (activity.flows).retain(|it| !ends(it).contains(&Some(action)));
        activity.actions.remove(action);
        activity.renumber(&|it| it - usize::from(it > action));
        Ok(())
    }

    fn move_action(&mut self, action: usize, to: usize) -> Done {
        self.action(action.max(to))?;
        let mut order = Vec::from_iter(0..self.activity.actions.len());
        order.remove(action);
        order.insert(to, action);
        self.activity.reorder(&order);
        let Some((call, source)) = self.activity.premature_call() else {
            return Ok(());
        };
        let [call, source] = [call, source].map(|it| &self.activity.actions[it].name);
        Err(refusal(
            format!("{source} must come before the call of {call}, which takes an input from it."),
            "Move the other one first, or remove that flow.",
        ))
    }

    fn pin(&self, port: &Port) -> Result<Inlet, Failure> {
        self.activity.check_port(port)?;
        match port {
            Port::Pin { .. } | Port::Attribute { .. } => Ok(self.types.inlet(port)),
            _ => Err(refusal(
                "Only an attribute or an input of a call takes a value.",
                "Choose such a pin.",
            )),
        }
    }

    fn connect(&mut self, from: Port, to: &Port) -> Done {
        let outlet = self.types.outlet(&from);
        let domain = outlet.map_or(Domain::Unknown, |it| it.domain.clone());
        let inlet = match (&from, to) {
            (Port::Input(name), _) if outlet.is_none() => {
                return Err(gone(format!("input {name}")));
            }
            (_, Port::Reference(_)) if is_instance(&from) => Inlet::unknown(to.clone()),
            (_, Port::Reference(_)) => {
                return Err(refusal(
                    "A reference stands for an instance that the template creates.",
                    "Connect a creation, or an output of a call.",
                ));
            }
            _ => self.pin(to)?,
        };
        self.activity.check_port(&from)?;
        self.feed(from, &inlet, &domain);
        Ok(())
    }

    fn feed(&mut self, from: Port, inlet: &Inlet, given: &Domain) {
        let mut present = self.activity.flows.iter();
        if present.any(|it| same(&it.to, &inlet.port) && comes_from(it, &from)) {
            return;
        }
        self.replace(inlet, &|_| !inlet.is_many, vec![Value::Port(from)], given);
    }

    fn set_constants(&mut self, pin: &Port, texts: Vec<String>) -> Done {
        let inlet = self.pin(pin)?;
        let takes_all = !inlet.is_many && !texts.is_empty();
        let is_replaced = |it: &Value| takes_all || matches!(it, Value::Constant(_));
        let values = texts.into_iter().map(Value::Constant).collect();
        self.replace(&inlet, &is_replaced, values, &Domain::Unknown);
        Ok(())
    }

    /// New values take over the lines of old ones, with their comments.
    fn replace(
        &mut self,
        inlet: &Inlet,
        is_replaced: &dyn Fn(&Value) -> bool,
        values: Vec<Value>,
        given: &Domain,
    ) {
        let (mut values, types) = (values.into_iter(), &self.types);
        self.activity.flows.retain_mut(|flow| {
            if !same(&flow.to, &inlet.port) || !is_replaced(&flow.from) {
                return true;
            }
            let Some(value) = values.next() else {
                return false;
            };
            if value != flow.from {
                flow.from = value;
                types.complete(flow, inlet, given);
            }
            true
        });
        self.activity.flows.extend(values.map(|value| {
            let mut flow = Flow::new(value, inlet.port.clone());
            types.complete(&mut flow, inlet, given);
            flow
        }));
    }

    fn disconnect(&mut self, from: &Port, to: &Port) -> Done {
        let is_meant = |it: &Flow| comes_from(it, from) && same(&it.to, to);
        let position = self.activity.flows.iter().rposition(is_meant);
        let position = position.ok_or_else(|| gone("such flow".to_owned()))?;
        if let Port::Reference(name) = to {
            return self.remove_reference(name);
        }
        self.activity.flows.remove(position);
        Ok(())
    }

    fn own_input(&self, name: &str) -> Result<usize, Failure> {
        let mut inputs = self.template.inputs.iter();
        let position = inputs.position(|it| it.name.eq_ignore_ascii_case(name));
        position.ok_or_else(|| match self.types.parameter(name) {
            Some(_) => refusal(format!("{name} is the parent's input."), "Change it there."),
            None => gone(format!("input {name}")),
        })
    }

    fn check_new_input(&self, name: &str) -> Done {
        check_name(name)?;
        if self.types.outlet(&Port::Input(name.to_owned())).is_some() {
            let message = format!("There is already an input {name}.");
            return Err(refusal(message, "Choose another name."));
        }
        Ok(())
    }

    fn rename_input(&mut self, from: &str, to: &str) -> Done {
        let position = self.own_input(from)?;
        if !from.eq_ignore_ascii_case(to) {
            self.check_new_input(to)?;
        }
        to.clone_into(&mut self.template.inputs[position].name);
        let family = self.template.family.iter_mut();
        for specialization in family.flat_map(|it| &mut it.specializations) {
            rename(&mut specialization.input, from, to);
        }
        for flow in &mut self.activity.flows {
            if let Value::Port(Port::Input(name)) = &mut flow.from {
                rename(name, from, to);
            }
        }
        self.respell(&|operand| {
            if let Operand::Input(name) = operand {
                rename(name, from, to);
            }
        });
        Ok(())
    }

    /// Changes the names that flows were written with, and those in lines outside the graph.
    fn respell(&mut self, change: &dyn Fn(&mut Operand)) {
        for flow in &mut self.activity.flows {
            let spellings = flow.from_spelling.iter_mut();
            spellings.chain(&mut flow.owner_spelling).for_each(change);
            if let Value::Dangling(operand) = &mut flow.from {
                change(operand);
            }
        }
        let notes = self.activity.notes.iter_mut();
        for note in notes.filter(|it| !it.text.is_empty()) {
            let mut lines = path::parse(&note.text);
            let operands = lines.iter_mut().flat_map(|it| it.statement.operands_mut());
            operands.for_each(change);
            note.text = path::print(&lines);
            note.text.pop();
        }
    }

    fn has_reference(&self, name: &str) -> bool {
        let port = Port::Reference(name.to_owned());
        self.activity.flows.iter().any(|it| same(&it.to, &port))
    }

    fn check_new_reference(&self, name: &str) -> Done {
        check_name(name)?;
        let mut inherited = self.activity.inherited.iter();
        if self.has_reference(name) || inherited.any(|it| it.eq_ignore_ascii_case(name)) {
            let message = format!("There is already a reference {name}.");
            return Err(refusal(message, "Choose another name."));
        }
        Ok(())
    }

    fn rename_reference(&mut self, from: &str, to: &str) -> Done {
        if !self.has_reference(from) {
            return Err(gone(format!("reference {from}")));
        } else if !from.eq_ignore_ascii_case(to) {
            self.check_new_reference(to)?;
        }
        for flow in &mut self.activity.flows {
            if let Port::Reference(name) = &mut flow.to {
                rename(name, from, to);
            }
        }
        self.respell(&|operand| {
            if let Operand::Reference(name) = operand {
                rename(name, from, to);
            }
        });
        Ok(())
    }

    fn remove_reference(&mut self, name: &str) -> Done {
        if !self.has_reference(name) {
            return Err(gone(format!("reference {name}")));
        }
        let port = Port::Reference(name.to_owned());
        self.activity.flows.retain(|it| !same(&it.to, &port));
        let count = |it: &Activity| {
            let flows = it.flows.iter();
            flows
                .filter(|it| matches!(it.to, Port::Reference(_)))
                .count()
        };
        if count(&Activity::of(&self.activity.path()?)) > count(&self.activity) {
            return Err(refusal(
                format!("The path needs ^{name} to tell this instance from a later one."),
                "Remove its flows to and from later actions first.",
            ));
        }
        Ok(())
    }
}

fn comes_from(flow: &Flow, port: &Port) -> bool {
    flow.from.port().is_some_and(|it| same(it, port))
}
