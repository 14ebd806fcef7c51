//! What a filled-in form, or a deletion, comes to.

use ontomill_protocol::{Complaint, Destination, Filling, Severity};
use ontomill_step::{Member, Plan};
use ontomill_store::DocumentId;
use ontomill_templates::Pattern;
use ontomill_templates::objects::{Blueprint, Made, Maker, Objection, Obstacle, Reader};

use super::Context;
use crate::failure::{Outcome, refusal};
use crate::sources::some_of;
use crate::{documents, values};

pub(crate) struct Filled {
    /// `None` stands for a new file.
    pub destination: Option<DocumentId>,
    pub complaints: Vec<Complaint>,
    /// `None` if there is an error.
    pub outcome: Option<(Made, Plan)>,
}

impl Context<'_> {
    pub(super) fn destination(
        self,
        blueprint: &Blueprint,
        wanted: &Destination,
    ) -> Outcome<Option<DocumentId>> {
        let id = match wanted {
            Destination::NewFile => return Ok(None),
            Destination::Document(id) => Some(*id),
            Destination::Object(root) => self.home(values::entity(self.store, root)?),
        };
        let id = id.ok_or_else(|| refusal("This object is inferred.", "Choose another."))?;
        let name = &documents::get(self.store, id)?.name;
        let is_own_rdf = matches!(wanted, Destination::Object(_))
            && self.store.source(id).is_none()
            && !documents::is_locked(self.store, id);
        if !is_own_rdf && !self.targets(blueprint.schema.id).contains(&id) {
            let schema = &self.sources.model()[blueprint.schema.id].name;
            return Err(refusal(
                format!("{name} cannot hold instances of the schema {schema}."),
                "Write to a new file, to a Part 21 file of that schema, or to RDF data.",
            ));
        }
        Ok(Some(id))
    }

    pub(super) fn maker<'b>(
        self,
        blueprint: &'b Blueprint<'b>,
        id: Option<DocumentId>,
    ) -> Maker<'b> {
        Maker::new(blueprint, id.map(|it| self.store.asserted_in(it)))
    }

    pub fn fill(
        self,
        template: usize,
        blueprint: &Blueprint,
        filling: &Filling,
    ) -> Outcome<Filled> {
        let destination = self.destination(blueprint, &filling.destination)?;
        let old = match &filling.destination {
            Destination::Object(root) => Some(self.object(template, blueprint, root)?),
            _ => None,
        };
        let mut given = vec![Vec::new(); blueprint.pattern.parameters.len()];
        for (input, text) in &filling.values {
            given[self.input(template, blueprint, input)?].push(text.clone());
        }
        let mut reader = Reader::new(blueprint, self.scope(destination));
        let (values, mut objections) = reader.read(&given, &[], old.as_ref().map(|it| &it.values));
        let outcome = (!objections.iter().any(Objection::is_error)).then(|| {
            let mut maker = self.maker(blueprint, destination);
            match &old {
                Some(object) => maker.change(object, &values),
                None => maker.make(&values).map(|it| (it, maker.into_plan())),
            }
        });
        let outcome = outcome.and_then(|it| it.map_err(|error| objections.push(error)).ok());
        objections.extend(outcome.iter().flat_map(|it| it.0.warnings.clone()));
        if old.is_none() && outcome.as_ref().is_some_and(|it| it.0.is_idle) {
            objections.push(self.exists_already(template));
        }
        Ok(Filled {
            destination,
            complaints: Vec::from_iter(
                objections
                    .into_iter()
                    .map(|it| complaint(blueprint, it, None)),
            ),
            outcome,
        })
    }

    pub fn input(self, template: usize, blueprint: &Blueprint, name: &str) -> Outcome<usize> {
        blueprint.pattern.parameter(name).ok_or_else(|| {
            let names = blueprint
                .pattern
                .parameters
                .iter()
                .map(|it| it.input.name.as_str());
            refusal(
                format!("{} has no input {name}.", self.name(template)),
                format!("Its inputs are: {}.", Vec::from_iter(names).join(", ")),
            )
        })
    }

    pub(super) fn exists_already(self, template: usize) -> Objection {
        let name = self.name(template);
        Objection {
            severity: Severity::Info,
            parameter: None,
            message: format!("This object of {name} exists already, so nothing is added."),
        }
    }

    pub fn deletion(
        self,
        template: usize,
        blueprint: &Blueprint,
        root: &str,
    ) -> Outcome<(Option<DocumentId>, Plan)> {
        let object = self.object(template, blueprint, root)?;
        let destination = self.destination(blueprint, &Destination::Object(root.to_owned()))?;
        let label = self.words.label(object.root);
        let described = |it: &_| format!("{} ({})", self.words.label(*it), self.entity_of(*it));
        let variants = self.variants(template).into_iter();
        let mut as_variant = variants.filter_map(|pattern| {
            self.with_pattern(&pattern, |it| {
                Some(it.deletion(&it.object(object.root).ok()??))
            })
        });
        let plan = as_variant
            .next()
            .unwrap_or_else(|| blueprint.deletion(&object));
        let plan = plan.map_err(|obstacle| match obstacle {
            Obstacle::Users(users) => refusal(
                format!(
                    "{label} cannot be deleted, since it is used by {}.",
                    some_of(&Vec::from_iter(users.iter().map(described)))
                ),
                "Delete those first, or remove their references.",
            ),
            Obstacle::TooFew(instance) => refusal(
                format!(
                    "{label} cannot be deleted, since {} would be left with too few members.",
                    described(&instance)
                ),
                "Delete what else uses that first, or give it another member.",
            ),
        })?;
        Ok((destination, plan))
    }

    /// The templates that vary one, the largest first: an object goes with all that extends it.
    fn variants(self, template: usize) -> Vec<Pattern> {
        let mut variants = self
            .catalog
            .with_compiler(self.store, self.sources, |compiler| {
                let mut all = Vec::from_iter(0..self.catalog.templates.len());
                all.retain(|it| *it != template && compiler.ancestry(*it).contains(&template));
                Vec::from_iter(
                    all.into_iter()
                        .filter_map(|it| compiler.compile(it).sound().cloned()),
                )
            });
        variants.sort_by_key(|it| std::cmp::Reverse(it.nodes.len()));
        variants
    }

    /// A plan is carried out in one Part 21 file, or else in RDF alone.
    pub fn require_one_home(self, destination: Option<DocumentId>, plan: &Plan) -> Outcome {
        let altered = plan.altered.iter().map(|it| &it.instance);
        let is_rdf = |id: Option<_>| {
            id.is_some_and(|it| {
                self.store.source(it).is_none() && !documents::is_locked(self.store, it)
            })
        };
        let mut homes = altered.chain(&plan.deleted).map(|it| (*it, self.home(*it)));
        match homes.find(|it| it.1 != destination && !(is_rdf(it.1) && is_rdf(destination))) {
            None => Ok(()),
            Some((instance, home)) => Err(refusal(
                format!(
                    "{} is in {}, apart from the rest of its object.",
                    self.words.label(instance),
                    home.map_or("no document", |it| documents::name(self.store, it))
                ),
                "Edit the instances one by one in Review.",
            )),
        }
    }
}

impl Filled {
    pub fn into_plan(self) -> Outcome<(Member, Plan)> {
        let mut errors = self
            .complaints
            .iter()
            .filter(|it| it.severity == Severity::Error);
        let outcome = self.outcome.map(|(made, plan)| (made.root, plan));
        outcome.ok_or_else(|| {
            let reason = errors.next().map_or("", |it| &it.message);
            refusal("The object is not written.", reason)
        })
    }
}

pub(super) fn complaint(
    blueprint: &Blueprint,
    objection: Objection,
    cell: Option<String>,
) -> Complaint {
    let parameter = objection
        .parameter
        .map(|it| &blueprint.pattern.parameters[it]);
    Complaint {
        severity: objection.severity,
        input: parameter.map(|it| it.input.name.clone()),
        cell,
        message: objection.message,
    }
}
