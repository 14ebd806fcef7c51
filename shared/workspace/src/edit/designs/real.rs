//! Real things, uses and links, with their values and roles.

use ontomill_protocol::{ElementKind, ThingKind};
use ontomill_store::vocab::{owl, rdf};
use ontomill_store::{TermId, Triple};

use super::File;
use crate::edit::Editor;
use crate::failure::{Outcome, refusal};

impl Editor<'_> {
    pub(super) fn new_real(
        &mut self,
        kind: ThingKind,
        name: &str,
        types: &[TermId],
    ) -> Outcome<TermId> {
        if types.is_empty() && kind != ThingKind::Use {
            return Err(needs_type());
        }
        let file = self.real_things_file();
        let thing = self.declare_real(&file, name, types);
        if kind == ThingKind::Use {
            let class = self.opml_term("Use");
            self.assert(file.id, thing, rdf::TYPE, class);
        }
        Ok(thing)
    }

    fn declare_real(&mut self, file: &File, name: &str, types: &[TermId]) -> TermId {
        let thing = self.mint_in(file, name);
        self.assert(file.id, thing, rdf::TYPE, owl::NAMED_INDIVIDUAL);
        for class in types {
            self.assert(file.id, thing, rdf::TYPE, *class);
            self.import_home(file, *class);
        }
        thing
    }

    pub(super) fn type_real(
        &mut self,
        file: &File,
        (thing, kind): (TermId, ThingKind),
        class: TermId,
        holds: bool,
    ) -> Outcome {
        if holds {
            self.assert(file.id, thing, rdf::TYPE, class);
            self.import_home(file, class);
            return Ok(());
        }
        if kind == ThingKind::Use {
            let class = self.opml_term("Use");
            self.assert(file.id, thing, rdf::TYPE, class);
        } else if self.opml().generals(thing) == [class] {
            return Err(needs_type());
        }
        self.retract_value(Triple::new(thing, rdf::TYPE, class));
        Ok(())
    }

    fn real_thing(&self, id: &str) -> Outcome<TermId> {
        match self.opml().find(id)? {
            (thing, kind) if kind.is_real() => Ok(thing),
            (class, _) => Err(refusal(
                format!("{} is a kind of thing, not a real one.", self.label(class)),
                "Choose a real thing, a link or a use.",
            )),
        }
    }

    pub(super) fn set_amount(
        &mut self,
        id: &str,
        quantity: &str,
        number: &str,
        unit: &str,
    ) -> Outcome<String> {
        let thing = self.real_thing(id)?;
        let file = self.file_of(thing)?;
        let (property, measure) = self.quantity_in(&file, quantity, unit)?;
        let value = self.decimal(measure.read(number)?);
        self.retract_values(thing, property);
        self.assert(file.id, thing, property, value);
        Ok(format!(
            "Set the {} of {}",
            quantity.trim(),
            self.label(thing)
        ))
    }

    pub(super) fn clear_amount(&mut self, id: &str, quantity: &str) -> Outcome<String> {
        let (thing, quantity) = (self.real_thing(id)?, self.entity(quantity)?);
        self.file_of(thing)?;
        self.retract_values(thing, quantity);
        Ok(format!(
            "Remove the {} of {}",
            self.label(quantity),
            self.label(thing)
        ))
    }

    fn retract_values(&mut self, thing: TermId, quantity: TermId) {
        let old = self
            .store
            .asserted()
            .matching(Some(thing), Some(quantity), None);
        for triple in Vec::from_iter(old) {
            self.retract_value(triple);
        }
    }

    /// A thing of the wrong type, or one too many, is accepted: the constraints report it.
    pub(super) fn fill_role(
        &mut self,
        whole: &str,
        role: &str,
        thing: &str,
        holds: bool,
    ) -> Outcome<String> {
        let whole = self.real_thing(whole)?;
        let file = self.file_of(whole)?;
        if !holds {
            let (role, thing) = (self.entity(role)?, self.entity(thing)?);
            self.retract_value(Triple::new(whole, role, thing));
            return Ok(format!(
                "Take {} out of {}",
                self.label(thing),
                self.label(whole)
            ));
        }
        let (element, thing) = (self.element_of(whole, role)?, self.real_thing(thing)?);
        if element.kind == ElementKind::Device {
            // With two devices, the reasoner would take them for one thing.
            self.retract_values(whole, element.role);
        }
        self.assert(file.id, whole, element.role, thing);
        self.import_home(&file, thing);
        Ok(format!(
            "Give {} a role in {}",
            self.label(thing),
            self.label(whole)
        ))
    }

    pub(super) fn add_real_link(
        &mut self,
        whole: &str,
        connector: &str,
        ends: &[String],
    ) -> Outcome<String> {
        let whole = self.real_thing(whole)?;
        let (file, connector) = (self.file_of(whole)?, self.element_of(whole, connector)?);
        let relation = connector
            .of_type
            .filter(|_| connector.kind == ElementKind::Connector);
        let roles = relation.map(|it| self.opml().ends(it)).unwrap_or_default();
        let things = ends
            .iter()
            .map(|id| self.real_thing(id))
            .collect::<Outcome<Vec<_>>>()?;
        let name = self.label(connector.role);
        if roles.len() != things.len() || things.is_empty() {
            return Err(refusal(
                format!("A link of {name} needs a real thing at each end."),
                "Choose a connector, and a thing for each of its ends.",
            ));
        }
        let between = Vec::from_iter(things.iter().map(|it| self.label(*it))).join(" – ");
        let label = format!("{between} ({name})");
        let link = self.declare_real(&file, &label, relation.as_slice());
        for (end, thing) in roles.iter().zip(things) {
            self.assert(file.id, link, end.role, thing);
            self.import_home(&file, thing);
        }
        self.assert(file.id, whole, connector.role, link);
        self.created = Some(link);
        Ok(format!("Link {between}"))
    }
}

fn needs_type() -> ontomill_protocol::Failure {
    refusal(
        "A real thing or a link needs a type.",
        "Choose one, or first make an artifact or a relation.",
    )
}
