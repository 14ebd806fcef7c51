//! Edits of product models and real things, in the engineer's words.

mod claims;
mod elements;
mod files;
mod real;

use ontomill_protocol::{DesignsEdit, DesignsExample, EntityChoice, NewThing, ThingKind};
use ontomill_reference_data::designs as examples;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{TermId, Triple};

use self::files::File;
use super::{Editor, required, short_name};
use crate::designs::{self, Claim, KINDS, Opml};
use crate::failure::{Outcome, not_there, refusal};
use crate::inputs;
use crate::values::Words;

const MAX_NAME: usize = 200;

impl Editor<'_> {
    pub(super) fn designs(&mut self, edit: DesignsEdit) -> Outcome<String> {
        match edit {
            DesignsEdit::OpenExample(example) => self.open_designs(example),
            DesignsEdit::New(thing) => self.new_thing(&thing),
            DesignsEdit::Rename { id, name } => self.rename_thing(&id, &name),
            DesignsEdit::Delete { id } => self.delete_thing(&id),
            DesignsEdit::Generalize { id, general, holds } => self.generalize(&id, &general, holds),
            DesignsEdit::Specify { model, artifact } => self.specify(&model, &artifact),
            DesignsEdit::AddLimit { id, limit } => self.add_limit(&id, &limit),
            DesignsEdit::RemoveLimit { id, limit } => self.remove_limit(&id, &limit),
            DesignsEdit::AddElement { whole, element } => self.add_element(&whole, &element),
            DesignsEdit::SetValue {
                id,
                quantity,
                number,
                unit,
            } => self.set_amount(&id, &quantity, &number, &unit),
            DesignsEdit::ClearValue { id, quantity } => self.clear_amount(&id, &quantity),
            DesignsEdit::Fill {
                whole,
                role,
                thing,
                holds,
            } => self.fill_role(&whole, &role, &thing, holds),
            DesignsEdit::AddLink {
                whole,
                connector,
                ends,
            } => self.add_real_link(&whole, &connector, &ends),
        }
    }

    fn opml(&self) -> Opml<'_> {
        Opml {
            store: self.store,
            words: Words::new(self.store, self.languages),
        }
    }

    fn opml_term(&mut self, name: &str) -> TermId {
        self.store.terms.intern_iri(&designs::iri(name))
    }

    fn assert_opml(&mut self, file: &File, subject: TermId, property: &str, object: TermId) {
        let property = self.opml_term(property);
        self.assert(file.id, subject, property, object);
    }

    fn open_designs(&mut self, example: DesignsExample) -> Outcome<String> {
        let (name, files) = match example {
            DesignsExample::PlateFastening => ("plate fastening", examples::PLATE_FASTENING),
            DesignsExample::CarLimits => ("car limits", examples::CAR_LIMITS),
            DesignsExample::Powertrain => ("powertrain", examples::POWERTRAIN),
            DesignsExample::Plumbing => ("plumbing", examples::PLUMBING),
        };
        // Opening it again would replace the files, and with them the user's changes.
        if (self.store.documents()).any(|(_, open)| files.iter().any(|it| it.name == open.name)) {
            return Err(refusal(
                format!("The {name} example is already open."),
                "To start it afresh, first remove its files under Files.",
            ));
        }
        let files = files.iter().map(|file| inputs::bundled(file, None));
        self.load(files.collect())?;
        let shown = match example {
            DesignsExample::PlateFastening => "plate-fastening#PlatesHeldTogether",
            DesignsExample::CarLimits => "car-terms#CarUnder2000Kg",
            DesignsExample::Powertrain => "powertrain#ManualCar",
            DesignsExample::Plumbing => "plumbing#CopperHeatExchanger",
        };
        self.created = Some(self.iri(&format!("http://example.org/{shown}"))?);
        Ok(format!("Open the {name} example"))
    }

    fn new_thing(&mut self, new: &NewThing) -> Outcome<String> {
        let name = self.free_thing_name(&new.name, None)?;
        let generals = new
            .generalizations
            .iter()
            .map(|id| self.general_for(new.kind, id));
        let generals = generals.collect::<Outcome<Vec<_>>>()?;
        let thing = match new.kind.is_real() {
            true => self.new_real(new.kind, name, &generals)?,
            false => self.new_kind(new, name, generals)?,
        };
        self.created = Some(thing);
        Ok(format!("Add {name}"))
    }

    fn new_kind(&mut self, new: &NewThing, name: &str, generals: Vec<TermId>) -> Outcome<TermId> {
        let file = match new.file {
            Some(id) => self.models_file(id)?,
            None => self.new_level_file(required(&new.new_file, "file name")?, false),
        };
        let class = self.declare_class(&file, new.kind, name);
        let inherits_artifact = generals
            .iter()
            .any(|it| !self.opml().specified(*it).is_empty());
        let mut claims = Vec::from_iter(generals.into_iter().map(Claim::General));
        match new.artifact.as_ref().filter(|_| new.kind.is_model()) {
            Some(EntityChoice::New(artifact)) if artifact.trim() == name => {
                return Err(refusal(
                    "The model and its artifact have the same name.",
                    "Name them apart.",
                ));
            }
            Some(choice) => claims.push(self.state_artifact(&file, class, choice)?),
            None if new.kind.is_model() && !inherits_artifact => {
                return Err(refusal(
                    "A product model specifies an artifact.",
                    "Choose or name one.",
                ));
            }
            None => {}
        }
        self.write_claims(&file, class, |_| true, claims, false);
        Ok(class)
    }

    fn declare_class(&mut self, file: &File, kind: ThingKind, name: &str) -> TermId {
        let class = self.mint_in(file, name);
        self.assert(file.id, class, rdf::TYPE, owl::CLASS);
        for name in KINDS.iter().filter(|it| it.0 == kind).flat_map(|it| it.1) {
            let kind = self.opml_term(name);
            self.assert(file.id, class, rdf::TYPE, kind);
        }
        class
    }

    fn general_for(&self, kind: ThingKind, id: &str) -> Outcome<TermId> {
        let (general, its_kind) = self.opml().find(id)?;
        if !kind.may_be_under(its_kind) {
            let (its_kind, kind) = (its_kind.title(), kind.title());
            return Err(refusal(
                format!(
                    "{} ({its_kind}) cannot generalize the kind \"{kind}\".",
                    self.label(general)
                ),
                "Choose something of a like kind.",
            ));
        }
        Ok(general)
    }

    /// Lists and messages tell things apart by their names alone.
    fn free_thing_name<'n>(&self, name: &'n str, but: Option<TermId>) -> Outcome<&'n str> {
        let name = short_name(name, MAX_NAME)?;
        let mut things = self.opml().things().into_iter();
        if things.any(|(it, _)| Some(it) != but && self.label(it) == name) {
            return Err(name_taken(name));
        }
        Ok(name)
    }

    /// A thing or an element.
    fn thing_or_element(&self, id: &str) -> Outcome<TermId> {
        let (opml, term) = (self.opml(), self.store.terms.find_key(id));
        let found = term.filter(|it| opml.kind(*it).is_some() || opml.element(*it).is_some());
        found.ok_or_else(|| not_there("That model, thing or element"))
    }

    fn rename_thing(&mut self, id: &str, name: &str) -> Outcome<String> {
        let thing = self.thing_or_element(id)?;
        let name = match self.opml().element(thing) {
            Some(element) => self.free_role_name(element.owner, name, Some(thing))?,
            None => self.free_thing_name(name, Some(thing))?,
        };
        let (file, old) = (self.file_of(thing)?, self.label(thing));
        let mut labels = self.store.asserted().objects(thing, rdfs::LABEL);
        let shown = labels.find(|it| self.store.terms.text(*it) == old);
        drop(labels);
        self.retracted
            .extend(shown.map(|it| Triple::new(thing, rdfs::LABEL, it)));
        self.assert_text(file.id, thing, rdfs::LABEL, name);
        Ok(format!("Rename {old} to {name}"))
    }

    fn delete_thing(&mut self, id: &str) -> Outcome<String> {
        let thing = self.thing_or_element(id)?;
        let (file, opml) = (self.file_of(thing)?, self.opml());
        let (name, element) = (self.label(thing), opml.element(thing));
        let mut doomed = vec![thing];
        doomed.extend(
            self.store
                .asserted()
                .objects(thing, opml.term("ownElement")),
        );
        if !opml.kind(thing).is_some_and(ThingKind::is_real) {
            self.require_unneeded(&name, &doomed)?;
        }
        if let Some(element) = element {
            let is_kept = |it: &Claim| !matches!(it, Claim::Has(role, _) if *role == thing);
            let roles = self
                .store
                .asserted()
                .objects(element.owner, self.opml().term("ownElement"));
            let has_others = roles.count() > 1;
            self.write_claims(&file, element.owner, is_kept, Vec::new(), has_others);
        }
        for term in doomed {
            self.erase_thing(term);
        }
        Ok(format!("Delete {name}"))
    }

    fn erase_thing(&mut self, term: TermId) {
        let (opml, graph) = (self.opml(), self.store.asserted());
        let pairs = graph.objects(term, opml.term("connects"));
        let paths = pairs.filter_map(|pair| opml.stated(pair, "path"));
        let is_its_own =
            |it: &TermId| opml.steps(*it).len() > 1 && self.references_to(*it).len() == 1;
        let chains = Vec::from_iter(paths.filter(is_its_own));
        let mut triples = self.description_of(term);
        triples.extend(self.references_to(term));
        triples.extend(chains.into_iter().flat_map(|it| self.description_of(it)));
        for triple in triples {
            self.retract(triple);
        }
    }

    /// Refuses while anything but the doomed terms, and their whole, builds on one of them.
    fn require_unneeded(&self, name: &str, doomed: &[TermId]) -> Outcome {
        let (opml, graph) = (self.opml(), self.store.asserted());
        let is_inner = |it: TermId| self.store.terms.is_blank(it) || opml.steps(it).len() > 1;
        let outward = |it: TermId| {
            let references = graph.matching(None, None, Some(it)).map(|it| it.subject);
            references.filter(move |_| doomed.contains(&it) || is_inner(it))
        };
        let mut users = Vec::new();
        for term in doomed {
            let owner = opml.element(*term).map(|it| it.owner);
            let around = ontomill_store::closure(*term, outward).into_iter();
            users.extend(around.filter(|it| Some(*it) != owner && !is_inner(*it)));
            users.extend(graph.with_predicate(*term).map(|it| it.subject));
        }
        users.retain(|it| !doomed.contains(it));
        let mut users = opml.words.sorted(users);
        users.dedup();
        if users.is_empty() {
            return Ok(());
        }
        let named = Vec::from_iter(users.iter().take(5).map(|it| self.label(*it))).join(", ");
        let more = if users.len() > 5 { " and others" } else { "" };
        Err(refusal(
            format!("{name} is needed by {named}{more}."),
            "Change or delete those first.",
        ))
    }
}

fn name_taken(name: &str) -> ontomill_protocol::Failure {
    refusal(
        format!("The name \"{name}\" is taken."),
        "Choose another name.",
    )
}
