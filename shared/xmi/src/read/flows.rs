//! A template's path, from its activity's actions and flows.

use ontomill_protocol::Port;
use ontomill_templates::MAX_ASSIGNMENTS;
use ontomill_templates::diagram::{Action, Activity, Flow, Note, Value, Written, operand};
use ontomill_templates::path::{MAX_LINES, Operand};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Node, Reading};
use crate::profiles::{ASSIGNMENT, CREATION, OPERAND, STATEMENT, TEMPLATE};

const REDRAW: &str = "Correct the activity, or export the template again.";

/// What each node stands for as the end of an object flow.
type Ends = FxHashMap<usize, Value>;

pub(super) fn path(activity: Node) -> Reading<String> {
    let (mut graph, mut ends, mut flows) = (Activity::default(), Ends::default(), Vec::new());
    for (action, node) in sequence(activity)?.into_iter().enumerate() {
        let is_call = node.kind() == "CallBehaviorAction";
        let name = match is_call {
            true => named_like(node, "behavior", node.name())?,
            // The path may know the entity by an alias.
            false if node.name().is_empty() => named_like(node, "classifier", "")?,
            false => node.name().to_owned(),
        };
        graph.actions.push(Action {
            is_call,
            name,
            written: written(node),
        });
        for result in node.all("result") {
            let port = match is_call {
                true => Port::Output {
                    action,
                    name: result.name().to_owned(),
                },
                false => Port::Instance { action },
            };
            ends.insert(result.at, Value::Port(port));
        }
        let listed = node
            .applied(&CREATION)
            .map(|it| it.links("input"))
            .transpose()?;
        for pin in node.all("argument").chain(listed.into_iter().flatten()) {
            let port = Port::Pin {
                action,
                name: pin.name().to_owned(),
            };
            if pin.kind() == "ValuePin" {
                flows.push(flow(pin, constant(pin), port.clone()));
            }
            ends.insert(pin.at, Value::Port(port));
        }
    }
    for node in activity.all("node") {
        add_end(node, &mut ends)?;
    }
    let edges = activity.all("edge").filter(|it| it.kind() != "ControlFlow");
    let edges = edges.map(|it| Ok((it, it.link("source")?, it.link("target")?)));
    let (owners, edges): (Vec<_>, Vec<_>) = edges
        .collect::<Reading<Vec<_>>>()?
        .into_iter()
        .partition(|it| it.2.tag() == "object");
    for (edge, source, object) in owners {
        let action = object.parent();
        if let (Some(Value::Port(owner)), Some(value)) =
            (ends.get(&source.at), action.child("value"))
        {
            let owner = Box::new(spelled(owner.clone(), edge, "sourceName"));
            let port = Port::Attribute {
                owner,
                name: action.name().to_owned(),
            };
            ends.insert(value.at, Value::Port(port));
        }
    }
    for (edge, source, target) in edges {
        let (Some(from), Some(Value::Port(to))) = (ends.get(&source.at), ends.get(&target.at))
        else {
            return edge.refuse(
                "This flow does not go from a value to a pin or a reference.",
                REDRAW,
            );
        };
        flows.push(flow(edge, from.clone(), to.clone()));
    }
    flows.sort_by_key(|it| it.0);
    graph.flows = flows.into_iter().map(|it| it.1).collect();
    graph.notes = notes(activity);
    if graph.actions.len() > MAX_LINES || graph.flows.len() > MAX_ASSIGNMENTS {
        let message = format!(
            "{} has more than {MAX_LINES} actions or {MAX_ASSIGNMENTS} flows.",
            activity.label()
        );
        return activity.refuse(message, "Split it into templates.");
    }
    graph.path().or_else(|failure| {
        let message = format!("{} is no template. {}", activity.label(), failure.message);
        activity.refuse(message, REDRAW)
    })
}

/// The actions, along the control flow.
fn sequence(activity: Node) -> Reading<Vec<Node>> {
    let mut successors = FxHashMap::default();
    for edge in activity.all("edge").filter(|it| it.kind() == "ControlFlow") {
        if successors
            .insert(edge.link("source")?.at, edge.link("target")?)
            .is_some()
        {
            return edge.refuse(
                "The control flow branches here, which a template cannot.",
                REDRAW,
            );
        }
    }
    let (mut actions, mut seen) = (Vec::new(), FxHashSet::default());
    let is_action = |it: &Node| matches!(it.kind(), "CreateObjectAction" | "CallBehaviorAction");
    let mut next = activity.all("node").find(|it| it.kind() == "InitialNode");
    while let Some(node) = next {
        if !seen.insert(node.at) {
            return node.refuse(
                "The control flow comes back here, which a template cannot.",
                REDRAW,
            );
        }
        actions.extend(Some(node).filter(is_action));
        next = successors.get(&node.at).copied();
    }
    match activity
        .all("node")
        .filter(is_action)
        .find(|it| !seen.contains(&it.at))
    {
        Some(node) => node.refuse(
            format!("The control flow does not reach {}.", node.label()),
            REDRAW,
        ),
        None => Ok(actions),
    }
}

