//! Keys: named instances of a class that agree on every property of its key are the same.

use std::collections::BTreeMap;

use super::Tableau;
use super::graph::{Kind, NodeId};
use super::grounds::Grounds;
use super::rules::{Links, MAX_MATCHING};
use crate::clauses::Clauses;
use crate::program::Program;
use crate::values::Values;

/// What two individuals can be seen to share at a glance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shared {
    Node(NodeId),
    Value(Values),
}

type Member = (NodeId, Grounds);

impl Tableau {
    pub(super) fn apply_keys(&mut self, program: &mut Program) {
        for key in &program.keys {
            let named = self.named();
            let clauses = &mut program.clauses;
            let links: Vec<_> = key
                .roles
                .iter()
                .map(|role| self.named_links(clauses, &named, *role))
                .collect();
            let members: Vec<_> = named
                .iter()
                .filter(|(node, _)| links.iter().all(|it| it.contains_key(node)))
                .filter_map(|(node, is_named)| {
                    Some((
                        *node,
                        self.grounds
                            .join(*is_named, self.graph.fact(*node, key.class)?),
                    ))
                })
                .collect();
            let groupings = links
                .iter()
                .map(|links| self.candidates(clauses, &members, links));
            let pairs = |groups: &Vec<Vec<Member>>| {
                groups
                    .iter()
                    .map(|it| it.len() as u64 * it.len() as u64)
                    .sum::<u64>()
            };
            let groups = groupings.min_by_key(pairs).unwrap_or_else(|| vec![members]);
            if pairs(&groups) > MAX_MATCHING {
                self.has_outgrown = true;
                return;
            }
            for group in groups {
                for (position, one) in group.iter().enumerate() {
                    group[..position]
                        .iter()
                        .for_each(|other| self.compare(clauses, &links, *one, *other));
                }
            }
        }
    }

    /// Groups such that any two members which may share a value of one property are together.
    fn candidates(&self, clauses: &Clauses, members: &[Member], links: &Links) -> Vec<Vec<Member>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for member in members {
            for &(target, _) in &links[&member.0] {
                let (values, _) = self.graph[target].values();
                let shared = match self.graph[target].kind {
                    Kind::Value(_) if clauses.values.is_single(values) => Shared::Value(values),
                    Kind::Value(_) if self.is_scarce(clauses, target) => {
                        return vec![members.to_vec()];
                    }
                    _ => Shared::Node(target),
                };
                groups.entry(shared).or_default().push(*member);
            }
        }
        groups.into_values().collect()
    }

    /// With more values to choose from than there are nodes, it can differ from them all.
    fn is_scarce(&self, clauses: &Clauses, value: NodeId) -> bool {
        clauses
            .values
            .list(self.graph[value].values().0, self.graph.len())
            .is_some()
    }

    fn compare(&mut self, clauses: &mut Clauses, links: &[Links], one: Member, other: Member) {
        let mut grounds = self.grounds.join(one.1, other.1);
        let mut undecided = None;
        for links in links.iter().filter(|_| one.0 != other.0) {
            let theirs = &links[&other.0];
            let pairs = || {
                links[&one.0]
                    .iter()
                    .flat_map(|mine| theirs.iter().map(move |theirs| (*mine, *theirs)))
            };
            self.work += (links[&one.0].len() * theirs.len()) as u64;
            if let Some(shared) =
                pairs().find_map(|(mine, theirs)| self.agreement(clauses, mine, theirs))
            {
                grounds = self.grounds.join(grounds, shared);
            } else if let Some(((mine, _), (theirs, _))) =
                pairs().find(|(mine, theirs)| self.may_be_same_value(clauses, mine.0, theirs.0))
            {
                undecided = Some((mine, theirs));
            } else {
                return;
            }
        }
        match undecided {
            Some((mine, theirs)) => self.question_equality(mine, theirs),
            None if one.0 != other.0 => self.equate(one.0, other.0, grounds),
            None => {}
        }
    }

    fn agreement(&mut self, clauses: &Clauses, mine: Member, theirs: Member) -> Option<Grounds> {
        let ((first, narrowed), (second, also_narrowed)) =
            (self.graph[mine.0].values(), self.graph[theirs.0].values());
        if mine.0 == theirs.0 {
            Some(self.grounds.join(mine.1, theirs.1))
        } else {
            (first == second && clauses.values.is_single(first)).then(|| {
                self.grounds
                    .join_all([mine.1, theirs.1, narrowed, also_narrowed])
            })
        }
    }

    fn may_be_same_value(&mut self, clauses: &mut Clauses, one: NodeId, other: NodeId) -> bool {
        matches!(self.graph[one].kind, Kind::Value(_))
            && !clauses
                .values
                .are_disjoint(self.graph[one].values().0, self.graph[other].values().0)
            && self.difference(one, other).is_none()
    }
}
