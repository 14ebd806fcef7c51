//! What is stated, inherited and inferred about one thing, in the engineer's words.

use ontomill_axioms::manchester::Renderer;
use ontomill_protocol::{DesignsEdit, ElementKind, FactSource, FactTopic, ThingFact, ThingKind};
use ontomill_store::TermId;
use ontomill_store::vocab::{rdf, rdfs};

use crate::designs::{Claim, Element, Opml};

const CATEGORIES: [(&str, &str); 3] = [
    ("Assembly", "is an assembly"),
    ("CompoundPart", "is a compound part"),
    ("SimplePart", "is a simple part"),
];
const DERIVED: [&str; 5] = [
    "assemblyOf",
    "subArtifactOf",
    "madeOf",
    "shapedLike",
    "involves",
];

pub(super) fn about(opml: Opml, thing: TermId, kind: ThingKind) -> Vec<ThingFact> {
    let mut sheet = Sheet {
        opml,
        thing,
        id: opml.store.terms.key(thing),
        facts: Vec::new(),
    };
    sheet.generalizations(kind);
    if kind.is_real() {
        sheet.values();
        sheet.fillers();
    } else {
        sheet.limits();
        opml.elements(thing).iter().for_each(|it| sheet.element(it));
        sheet.derived();
    }
    sheet.facts
}

struct Sheet<'a> {
    opml: Opml<'a>,
    thing: TermId,
    id: String,
    facts: Vec<ThingFact>,
}

