//! The rules and constraints of one business object.

use ontomill_protocol::{CheckKind, InputKind, Narrowing};

use super::shape::{Flow, Shape};
use super::sparql::{Demand, Lines, Writer, holds_or_lacks, lacks};
use super::{Check, Yielded};
use crate::{Assignment, Source, values};

/// In a branch whose instances bear on each other. Longer queries would pass the engine's limits.
pub const MAX_LINKED_FLOWS: usize = 48;

pub(super) struct Checks<'a> {
    pub name: &'a str,
    pub class: &'a str,
    pub shape: &'a Shape<'a>,
    /// Whether the class of an ancestor has the checks of all that is inherited.
    pub inherits_checks: bool,
    pub yielded: Yielded,
}

struct Specialized<'a> {
    input: &'a str,
    narrowing: &'a Narrowing,
    is_inherited: bool,
    /// One for each place that the input's value goes to.
    demands: Vec<Demand<'a>>,
}

impl<'a> Checks<'a> {
    fn add(&mut self, kind: CheckKind, title: String, query: String) {
        let class = self.class.to_owned();
        self.yielded.checks.push(Check {
            kind,
            class,
            title,
            query,
        });
    }

    fn branches(&self) -> Vec<Vec<&'a Flow<'a>>> {
        let flows = Vec::from_iter(&self.shape.flows);
        self.shape.branches(&flows, &[self.shape.root])
    }

    /// The flows that bear on any of the nodes.
    fn around(&self, nodes: &[usize]) -> Vec<&'a Flow<'a>> {
        let has_node = |it: &&Flow| it.reaches.is_some_and(|it| nodes.contains(&it));
        let branches = self.branches().into_iter();
        let branches = branches.filter(|it| it.iter().any(has_node));
        branches
            .flat_map(|it| it.into_iter().take(MAX_LINKED_FLOWS))
            .collect()
    }

    pub fn is_too_large(&self) -> bool {
        self.branches().iter().any(|it| it.len() > MAX_LINKED_FLOWS)
    }

    /// A flow is at fault if those before it match, and do not with it. So an object that lacks
    /// one is told of that one alone, and symmetric roles are tried in every order.
    pub fn constrain_flows(&mut self) {
        let root = [self.shape.root];
        for branch in self.branches() {
            let inherited = branch
                .iter()
                .take_while(|it| it.assignment.origin.is_inherited);
            let first = if self.inherits_checks {
                inherited.count()
            } else {
                0
            };
            for at in first..branch.len().min(MAX_LINKED_FLOWS) {
                let mut writer = Writer::new(self.shape);
                let mut lines = lacks(writer.matches(&branch[..=at], &root));
                lines.extend(writer.matches(&branch[..at], &root));
                let title = self.lack_of(branch[at]);
                self.add(CheckKind::Constraint, title, writer.query("ASK", lines));
            }
        }
    }

    fn lack_of(&self, flow: &Flow) -> String {
        let attribute = &self.shape.model[flow.assignment.attribute].name;
        let [owner, target] =
            [flow.owner, flow.target].map(|it| self.words(it, flow.other_end(it)));
        let name = self.name;
        format!("This {name} lacks the link “{attribute}” from {owner} to {target}")
    }

    /// A node without a name is told by one with a name that it leads to, or lies beyond.
    fn words(&self, node: usize, but: usize) -> String {
        let Shape { pattern, root, .. } = *self.shape;
        let name = |node| match node == root {
            true => Some(format!("the {}", self.name)),
            false => {
                (pattern.references.iter().find(|it| it.node == node)).map(|it| it.name.clone())
            }
        };
        name(node).unwrap_or_else(|| {
            let entity = &self.shape.model[pattern.nodes[node].entity].name;
            let targets = self.shape.flows.iter().filter(|it| it.owner == node);
            let way = self.shape.way_to(node).into_iter().rev();
            let near = (targets.map(|it| it.target)).chain(way.filter_map(|it| it.reaches));
            match near.filter(|it| *it != but).find_map(name) {
                Some(near) => format!("the {entity} of {near}"),
                None => format!("its {entity}"),
            }
        })
    }

