//! DL-safe rules, matched against the named individuals once nothing else is left to do.

use rustc_hash::FxHashMap;

use super::Tableau;
use super::graph::NodeId;
use super::grounds::Grounds;
use crate::clauses::{Atom, Clauses, Meaning};
use crate::program::{Program, Rule, RuleAtom};
use crate::roles::Role;

/// Matching does not pause, so it is given up after about a second.
pub(super) const MAX_MATCHING: u64 = 20_000_000;

/// For each named individual, those that a role links it to.
pub(super) type Links = FxHashMap<NodeId, Vec<(NodeId, Grounds)>>;

struct Matcher<'a> {
    rule: &'a Rule,
    named: &'a [(NodeId, Grounds)],
    links: &'a FxHashMap<Role, Links>,
    bound: Vec<Option<NodeId>>,
    /// Pairs that the match needs to differ, and that are not known to.
    undecided: Vec<(NodeId, NodeId)>,
    to_decide: Vec<(NodeId, NodeId)>,
}

impl Tableau {
    pub(super) fn apply_rules(&mut self, program: &Program) {
        if program.rules.is_empty() {
            return;
        }
        let named = self.named();
        let mut links = FxHashMap::default();
        for atom in program.rules.iter().flat_map(|rule| &rule.body) {
            if let RuleAtom::Link(_, role, _) = *atom {
                for role in [role, role.inverse()] {
                    links
                        .entry(role)
                        .or_insert_with(|| self.named_links(&program.clauses, &named, role));
                }
            }
        }
        let mut to_decide = Vec::new();
        for rule in &program.rules {
            let mut matcher = Matcher {
                rule,
                named: &named,
                links: &links,
                bound: vec![None; rule.variables],
                undecided: Vec::new(),
                to_decide,
            };
            self.match_from(&mut matcher, 0, Grounds::CERTAIN);
            to_decide = matcher.to_decide;
        }
        to_decide.sort_unstable();
        to_decide.dedup();
        to_decide
            .into_iter()
            .for_each(|(one, other)| self.question_equality(one, other));
    }

    pub(super) fn named(&mut self) -> Vec<(NodeId, Grounds)> {
        self.work += self.individuals.len() as u64;
        let nodes = (0..self.graph.len())
            .map(|it| NodeId(it as u32))
            .filter(|it| self.graph[*it].is_alive());
        nodes
            .filter_map(|it| Some((it, self.graph.fact(it, Atom::NAMED)?)))
            .collect()
    }

    /// For a data property, the links lead to value nodes.
    pub(super) fn named_links(
        &mut self,
        clauses: &Clauses,
        named: &[(NodeId, Grounds)],
        role: Role,
    ) -> Links {
        let mut links = Links::default();
        for &(node, is_named) in named {
            self.work += self.graph[node].edges.len() as u64;
            if clauses.roles.is_simple(role) {
                let target = if clauses.roles.is_data(role) {
                    Atom::LITERAL
                } else {
                    Atom::NAMED
                };
                for edge in self
                    .graph
                    .edges(node)
                    .filter(|edge| clauses.roles.is_sub(edge.role, role))
                {
                    if let Some(target) = self.graph.fact(edge.to, target) {
                        let grounds = self.grounds.join_all([is_named, edge.grounds, target]);
                        links.entry(node).or_default().push((edge.to, grounds));
                    }
                }
                continue;
            }
            for atom in self.graph[node].label.clone() {
                if let Meaning::ReachedFrom(path, start) = clauses[atom].meaning
                    && path == role.named()
                    && let Some(reached) = self.graph.fact(node, atom)
                {
                    let grounds = self.grounds.join(is_named, reached);
                    let (start, grounds) = self.survivor(self.individuals[&start], grounds);
                    let (from, to) = if role.is_inverse() {
                        (node, start)
                    } else {
                        (start, node)
                    };
                    links.entry(from).or_default().push((to, grounds));
                }
            }
        }
        for targets in links.values_mut() {
            targets.sort_by_key(|(to, _)| *to);
            targets.dedup_by_key(|(to, _)| *to);
        }
        links
    }