impl Sheet<'_> {
    /// It is inferred until the caller says otherwise.
    fn add(&mut self, topic: FactTopic, text: &str, target: Option<TermId>) -> &mut ThingFact {
        let position = self.facts.len();
        self.facts.push(ThingFact {
            topic,
            text: text.to_owned(),
            target: target.map(|it| self.opml.words.named(it)),
            remark: String::new(),
            source: FactSource::Inferred,
            element: None,
            removal: None,
        });
        &mut self.facts[position]
    }

    /// Marks the last fact as stated of `owner`. Only the thing's own can be removed here.
    fn stated_of(&mut self, owner: TermId, removal: Option<DesignsEdit>) {
        if let Some(fact) = self.facts.last_mut() {
            (fact.source, fact.removal) = match owner == self.thing {
                true => (FactSource::Stated, removal),
                false => (FactSource::Inherited(self.opml.words.named(owner)), None),
            };
        }
    }

    fn generalizations(&mut self, kind: ThingKind) {
        let (opml, thing) = (self.opml, self.thing);
        let stated = opml.generals(thing);
        for general in &stated {
            self.add(FactTopic::Generalization, "", Some(*general));
            let (id, general) = (self.id.clone(), opml.store.terms.key(*general));
            self.stated_of(
                thing,
                Some(DesignsEdit::Generalize {
                    id,
                    general,
                    holds: false,
                }),
            );
        }
        // A use is inferred to keep the limits that it is said to keep, so the table judges uses.
        if kind == ThingKind::Use {
            return;
        }
        let link = if kind.is_real() {
            rdf::TYPE
        } else {
            rdfs::SUB_CLASS_OF
        };
        let above = opml.store.entailed().objects(thing, link);
        let is_new = |it: &TermId| *it != thing && !stated.contains(it);
        for general in opml
            .words
            .sorted(above.filter(|it| is_new(it) && opml.class_kind(*it).is_some()))
        {
            self.add(FactTopic::Generalization, "", Some(general));
        }
    }

    fn limits(&mut self) {
        let opml = self.opml;
        for owner in opml.lineage(self.thing) {
            for (_, limit) in opml.limits(owner) {
                self.add(FactTopic::Limit, &limit, None);
                let id = self.id.clone();
                self.stated_of(owner, Some(DesignsEdit::RemoveLimit { id, limit }));
            }
            let renderer = Renderer::new(&opml.store.terms, &opml.words.labels);
            for other in opml
                .expressions(owner)
                .iter()
                .filter(|it| opml.claim(it) == Claim::Other)
            {
                let text = renderer.class_expression(other).into_string();
                self.add(FactTopic::Limit, &text, None).remark = "(edited in Library)".to_owned();
                self.stated_of(owner, None);
            }
        }
    }

    fn element(&mut self, element: &Element) {
        let opml = self.opml;
        if element.kind == ElementKind::Device {
            self.add(FactTopic::Specifies, "", element.of_type);
            return self.stated_of(element.owner, None);
        }
        let paths = opml
            .connections(element)
            .into_iter()
            .map(|it| opml.path_text(&it.1));
        let (topic, how) = match element.kind {
            ElementKind::Connector => (
                FactTopic::Connector,
                format!("from {}", Vec::from_iter(paths).join(" to ")),
            ),
            ElementKind::End => (
                FactTopic::Element,
                format!("end {}", element.position.unwrap_or(0)),
            ),
            ElementKind::Contained => (FactTopic::Element, "contained".to_owned()),
            _ => (FactTopic::Element, "involved".to_owned()),
        };
        let general = (element.above.get(1))
            .map(|it| format!(", a special case of {}", opml.words.label(*it)));
        let named = opml.words.named(element.role);
        let colon = if element.of_type.is_some() { ":" } else { "" };
        let fact = self.add(topic, &format!("{}{colon}", named.label), element.of_type);
        let remark = format!("{} {how}{}", element.count(), general.unwrap_or_default());
        (fact.remark, fact.element) = (remark.trim_start().to_owned(), Some(named.clone()));
        self.stated_of(element.owner, Some(DesignsEdit::Delete { id: named.id }));
    }

    fn derived(&mut self) {
        let (opml, thing) = (self.opml, self.thing);
        for (_, text) in CATEGORIES.iter().filter(|it| opml.is_a(thing, it.0)) {
            self.add(FactTopic::Derived, text, None);
        }
        for property in DERIVED.map(|name| opml.term(name)) {
            for target in opml
                .words
                .sorted(opml.store.entailed().objects(thing, property))
            {
                self.add(
                    FactTopic::Derived,
                    &opml.words.label(property),
                    Some(target),
                );
            }
        }
    }

    fn values(&mut self) {
        let (opml, thing) = (self.opml, self.thing);
        for quantity in opml.quantities() {
            for value in opml.store.asserted().objects(thing, quantity) {
                let amount = opml.number(value).map(|it| opml.amount(quantity, it));
                let amount = amount.unwrap_or_else(|| opml.words.label(value));
                let text = format!("{}: {amount}", opml.words.label(quantity));
                self.add(FactTopic::Value, &text, None);
                let (id, quantity) = (self.id.clone(), opml.store.terms.key(quantity));
                self.stated_of(thing, Some(DesignsEdit::ClearValue { id, quantity }));
            }
        }
    }

    /// Also those of roles that its types no longer have, so that they can be removed.
    fn fillers(&mut self) {
        let (opml, whole) = (self.opml, self.thing);
        let (graph, terms) = (opml.store.asserted(), &opml.store.terms);
        let mut roles = Vec::from_iter(
            graph
                .matching(Some(whole), None, None)
                .map(|it| it.predicate),
        );
        roles.dedup();
        roles.retain(|it| *it == opml.term("device") || opml.is_a(*it, "Element"));
        for role in opml.words.sorted(roles) {
            let topic = match opml.is_a(role, "Connector") {
                true => FactTopic::Connector,
                false => FactTopic::Element,
            };
            for filler in opml.words.sorted(graph.objects(whole, role)) {
                self.add(topic, &format!("{}:", opml.words.label(role)), Some(filler));
                let removal = DesignsEdit::Fill {
                    whole: self.id.clone(),
                    role: terms.key(role),
                    thing: terms.key(filler),
                    holds: false,
                };
                self.stated_of(whole, Some(removal));
            }
        }
    }
}
