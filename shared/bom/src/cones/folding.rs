//! Which items have a cone, and what each hangs from.

use std::collections::VecDeque;

use ontomill_protocol::{BomSide, ConesQuery, ItemState};
use rustc_hash::FxHashMap;

use crate::Pair;

/// How many cones there are unless the user unfolds more, and how many at most.
const ROOM: usize = 160;
const MOST: usize = 1_000;
/// How many components of one item are shown at a time.
const FAN: usize = 40;

#[derive(Default)]
pub struct Shown {
    pub items: Vec<Item>,
    pub groups: Vec<Group>,
}

pub struct Item {
    /// In the pair.
    pub node: usize,
    pub group: usize,
    pub side: BomSide,
    pub is_half: bool,
    pub components: Vec<usize>,
    /// Its partners, but for its other half.
    pub linked: Vec<usize>,
    pub hides_isolated: bool,
}

/// One item, or two that are the same.
pub struct Group {
    pub members: Vec<usize>,
    /// The deepest group that uses it, so that no cone points upward.
    pub host: Option<usize>,
}

struct Chooser<'a> {
    pair: &'a Pair,
    shown: Shown,
    /// By node.
    positions: Vec<Option<usize>>,
    users: Vec<Vec<usize>>,
    holds_isolated: Vec<bool>,
}

impl Shown {
    pub fn choose(pair: &Pair, query: &ConesQuery) -> Self {
        let mut chooser = Chooser::new(pair);
        chooser.unfold(query);
        chooser.connect();
        let mut shown = chooser.shown;
        shown.find_hosts();
        shown
    }

    /// A group, and then those above it.
    pub fn ancestry(&self, group: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(group), |it| self.groups[*it].host)
    }

    fn find_hosts(&mut self) {
        for item in &self.items {
            for component in item.components.iter().map(|it| self.items[*it].group) {
                let is_deeper =
                    self.ancestry(item.group).count() >= self.ancestry(component).count();
                if is_deeper && self.ancestry(item.group).all(|it| it != component) {
                    self.groups[component].host = Some(item.group);
                }
            }
        }
    }
}

impl<'a> Chooser<'a> {
    fn new(pair: &'a Pair) -> Self {
        let count = pair.items.len();
        let mut users = vec![Vec::new(); count];
        for (user, node) in pair.items.iter().enumerate() {
            node.components.iter().for_each(|it| users[*it].push(user));
        }
        let isolated = (0..count).filter(|it| pair.items[*it].name.state == ItemState::Isolated);
        let (mut waiting, mut holds_isolated) = (Vec::from_iter(isolated), vec![false; count]);
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut holds_isolated[node], true) {
                waiting.extend(&users[node]);
            }
        }
        Self {
            pair,
            shown: Shown::default(),
            positions: vec![None; count],
            users,
            holds_isolated,
        }
    }

    /// Breadth first, so that what is folded is the deepest.
    fn unfold(&mut self, query: &ConesQuery) {
        let pair = self.pair;
        self.show_some(&pair.roots[0], FAN);
        self.show_some(&pair.roots[1], FAN);
        let is_located = |it: &crate::Node| Some(&it.name.id) == query.locate.as_ref();
        let mut done = 0;
        while let Some(group) = self.shown.groups.get(done) {
            let nodes = group.members.iter();
            let nodes = Vec::from_iter(nodes.map(|it| &pair.items[self.shown.items[*it].node]));
            let mentions = |ids: &[String]| {
                let is_own = |id: &&String| nodes.iter().any(|it| it.name.id == **id);
                ids.iter().filter(is_own).count()
            };
            let wanted: usize = nodes.iter().map(|it| it.components.len().min(FAN)).sum();
            let has_room = self.shown.items.len() + wanted <= ROOM;
            let fans = mentions(&query.opened) + usize::from(has_room);
            if mentions(&query.closed) == 0 {
                for node in nodes {
                    self.show_some(&node.components, fans * FAN);
                }
            }
            done += 1;
        }
        // This comes last, so that selecting a cone never folds another.
        if let Some(node) = pair.items.iter().position(is_located) {
            let partners = pair.items[node].partners.iter().take(FAN);
            for end in [node].into_iter().chain(partners.map(|it| it.0)) {
                self.show_way_to(end);
            }
        }
    }

    /// Those that need attention come first.
    fn show_some(&mut self, nodes: &[usize], count: usize) {
        let mut chosen = nodes.to_vec();
        if chosen.len() > count {
            chosen.sort_by_key(|it| !self.holds_isolated[*it]);
        }
        for node in chosen.into_iter().take(count) {
            if self.shown.items.len() < MOST {
                self.show(node);
            }
        }
    }

    /// From the nearest item above it that has a cone, or else from a root.
    fn show_way_to(&mut self, end: usize) {
        let (mut waiting, mut below) = (VecDeque::from([end]), FxHashMap::default());
        let mut top = end;
        while let Some(node) = waiting.pop_front() {
            top = node;
            if self.positions[node].is_some() {
                break;
            }
            for &user in &self.users[node] {
                if user != end && !below.contains_key(&user) {
                    below.insert(user, node);
                    waiting.push_back(user);
                }
            }
        }
        let way = Vec::from_iter(std::iter::successors(Some(top), |it| {
            below.get(it).copied()
        }));
        let last_steps = way.len().saturating_sub(FAN);
        way[last_steps..].iter().for_each(|it| self.show(*it));
    }

    fn show(&mut self, node: usize) {
        if self.positions[node].is_some() {
            return;
        }
        let side = |node: usize| self.pair.items[node].name.side;
        let mut partners = self.pair.items[node].partners.iter();
        let twin =
            partners.find(|it| it.1 && side(it.0) != side(node) && self.positions[it.0].is_none());
        let (group, mut members) = (self.shown.groups.len(), Vec::new());
        for node in [node].into_iter().chain(twin.map(|it| it.0)) {
            members.push(self.shown.items.len());
            self.positions[node] = members.last().copied();
            self.shown.items.push(Item {
                node,
                group,
                side: side(node),
                is_half: twin.is_some(),
                components: Vec::new(),
                linked: Vec::new(),
                hides_isolated: false,
            });
        }
        let host = None;
        self.shown.groups.push(Group { members, host });
    }

    fn connect(&mut self) {
        for item in &mut self.shown.items {
            let (node, position) = (&self.pair.items[item.node], |it: usize| self.positions[it]);
            let own = &self.shown.groups[item.group].members;
            item.components = Vec::from_iter(node.components.iter().filter_map(|it| position(*it)));
            let partners = node.partners.iter().filter_map(|it| position(it.0));
            item.linked = partners.filter(|it| !own.contains(it)).collect();
            let mut folded = node.components.iter().filter(|it| position(**it).is_none());
            item.hides_isolated = folded.any(|it| self.holds_isolated[*it]);
        }
    }
}
