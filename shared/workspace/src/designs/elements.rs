//! The elements of a whole, connectors included.

use ontomill_protocol::ElementKind;
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdf, rdfs};

use super::Opml;

#[derive(Clone)]
pub(crate) struct Element {
    pub role: TermId,
    pub kind: ElementKind,
    /// The class that introduces it.
    pub owner: TermId,
    pub of_type: Option<TermId>,
    pub min: u32,
    pub max: Option<u32>,
    pub position: Option<u32>,
    /// Its own role, and those that it is a special case of.
    pub above: Vec<TermId>,
}

impl Element {
    /// Empty for exactly one, and for a connector without a count.
    pub fn count(&self) -> String {
        match (self.min, self.max) {
            (1, Some(1)) => String::new(),
            (0, None) if self.kind == ElementKind::Connector => String::new(),
            (min, Some(max)) if min == max => format!("[{min}]"),
            (min, Some(max)) => format!("[{min}..{max}]"),
            (min, None) => format!("[{min}..*]"),
        }
    }
}

impl Opml<'_> {
    pub fn element(self, role: TermId) -> Option<Element> {
        let graph = self.store.asserted();
        let owner = graph.subjects(self.term("ownElement"), role).next()?;
        let kinds = [
            ("Connector", ElementKind::Connector),
            ("End", ElementKind::End),
            ("ContainmentRelation", ElementKind::Contained),
        ];
        let kind = kinds.into_iter().find(|it| self.is_a(role, it.0));
        let number = |name| self.store.terms.text(self.stated(role, name)?).parse().ok();
        Some(Element {
            role,
            kind: kind.map_or(ElementKind::Involved, |it| it.1),
            owner,
            of_type: self.stated(role, "type"),
            min: number("minCount").unwrap_or(0),
            max: number("maxCount"),
            position: number("position"),
            above: graph.reachable(role, rdfs::SUB_PROPERTY_OF),
        })
    }

    /// Those of a class or of a real thing's types, inherited ones included, by kind and name.
    pub fn all_elements(self, thing: TermId) -> Vec<Element> {
        let (graph, mut classes) = (self.store.entailed(), vec![thing]);
        classes.extend(self.store.asserted().objects(thing, rdf::TYPE));
        let held = |class: &TermId| graph.objects(*class, self.term("hasElement"));
        let mut roles = self.words.sorted(classes.iter().flat_map(held));
        roles.dedup();
        let mut all = Vec::from_iter(roles.into_iter().filter_map(|it| self.element(it)));
        let specified = self.specified(thing).first().copied();
        if specified.is_some() || self.is_a(thing, "Use") {
            let role = self.term("device");
            all.push(Element {
                role,
                kind: ElementKind::Device,
                owner: specified.map_or(thing, |it| it.1),
                of_type: specified.map(|it| it.0),
                min: 1,
                max: Some(1),
                position: None,
                above: vec![role],
            });
        }
        all.sort_by_key(|it| (it.kind, it.position));
        all
    }

    /// Without those that a single special case replaces, by taking all of their count.
    pub fn elements(self, thing: TermId) -> Vec<Element> {
        let all = self.all_elements(thing);
        let is_replaced = |general: &Element| {
            let graph = self.store.asserted();
            let is_special =
                |it: &&Element| graph.contains(it.role, rdfs::SUB_PROPERTY_OF, general.role);
            match Vec::from_iter(all.iter().filter(is_special))[..] {
                [only] => {
                    only.role != general.role && only.max.is_none_or(|max| max >= general.min)
                }
                _ => false,
            }
        };
        all.iter().filter(|it| !is_replaced(it)).cloned().collect()
    }

    pub fn ends(self, relation: TermId) -> Vec<Element> {
        let mut ends = self.elements(relation);
        ends.retain(|it| it.kind == ElementKind::End);
        ends
    }

    /// The ends of a connector in order, each with the roles that lead to it from the whole.
    pub fn connections(self, connector: &Element) -> Vec<(TermId, Vec<TermId>)> {
        let graph = self.store.asserted();
        let pairs = |role: &TermId| Vec::from_iter(graph.objects(*role, self.term("connects")));
        let nearest = connector.above.iter().map(pairs).find(|it| !it.is_empty());
        let read = |pair| {
            Some((
                self.stated(pair, "end")?,
                self.steps(self.stated(pair, "path")?),
            ))
        };
        let mut all = Vec::from_iter(nearest.into_iter().flatten().filter_map(read));
        all.sort_by_key(|it| self.element(it.0).and_then(|end| end.position));
        all
    }

    pub fn steps(self, path: TermId) -> Vec<TermId> {
        let graph = self.store.asserted();
        let chain = graph.object(path, owl::PROPERTY_CHAIN_AXIOM);
        let steps = chain.and_then(|head| graph.list(head));
        steps
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| vec![path])
    }

    pub fn path_text(self, steps: &[TermId]) -> String {
        Vec::from_iter(steps.iter().map(|it| self.words.label(*it))).join(" › ")
    }

    /// Such as "wheel: Wheel [4]".
    pub fn element_text(self, element: &Element) -> String {
        let of_type = element
            .of_type
            .map(|it| format!(": {}", self.words.label(it)));
        let (role, of_type) = (self.words.label(element.role), of_type.unwrap_or_default());
        format!("{role}{of_type} {}", element.count())
            .trim_end()
            .to_owned()
    }
}