    /// The inherited ones first.
    fn specializations(&self) -> Vec<Specialized<'a>> {
        let (pattern, mut found) = (self.shape.pattern, Vec::new());
        for (position, parameter) in pattern.parameters.iter().enumerate() {
            for (at, narrowing) in parameter.narrowings.iter().enumerate() {
                let demand = |(node, assignment): (usize, &'a Assignment)| {
                    let Source::Parameter {
                        position: it,
                        fallback,
                    } = &assignment.source
                    else {
                        return None;
                    };
                    let all = pattern.nodes[node].assignments.iter();
                    (*it == position && self.shape.reaches(node)).then(|| Demand {
                        node,
                        assignment,
                        narrowing: narrowing.clone(),
                        may_be_absent: parameter.may_be_absent() && fallback.is_none(),
                        is_alone: all
                            .filter(|it| it.attribute == assignment.attribute)
                            .count()
                            == 1,
                    })
                };
                found.push(Specialized {
                    input: &parameter.input.name,
                    narrowing,
                    is_inherited: at < parameter.inherited_narrowings,
                    demands: pattern.assignments().filter_map(demand).collect(),
                });
            }
        }
        found.sort_by_key(|it| !it.is_inherited);
        found
    }

    /// One is at fault if no match meets it, or if it alone spoils those that meet the earlier ones.
    pub fn constrain_specializations(&mut self) {
        let all = self.specializations();
        for (at, specialized) in all.iter().enumerate() {
            let (input, own) = (specialized.input, &specialized.demands);
            let (name, wanted) = (self.name, values::in_words(specialized.narrowing));
            if specialized.is_inherited && self.inherits_checks {
                continue;
            }
            let flows = self.around(&Vec::from_iter(own.iter().map(|it| it.node)));
            let is_bound = |it: &&Demand| flows.iter().any(|flow| flow.reaches == Some(it.node));
            if !own
                .iter()
                .any(|it| it.node == self.shape.root || is_bound(&it))
            {
                self.yielded.unchecked.push(format!(
                    "No instance that is linked to the root takes {input}, so its specialization is not checked. Use the input in one."
                ));
                continue;
            }
            let earlier =
                Vec::from_iter(all[..at].iter().flat_map(|it| &it.demands).filter(is_bound));
            let (mut writer, own) = (Writer::new(self.shape), Vec::from_iter(own));
            let mut lines = lacks(self.meeting(&mut writer, &flows, [&earlier[..], &own].concat()));
            lines.extend(self.meeting(&mut writer, &flows, Vec::new()));
            if !earlier.is_empty() {
                let so_far = self.meeting(&mut writer, &flows, earlier);
                lines.extend(holds_or_lacks(
                    so_far,
                    self.meeting(&mut writer, &flows, own),
                ));
            }
            let title = format!("The {input} of this {name} must be {wanted}");
            self.add(CheckKind::Constraint, title, writer.query("ASK", lines));
        }
    }

    fn meeting<'w>(
        &self,
        writer: &mut Writer<'w>,
        flows: &[&Flow<'w>],
        demands: Vec<&'w Demand<'w>>,
    ) -> Lines {
        writer.demands = demands;
        let root = self.shape.root;
        [writer.demands_on(root), writer.matches(flows, &[root])].concat()
    }

    /// The constants that no flow tests: the root's, and a variant's on inherited instances.
    fn other_constants(&self) -> Vec<Demand<'a>> {
        let Shape { pattern, root, .. } = *self.shape;
        let nodes = (0..pattern.nodes.len()).filter(|it| self.shape.reaches(*it));
        let constants = nodes.flat_map(|node| self.shape.constants(node).map(move |it| (node, it)));
        let is_untested = |node: usize, assignment: &Assignment| {
            node == root
                || pattern.nodes[node].origin.is_inherited != assignment.origin.is_inherited
        };
        let untested = constants.filter(|(node, it)| is_untested(*node, it.0));
        let demand = |(node, (assignment, text)): (_, (_, &str))| Demand {
            node,
            assignment,
            narrowing: Narrowing::Value(text.to_owned()),
            may_be_absent: false,
            is_alone: false,
        };
        untested.map(demand).collect()
    }

    /// What tells its objects from its parent's, beyond any flows. A specialization does so only if
    /// it names a class or if nothing else does, for what breaks it is then no member to be flagged.
    fn marks(&mut self, is_variant: bool) -> Option<Vec<Demand<'a>>> {
        let (name, pattern) = (self.name, self.shape.pattern);
        let mut marks = self.other_constants();
        let mut assignments = (self.shape.flows.iter().map(|it| it.assignment))
            .chain(marks.iter().map(|it| it.assignment));
        let is_extended = assignments.any(|it| !it.origin.is_inherited);
        let is_class = |demand: &Demand| {
            matches!(demand.assignment.source, Source::Parameter { position, .. }
                if matches!(pattern.parameters[position].input.kind, InputKind::Class { .. }))
        };
        let own = self
            .specializations()
            .into_iter()
            .filter(|it| !it.is_inherited);
        let (classes, others): (Vec<_>, Vec<_>) = own.flat_map(|it| it.demands).partition(is_class);
        if !is_variant || is_extended || !classes.is_empty() {
            marks.extend(classes);
            return Some(marks);
        } else if others.is_empty() {
            self.yielded.warnings.push(format!(
                "Nothing in the data tells {name} from its parent, so no object is inferred to be one. Classify its root as {name}."
            ));
            return None;
        }
        self.yielded.warnings.push(format!(
            "Only its specializations tell {name} from its parent, so an object that breaks one is no {name}, and is not flagged. Classify its root as {name}."
        ));
        marks.extend(others);
        Some(marks)
    }

    /// Gives the class to each instance of `above` that matches the whole pattern.
    pub fn infer_members(&mut self, above: String, is_variant: bool) {
        let Some(demands) = self.marks(is_variant).filter(|_| !self.is_too_large()) else {
            return;
        };
        let (mut writer, flows) = (Writer::new(self.shape), Vec::from_iter(&self.shape.flows));
        let lines = self.meeting(&mut writer, &flows, demands.iter().collect());
        let head = format!("CONSTRUCT {{ ?this a <{}> }}", self.class);
        self.yielded.checks.push(Check {
            kind: CheckKind::Rule,
            class: above,
            title: format!(
                "What matches the template {0} is a member of {0}",
                self.name
            ),
            query: writer.query(&head, lines),
        });
    }

    /// A role is filled from whole matches. In an object that has none, the way to it must do.
    pub fn fill_role(&mut self, role: &str, node: usize, property: &str) {
        let (shape, name) = (self.shape, self.name);
        let way = shape.way_to(node);
        let fans_out = |it: &&Flow| it.is_backward() && shape.is_shared(it.target);
        if way.is_empty() || way.len() > MAX_LINKED_FLOWS || way.iter().any(fans_out) {
            return self.yielded.warnings.push(format!(
                "^{role} cannot be told from the root, so its property stays empty. Link it by instances that are not shared."
            ));
        }
        let (mut writer, mut bound) = (Writer::new(shape), vec![shape.root]);
        let mut lines = writer.walk(&way, &mut bound);
        let head = format!(
            "CONSTRUCT {{ ?this <{property}> {} }}",
            writer.variable(node)
        );
        let whole = self.around(&[node]);
        let mut rest = whole.clone();
        rest.retain(|flow| !flow.reaches.is_some_and(|it| bound.contains(&it)));
        let is_choice =
            |it: &&Flow| it.is_backward() || shape.is_aggregate(it.owner, it.assignment);
        if !rest.is_empty() && way.iter().any(is_choice) {
            let completed = writer.matches(&rest, &bound);
            writer.suffix = "_any";
            lines.extend(holds_or_lacks(
                completed,
                writer.matches(&whole, &[shape.root]),
            ));
        }
        let title = format!("The {role} of each {name}");
        self.add(CheckKind::Rule, title, writer.query(&head, lines));
    }
}