fn add_end(node: Node, ends: &mut Ends) -> Reading<()> {
    let (end, value) = match (
        node.kind(),
        node.applied(&OPERAND).zip(operand(node.name())),
    ) {
        (
            "InitialNode"
            | "ActivityFinalNode"
            | "CreateObjectAction"
            | "CallBehaviorAction"
            | "AddStructuralFeatureValueAction",
            _,
        ) => {
            return Ok(());
        }
        ("InputPin" | "ValuePin", _) if ends.contains_key(&node.at) => return Ok(()),
        ("ActivityParameterNode", _) => {
            let parameter = node.link("parameter")?;
            let port = if parameter.text("direction") == "out" {
                Port::Reference
            } else {
                Port::Input
            };
            (node, Value::Port(port(parameter.name().to_owned())))
        }
        ("ValueSpecificationAction", _) => (node.link("result")?, constant(node)),
        (_, Some((tags, operand))) => match operand {
            _ if tags.is("isDangling") => (node, Value::Dangling(operand)),
            Operand::Input(name) => (node, Value::Port(Port::Input(name))),
            Operand::Reference(name) => (node, Value::Port(Port::Inherited(name))),
            _ => (node, Value::Dangling(operand)),
        },
        (kind, _) => {
            return node.refuse(format!("A template has no place for this {kind}."), REDRAW);
        }
    };
    ends.insert(end.at, value);
    Ok(())
}

fn constant(node: Node) -> Value {
    Value::Constant(
        node.child("value")
            .map_or("", |it| it.text("value"))
            .to_owned(),
    )
}

/// With its place among the flows. One that was drawn in another tool comes last.
fn flow(node: Node, from: Value, to: Port) -> (usize, Flow) {
    let from = match from {
        Value::Port(port) => Value::Port(spelled(port, node, "sourceName")),
        other => other,
    };
    let mut flow = Flow::new(from, spelled(to, node, "targetName"));
    flow.written = written(node);
    let Some(tags) = node.applied(&ASSIGNMENT) else {
        return (usize::MAX, flow);
    };
    flow.is_link = tags.flag("isLink").unwrap_or(flow.is_link);
    flow.typed = tags.get("selected").map(str::to_owned);
    flow.from_spelling = tags.get("valueWritten").and_then(operand);
    flow.owner_spelling = tags.get("ownerWritten").and_then(operand);
    (tags.text("order").parse().unwrap_or(usize::MAX), flow)
}

/// A tag only chooses the case, so that a flow that is reconnected takes the new name.
fn spelled(mut port: Port, node: Node, tag: &'static str) -> Port {
    let spelling = node.applied(&ASSIGNMENT).map_or("", |it| it.text(tag));
    if let Port::Input(name)
    | Port::Inherited(name)
    | Port::Reference(name)
    | Port::Output { name, .. }
    | Port::Pin { name, .. } = &mut port
        && name.eq_ignore_ascii_case(spelling)
    {
        spelling.clone_into(name);
    }
    port
}

/// The name of what a node refers to, in the case of `spelling`; without a reference, `spelling`.
pub(super) fn named_like(node: Node, key: &'static str, spelling: &str) -> Reading<String> {
    let name = node.links(key)?.first().map(|it| it.name());
    Ok(name
        .filter(|it| !it.eq_ignore_ascii_case(spelling))
        .unwrap_or(spelling)
        .to_owned())
}

fn written(node: Node) -> Written {
    let tag = |key| node.applied(&STATEMENT).and_then(|it| it.get(key));
    let remark = tag("remark").map(|it| it.strip_prefix("--").unwrap_or(it));
    Written {
        rank: tag("line").and_then(|it| it.parse().ok()),
        above: node
            .comments()
            .flat_map(|it| it.split(['\n', '\r']))
            .map(str::to_owned)
            .collect(),
        beside: remark.map(|it| it.trim().replace(['\n', '\r'], " ")),
    }
}

fn notes(activity: Node) -> Vec<Note> {
    let blank = activity
        .applied(&TEMPLATE)
        .map_or("", |it| it.text("blankLines"));
    let loose = activity
        .all("ownedComment")
        .filter_map(|it| Some((it.applied(&STATEMENT)?.text("line"), it.text("body"))));
    let lines = blank.split_whitespace().map(|it| (it, "")).chain(loose);
    let mut notes = Vec::from_iter(lines.map(|(line, text)| Note {
        rank: line.parse().unwrap_or(0),
        text: text.to_owned(),
    }));
    notes.sort_by_key(|it| it.rank);
    notes
}
