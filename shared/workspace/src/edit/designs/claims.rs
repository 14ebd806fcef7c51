//! Generalizations, specified artifacts and limits, as the axioms of a class.

use ontomill_axioms::{Axiom, ClassExpression, DataRange, Facet, ObjectProperty};
use ontomill_protocol::{EntityChoice, LimitForm, LimitSense, ThingKind};
use ontomill_store::vocab::{owl, rdf, rdfs, xsd};
use ontomill_store::{TermId, Triple};

use super::{File, MAX_NAME, short_name};
use crate::designs::{Claim, Limit, Measure, conjuncts};
use crate::edit::{Editor, required};
use crate::failure::{Outcome, not_there, refusal};
use crate::view::frames::subject::Subject;

impl Editor<'_> {
    pub(super) fn generalize(&mut self, id: &str, general: &str, holds: bool) -> Outcome<String> {
        let (thing, kind) = self.opml().find(id)?;
        let general = match holds {
            true => self.general_for(kind, general)?,
            false => self.opml().find(general)?.0,
        };
        let (file, name, its_name) = (self.file_of(thing)?, self.label(thing), self.label(general));
        if holds && self.opml().lineage(general).contains(&thing) {
            return Err(refusal(
                format!("{its_name} is already a special case of {name}."),
                "Choose another, or first remove that generalization.",
            ));
        }
        if kind.is_real() {
            self.type_real(&file, (thing, kind), general, holds)?;
        } else {
            let claim = Claim::General(general);
            self.revise(
                &file,
                thing,
                |it| *it != claim,
                holds.then(|| claim.clone()),
            );
        }
        Ok(match holds {
            true => format!("Put {name} under {its_name}"),
            false => format!("Take {name} from under {its_name}"),
        })
    }

    pub(super) fn specify(&mut self, id: &str, artifact: &EntityChoice) -> Outcome<String> {
        let (model, kind) = self.opml().find(id)?;
        if !kind.is_model() {
            return Err(refusal(
                "Only a product model specifies an artifact.",
                "Choose a requirement or a design.",
            ));
        }
        let (file, specifies) = (self.file_of(model)?, self.opml_term("specifies"));
        let old = self
            .store
            .asserted()
            .matching(Some(model), Some(specifies), None);
        self.retracted.extend(old);
        let claim = self.state_artifact(&file, model, artifact)?;
        self.revise(
            &file,
            model,
            |it| !matches!(it, Claim::Device(_)),
            Some(claim),
        );
        Ok(format!("Change the artifact of {}", self.label(model)))
    }

    pub(super) fn state_artifact(
        &mut self,
        file: &File,
        model: TermId,
        choice: &EntityChoice,
    ) -> Outcome<Claim> {
        let artifact = match choice {
            EntityChoice::Existing(id) => match self.opml().find(id)? {
                (artifact, ThingKind::Artifact) => artifact,
                _ => return Err(not_there("That artifact")),
            },
            EntityChoice::New(name) => {
                let name = self.free_thing_name(required(name, "name of the artifact")?, None)?;
                self.declare_class(file, ThingKind::Artifact, name)
            }
        };
        self.assert_opml(file, model, "specifies", artifact);
        Ok(Claim::Device(artifact))
    }

    pub(super) fn add_limit(&mut self, id: &str, form: &LimitForm) -> Outcome<String> {
        let (class, kind) = self.opml().find(id)?;
        if kind.is_real() || form.of_device && !kind.is_model() {
            return Err(refusal(
                format!("{} cannot have this limit.", self.label(class)),
                "Give a real thing a value, and limit a device in a requirement or a design.",
            ));
        }
        let file = self.file_of(class)?;
        let (quantity, measure) = self.quantity_in(&file, &form.quantity, &form.unit)?;
        let number = measure.read(&form.number)?;
        let (lower, upper) = match form.sense {
            LimitSense::Under => (None, Some((number, false))),
            LimitSense::AtMost => (None, Some((number, true))),
            LimitSense::Over => (Some((number, false)), None),
            LimitSense::AtLeast => (Some((number, true)), None),
            LimitSense::Between => match measure.read(&form.upper)? {
                upper if upper < number => {
                    return Err(refusal(
                        "The second number is below the first.",
                        "Give the lower one first.",
                    ));
                }
                upper => (Some((number, true)), Some((upper, true))),
            },
        };
        let limit = Limit {
            quantity,
            of_device: form.of_device,
            lower,
            upper,
        };
        self.revise(&file, class, |_| true, Some(Claim::Limit(limit)));
        Ok(format!("Add a limit to {}", self.label(class)))
    }

    pub(super) fn remove_limit(&mut self, id: &str, text: &str) -> Outcome<String> {
        let (class, _) = self.opml().find(id)?;
        let found = self
            .opml()
            .limits(class)
            .into_iter()
            .find(|it| it.1 == text);
        let claim = Claim::Limit(found.ok_or_else(|| not_there("That limit"))?.0);
        self.revise(&self.file_of(class)?, class, |it| *it != claim, None);
        Ok(format!("Remove a limit of {}", self.label(class)))
    }

    /// A new quantity is declared in the file, and a known one is imported.
    pub(super) fn quantity_in(
        &mut self,
        file: &File,
        name: &str,
        unit: &str,
    ) -> Outcome<(TermId, Measure)> {
        let name = short_name(required(name, "quantity")?, MAX_NAME)?;
        let measure = self.opml().measure(name, unit)?;
        let quantity = self.store.terms.intern_iri(&measure.iri);
        if !measure.typed.has_dimension() && !self.opml().is_used(quantity) {
            self.notes.push(match measure.typed.symbol.as_str() {
                "" => format!("{name} is a plain number, without a unit."),
                symbol => {
                    format!("The unit \"{symbol}\" is not known, so it converts to no other.")
                }
            });
        }
        let (models, _) = self.opml().files(self.imports);
        match self.opml().home(quantity) {
            Some(home) if models.contains(&home) || home == file.id => {
                self.import_home(file, quantity);
            }
            // Models never import real things.
            _ => {
                self.assert(file.id, quantity, rdf::TYPE, owl::DATATYPE_PROPERTY);
                self.assert(file.id, quantity, rdf::TYPE, owl::FUNCTIONAL_PROPERTY);
                self.assert_text(file.id, quantity, rdfs::LABEL, name);
                let shown = match self.opml().stated(quantity, "unit") {
                    Some(_) => self.opml().units(quantity).1.symbol,
                    None => measure.typed.symbol.clone(),
                };
                for (property, symbol) in [("unit", &measure.stored.symbol), ("shownIn", &shown)] {
                    let symbol = self.store.terms.intern_string(symbol);
                    self.assert_opml(file, quantity, property, symbol);
                }
            }
        }
        Ok((quantity, measure))
    }

    pub(super) fn decimal(&mut self, number: f64) -> TermId {
        (self.store.terms).intern_typed(&number.to_string(), xsd::DECIMAL)
    }

    fn revise(
        &mut self,
        file: &File,
        class: TermId,
        is_kept: impl Fn(&Claim) -> bool,
        added: Option<Claim>,
    ) {
        let has_elements = self.opml().stated(class, "ownElement").is_some();
        self.write_claims(file, class, is_kept, Vec::from_iter(added), has_elements);
    }

    /// Writes a class's statements anew. A product model with limits and no elements is defined by
    /// them. Axioms that no form could have written are left alone.
    pub(super) fn write_claims(
        &mut self,
        file: &File,
        class: TermId,
        is_kept: impl Fn(&Claim) -> bool,
        added: Vec<Claim>,
        has_elements: bool,
    ) {
        let (opml, mut old, mut claims) = (self.opml(), Vec::<Triple>::new(), Vec::new());
        let mut says_more = has_elements;
        for stated in opml.axioms(class) {
            let parts = conjuncts(&stated.annotated.axiom, class);
            let parts = Vec::from_iter(parts.iter().map(|it| opml.claim(it)));
            if parts.contains(&Claim::Other) {
                says_more = true;
            } else {
                claims.extend(parts.into_iter().filter(&is_kept));
                old.push(stated.main);
            }
        }
        let is_model = opml.class_kind(class).is_some_and(ThingKind::is_model);
        claims.extend(added);
        let has_limit = claims.iter().any(|it| matches!(it, Claim::Limit(_)));
        let mut parts = Vec::new();
        for claim in &claims {
            if let Claim::General(other) | Claim::Device(other) = claim {
                self.import_home(file, *other);
            }
            let part = self.expression_of(claim).filter(|it| !parts.contains(it));
            parts.extend(part);
        }
        let subject = || ClassExpression::Class(class);
        let axioms = match (is_model && has_limit && !says_more, parts.len()) {
            (true, 1) => vec![Axiom::EquivalentClasses(vec![subject(), parts.remove(0)])],
            (true, _) => vec![Axiom::EquivalentClasses(vec![
                subject(),
                ClassExpression::ObjectIntersectionOf(parts),
            ])],
            (false, _) => {
                Vec::from_iter(parts.into_iter().map(|it| Axiom::SubClassOf(subject(), it)))
            }
        };
        for axiom in axioms {
            self.state(Subject::GeneralAxioms, file.id, &axiom.into());
        }
        for main in old {
            self.retract(main);
        }
    }

    fn expression_of(&mut self, claim: &Claim) -> Option<ClassExpression> {
        let device = self.opml_term("device");
        let some = |role, filler| {
            ClassExpression::ObjectSomeValuesFrom(ObjectProperty::Named(role), Box::new(filler))
        };
        Some(match claim {
            Claim::General(general) => ClassExpression::Class(*general),
            Claim::Device(artifact) => some(device, ClassExpression::Class(*artifact)),
            Claim::Has(role, class) => some(*role, ClassExpression::Class(*class)),
            Claim::Limit(limit) => {
                let mut facets = Vec::new();
                for (side, bound) in [("min", limit.lower), ("max", limit.upper)] {
                    if let Some((number, included)) = bound {
                        let how = if included { "Inclusive" } else { "Exclusive" };
                        let facet =
                            (self.store.terms).intern_iri(&[xsd::NAMESPACE, side, how].concat());
                        facets.push(Facet {
                            facet,
                            value: self.decimal(number),
                        });
                    }
                }
                let range = DataRange::Restriction(xsd::DECIMAL, facets);
                match ClassExpression::DataSomeValuesFrom(limit.quantity, range) {
                    own if limit.of_device => some(device, own),
                    own => own,
                }
            }
            Claim::Other => return None,
        })
    }
}