    fn match_from(&mut self, matcher: &mut Matcher<'_>, position: usize, grounds: Grounds) {
        self.work += 1;
        self.has_outgrown |= self.work > MAX_MATCHING;
        if self.has_outgrown || self.clash.is_some() {
            return;
        }
        let Some(&atom) = matcher.rule.body.get(position) else {
            return self.conclude(matcher, grounds);
        };
        let (named, links, bound) = (matcher.named, matcher.links, &matcher.bound);
        // Each way to go on: a variable to bind, its node, the grounds, and the atom to match next.
        let (variable, options, next) = match atom {
            RuleAtom::Type(subject, class) => match bound[subject] {
                None => (subject, named.to_vec(), position),
                Some(node) => (
                    subject,
                    Vec::from_iter(self.graph.fact(node, class).map(|it| (node, it))),
                    position + 1,
                ),
            },
            RuleAtom::Link(subject, role, object) => {
                let (from, role, to) = if bound[subject].is_some() {
                    (subject, role, object)
                } else {
                    (object, role.inverse(), subject)
                };
                match bound[from] {
                    None => (from, named.to_vec(), position),
                    Some(node) => {
                        let targets = links[&role].get(&node).into_iter().flatten().copied();
                        (
                            to,
                            targets
                                .filter(|(it, _)| bound[to].is_none_or(|to| to == *it))
                                .collect(),
                            position + 1,
                        )
                    }
                }
            }
            RuleAtom::Same(one, other) => {
                let same = bound[one].filter(|_| bound[one] == bound[other]);
                (
                    one,
                    Vec::from_iter(same.map(|it| (it, Grounds::CERTAIN))),
                    position + 1,
                )
            }
            RuleAtom::Different(one, other) => {
                let pair = bound[one]
                    .zip(bound[other])
                    .filter(|(one, other)| one != other);
                return pair
                    .into_iter()
                    .for_each(|pair| self.match_different(matcher, pair, position + 1, grounds));
            }
        };
        let before = matcher.bound[variable];
        for (node, more) in options {
            matcher.bound[variable] = Some(node);
            let grounds = self.grounds.join(grounds, more);
            self.match_from(matcher, next, grounds);
        }
        matcher.bound[variable] = before;
    }

    fn match_different(
        &mut self,
        matcher: &mut Matcher<'_>,
        (one, other): (NodeId, NodeId),
        next: usize,
        grounds: Grounds,
    ) {
        if let Some(difference) = self.difference(one, other) {
            let grounds = self.grounds.join(grounds, difference);
            return self.match_from(matcher, next, grounds);
        }
        matcher.undecided.push((one.min(other), one.max(other)));
        self.match_from(matcher, next, grounds);
        matcher.undecided.pop();
    }

    fn conclude(&mut self, matcher: &mut Matcher<'_>, grounds: Grounds) {
        if !matcher.undecided.is_empty() {
            return matcher.to_decide.extend(&matcher.undecided);
        }
        if matcher.rule.head.is_empty() {
            return self.clash([grounds]);
        }
        let node =
            |variable: usize| matcher.bound[variable].expect("the body binds every variable");
        for atom in &matcher.rule.head {
            match *atom {
                RuleAtom::Type(subject, class) => self.add(node(subject), class, grounds),
                RuleAtom::Link(subject, role, object) => {
                    self.link(node(subject), role, node(object), grounds)
                }
                RuleAtom::Same(one, other) if node(one) == node(other) => {}
                RuleAtom::Same(one, other) => self.equate(node(one), node(other), grounds),
                RuleAtom::Different(one, other) => {
                    self.distinguish(&[node(one), node(other)], grounds)
                }
            }
        }
    }
}
