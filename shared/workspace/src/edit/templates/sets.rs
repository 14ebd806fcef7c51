//! The templates that come with the product. They hold nothing yielded, which opening adds.

use ontomill_protocol::{Role, TemplateSet};
use ontomill_reference_data::{File, templates};
use ontomill_templates::Schema;
use ontomill_templates::stored::TEMPLATE_PREFIX;

use crate::documents::{self, stem};
use crate::edit::Editor;
use crate::failure::Outcome;
use crate::imports::Resolution;
use crate::inputs;

const AP239: &str = "ap239_product_life_cycle_support_arm_lf";

impl Editor<'_> {
    /// What is open already is left as it is, with any changes that were made to it.
    pub(super) fn open_set(&mut self, set: TemplateSet) -> Outcome<String> {
        use templates::*;
        let (title, first, files): (_, _, &[File]) = match set {
            TemplateSet::Embryo => ("the embryo's templates", "Wheel", &[EMBRYO]),
            TemplateSet::Ap239 => ("the AP239 templates", "representing_part", &[PLCS]),
            TemplateSet::Shipment => ("the shipment example", "Shipment", &[SHIPMENT, SHIPPING]),
            TemplateSet::Bike => ("the bike example", "Bike", &[BIKE, EMBRYO, CYCLES, BIKES]),
            TemplateSet::CarFamily => ("the car family", "Car", &[CAR_FAMILY, EMBRYO, CARS]),
        };
        let shown = format!("{}#{TEMPLATE_PREFIX}{first}", library_iri(files[0]));
        let (open, closed): (Vec<&File>, Vec<&File>) =
            files.iter().rev().partition(|it| self.is_open(**it));
        let notes = open
            .iter()
            .map(|it| format!("{} is open already.", it.name));
        self.notes.extend(notes);
        let input = |file: &&File| {
            inputs::bundled(file, file.name.ends_with(".ttl").then_some(Role::Library))
        };
        if !closed.is_empty() {
            self.load(closed.iter().map(input).collect())?;
        }
        if set == TemplateSet::Ap239 && !self.has_whole_schema(AP239) {
            self.notes.push(format!(
                "These templates need the schema {AP239}, edition 1. Open its EXPRESS file."
            ));
        }
        self.created = Some(self.iri(&shown)?);
        Ok(format!("Open {title}"))
    }

    fn is_open(&self, file: File) -> bool {
        let by_iri = self.imports.resolve(self.store, &library_iri(file));
        documents::of_user(self.store).any(|it| it.1.name == file.name)
            || matches!(by_iri, Resolution::Loaded(_))
            || file.name.ends_with(".exp") && self.has_whole_schema(stem(file.name))
    }

    fn has_whole_schema(&self, name: &str) -> bool {
        Schema::named(self.sources.model(), name).is_some_and(|it| !self.sources.is_core(it.id))
    }
}

fn library_iri(file: File) -> String {
    format!("http://example.org/{}", stem(file.name))
}
