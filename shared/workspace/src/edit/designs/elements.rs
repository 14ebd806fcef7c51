//! New elements, ends and connectors.

use ontomill_axioms::{Axiom, ObjectProperty};
use ontomill_protocol::{ElementKind, NewElement, ThingKind};
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdf, rdfs, xsd};

use super::{File, MAX_NAME, name_taken, short_name};
use crate::designs::{Claim, Element};
use crate::edit::Editor;
use crate::failure::{Outcome, not_there, refusal};
use crate::view::frames::subject::Subject;

const MAX_COUNT: u32 = 100_000;
const MAX_STEPS: usize = 8;

impl Editor<'_> {
    pub(super) fn add_element(&mut self, id: &str, new: &NewElement) -> Outcome<String> {
        let opml = self.opml();
        let (whole, kind) = opml.find(id)?;
        let class = match new.kind {
            _ if kind.is_real() => None,
            ElementKind::Contained => Some("ContainmentRelation"),
            ElementKind::Involved => Some("InvolvementRelation"),
            ElementKind::Connector => Some("Connector"),
            ElementKind::End => kind.is_relation().then_some("End"),
            ElementKind::Device => None,
        };
        let class = class.ok_or_else(|| {
            let message = format!("{} cannot have such an element.", self.label(whole));
            refusal(message, "Add elements to models, and ends to relations.")
        })?;
        let name = self.free_role_name(whole, &new.name, None)?;
        let general = new
            .specializes
            .as_deref()
            .map(|it| self.element_of(whole, it))
            .transpose()?;
        let of_type = self.type_of_element(new, general.as_ref())?;
        let (min, max) = match new.kind {
            ElementKind::End => (1, Some(1)),
            ElementKind::Connector => (0, None),
            _ => count(&new.count)?,
        };
        let position = match &general {
            Some(general) => general.position,
            None => {
                let last = opml.ends(whole).iter().filter_map(|it| it.position).max();
                (new.kind == ElementKind::End).then(|| last.unwrap_or(0).saturating_add(1))
            }
        };
        let connections = match of_type.filter(|_| new.kind == ElementKind::Connector) {
            Some(relation) => self.connections(whole, relation, &new.paths)?,
            None => Vec::new(),
        };

        let file = self.file_of(whole)?;
        let (role, class) = (self.mint_in(&file, name), self.opml_term(class));
        self.assert(file.id, role, rdf::TYPE, owl::OBJECT_PROPERTY);
        self.assert(file.id, role, rdf::TYPE, class);
        self.assert_opml(&file, whole, "ownElement", role);
        for (property, number) in [
            ("minCount", Some(min)),
            ("maxCount", max),
            ("position", position),
        ] {
            if let Some(number) = number {
                let number = self
                    .store
                    .terms
                    .intern_typed(&number.to_string(), xsd::INTEGER);
                self.assert_opml(&file, role, property, number);
            }
        }
        if let Some(of_type) = of_type {
            self.assert_opml(&file, role, "type", of_type);
            self.import_home(&file, of_type);
        }
        if let Some(general) = general {
            self.assert(file.id, role, rdfs::SUB_PROPERTY_OF, general.role);
        }
        for (end, steps) in connections {
            let (pair, path) = (self.new_blank(), self.path_property(&file, &steps));
            self.assert_opml(&file, role, "connects", pair);
            self.assert_opml(&file, pair, "end", end);
            self.assert_opml(&file, pair, "path", path);
        }
        let needed = of_type.filter(|_| min > 0).map(|it| Claim::Has(role, it));
        self.write_claims(&file, whole, |_| true, Vec::from_iter(needed), true);
        self.created = Some(role);
        Ok(format!("Add {name} to {}", self.label(whole)))
    }

    pub(super) fn free_role_name<'n>(
        &self,
        whole: TermId,
        name: &'n str,
        but: Option<TermId>,
    ) -> Outcome<&'n str> {
        let (name, others) = (short_name(name, MAX_NAME)?, self.opml().all_elements(whole));
        match others
            .iter()
            .any(|it| Some(it.role) != but && self.label(it.role) == name)
        {
            true => Err(name_taken(name)),
            false => Ok(name),
        }
    }

    pub(super) fn element_of(&self, whole: TermId, id: &str) -> Outcome<Element> {
        let role = self.store.terms.find_key(id);
        let mut elements = self.opml().all_elements(whole).into_iter();
        elements.find(|it| Some(it.role) == role).ok_or_else(|| {
            let message = format!("{} has no such element.", self.label(whole));
            refusal(message, "Choose one of its own or inherited elements.")
        })
    }

    fn type_of_element(
        &self,
        new: &NewElement,
        general: Option<&Element>,
    ) -> Outcome<Option<TermId>> {
        let opml = self.opml();
        let given = new.of_type.as_deref().map(|id| opml.find(id)).transpose()?;
        let kind = given.map(|it| it.1);
        if kind.is_some_and(ThingKind::is_real) {
            return Err(not_there("That type"));
        }
        if new.kind == ElementKind::Connector && !kind.is_some_and(ThingKind::is_relation) {
            return Err(refusal(
                "A connector needs a relation.",
                "Choose one, or first make one with its ends.",
            ));
        }
        let Some(general) = general else {
            return Ok(given.map(|it| it.0));
        };
        let name = self.label(general.role);
        if general.kind != new.kind {
            return Err(refusal(
                format!("{name} is another kind of element."),
                "Specialize one of the same kind.",
            ));
        }
        match (given, general.of_type) {
            (Some((own, _)), Some(above)) if !opml.is_under(own, above) => Err(refusal(
                format!(
                    "{} is not a kind of {}, which {name} needs.",
                    self.label(own),
                    self.label(above)
                ),
                "Choose such a type, or first add that generalization.",
            )),
            _ => Ok(given.map(|it| it.0).or(general.of_type)),
        }
    }

    /// Each end of the relation, with the roles that lead to it.
    fn connections(
        &self,
        whole: TermId,
        relation: TermId,
        paths: &[Vec<String>],
    ) -> Outcome<Vec<(TermId, Vec<TermId>)>> {
        let (opml, name) = (self.opml(), self.label(relation));
        let ends = opml.ends(relation);
        if ends.len() < 2 {
            return Err(refusal(
                format!("{name} has fewer than two ends."),
                "First add its ends.",
            ));
        }
        if paths.len() != ends.len() || paths.iter().any(|it| !(1..=MAX_STEPS).contains(&it.len()))
        {
            return Err(refusal(
                format!("{name} has {} ends, and each needs an element.", ends.len()),
                format!("Choose one for each, at most {MAX_STEPS} steps from the whole."),
            ));
        }
        let mut all = Vec::new();
        for (end, path) in ends.iter().zip(paths) {
            let (mut steps, mut reached) = (Vec::new(), Some(whole));
            for id in path {
                let element =
                    self.element_of(reached.ok_or_else(|| not_there("That element"))?, id)?;
                steps.push(element.role);
                reached = element.of_type;
            }
            if let (Some(own), Some(needed)) = (reached, end.of_type)
                && !opml.is_under(own, needed)
            {
                let (end, needed, own) =
                    (self.label(end.role), self.label(needed), self.label(own));
                return Err(refusal(
                    format!(
                        "The end \"{end}\" of {name} takes {needed}, and {} is {own}.",
                        opml.path_text(&steps)
                    ),
                    format!("Choose another element, or make {own} a kind of {needed}."),
                ));
            }
            // A link of any special case of the relation has the most general end too.
            all.push((end.above.last().copied().unwrap_or(end.role), steps));
        }
        Ok(all)
    }

    /// The property that leads from a real whole to the end of a path.
    fn path_property(&mut self, file: &File, steps: &[TermId]) -> TermId {
        if let [only] = steps {
            return *only;
        }
        let name = self.opml().path_text(steps);
        let path = self.mint_in(file, &name);
        self.assert(file.id, path, rdf::TYPE, owl::OBJECT_PROPERTY);
        let chain = steps.iter().copied().map(ObjectProperty::Named).collect();
        let axiom = Axiom::SubPropertyChainOf(chain, ObjectProperty::Named(path));
        self.state(Subject::GeneralAxioms, file.id, &axiom.into());
        path
    }
}

fn count(text: &str) -> Outcome<(u32, Option<u32>)> {
    let number = |text: &str| text.trim().parse().ok().filter(|it| *it <= MAX_COUNT);
    let read = match (text.trim(), text.trim().split_once("..")) {
        ("", _) => Some((1, Some(1))),
        ("*", _) => Some((0, None)),
        (_, Some((min, max))) if max.trim() == "*" => number(min).map(|min| (min, None)),
        (_, Some((min, max))) => number(min)
            .zip(number(max))
            .map(|(min, max)| (min, Some(max))),
        (exact, None) => number(exact).map(|it| (it, Some(it))),
    };
    read.filter(|(min, max)| max.is_none_or(|max| *min <= max))
        .ok_or_else(|| {
            refusal(
                format!("\"{}\" is not a count.", text.trim()),
                format!("Type a number up to {MAX_COUNT}, or a range such as 1..2 or 0..*."),
            )
        })
}
