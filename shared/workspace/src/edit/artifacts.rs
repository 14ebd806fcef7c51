//! Describing parts. All goes into the review, whose keys follow a delivery to its next version.

use ontomill_protocol::{ArtifactsEdit, Aspect, ConnectionEnd, ConnectionKind, EntityChoice};
use ontomill_reference_data::artifacts::{CLOCK_ARTIFACTS, CLOCK_GEAR, CLOCK_STEP};
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Step, TermId, Triple};
use ontomill_validate::counted_name;

use super::{Editor, short_name};
use crate::artifacts::{
    ARTIFACT, ASSOCIATION, AT_FEATURE, CONNECTS, Cpm, HAS_FEATURE, HAS_SUB_ARTIFACT, NAME,
    NAMESPACE, aspect_terms, connection_class,
};
use crate::failure::{Outcome, not_there, refusal};
use crate::inputs;
use crate::review;

const LONGEST_NAME: usize = 500;

impl Editor<'_> {
    pub(super) fn artifacts(&mut self, edit: ArtifactsEdit) -> Outcome<String> {
        match edit {
            ArtifactsEdit::OpenClock => {
                let files = [CLOCK_STEP, CLOCK_ARTIFACTS].map(|file| inputs::bundled(&file, None));
                self.load(files.into())?;
                self.created = Some(self.store.terms.intern_iri(CLOCK_GEAR));
                Ok("Open the clock example".to_owned())
            }
            ArtifactsEdit::New { name, within } => self.new_artifact(&name, within.as_deref()),
            ArtifactsEdit::Rename { artifact, name } => self.rename_artifact(&artifact, &name),
            ArtifactsEdit::Delete { artifact } => self.delete_artifact(&artifact),
            ArtifactsEdit::Add {
                part,
                aspect,
                value,
            } => self.add_aspect(&part, aspect, value),
            ArtifactsEdit::Remove {
                part,
                aspect,
                value,
            } => self.remove_aspect(&part, aspect, &value),
            ArtifactsEdit::Connect { kind, ends } => self.connect_parts(kind, &ends),
            ArtifactsEdit::Disconnect { connection } => {
                let connection = self.entity(&connection)?;
                if !Cpm(self.store).is(connection, ASSOCIATION) {
                    return Err(not_there("That connection"));
                }
                self.erase_individual(connection)?;
                Ok(format!("Remove {}", self.label(connection)))
            }
            ArtifactsEdit::Tie { artifact, product } => self.tie_artifact(&artifact, &product),
            ArtifactsEdit::Untie { artifact } => {
                let artifact = self.named_artifact(&artifact)?;
                let ties = self.stated_links(artifact, owl::SAME_AS, artifact);
                self.retract_stated(ties, "That join")?;
                Ok(format!("Part {} from its product", self.label(artifact)))
            }
        }
    }

    fn new_artifact(&mut self, name: &str, within: Option<&str>) -> Outcome<String> {
        let name = short_name(name, LONGEST_NAME)?;
        let within = within.map(|id| self.described_part(id)).transpose()?;
        let review = self.cpm_review();
        let artifact = self.new_iri(review, name);
        let (class, property) = (self.cpm(ARTIFACT), self.cpm(NAME));
        self.assert(review, artifact, rdf::TYPE, class);
        self.assert_text(review, artifact, property, name);
        if let Some(assembly) = within {
            self.state_cpm(assembly, HAS_SUB_ARTIFACT, artifact);
        }
        self.created = Some(artifact);
        Ok(format!("Add the artifact {name}"))
    }

    fn rename_artifact(&mut self, id: &str, name: &str) -> Outcome<String> {
        let (artifact, name) = (self.named_artifact(id)?, short_name(name, LONGEST_NAME)?);
        let (property, text) = (self.cpm(NAME), self.store.terms.intern_string(name));
        let described = self.description_of(artifact).into_iter();
        for old in described.filter(|it| it.predicate == property) {
            self.require_editable(old, "That name")?;
            self.replace_object(old, text);
        }
        self.created = Some(artifact);
        Ok(format!("Rename {} to {name}", self.label(artifact)))
    }

    fn delete_artifact(&mut self, id: &str) -> Outcome<String> {
        let artifact = self.named_artifact(id)?;
        let (has_feature, connects) = (self.cpm(HAS_FEATURE), self.cpm(CONNECTS));
        let graph = self.store.asserted();
        let is_spent = |it: &TermId| Cpm(self.store).objects(*it, CONNECTS).len() <= 2;
        let mut owned = Vec::from_iter(graph.subjects(connects, artifact).filter(is_spent));
        owned.extend(graph.objects(artifact, has_feature));
        let values = self.description_of(artifact);
        for term in owned.into_iter().chain([artifact]) {
            self.erase_individual(term)?;
        }
        values.iter().for_each(|it| self.drop_if_unused(it.object));
        Ok(format!("Delete the artifact {}", self.label(artifact)))
    }

    fn add_aspect(&mut self, id: &str, aspect: Aspect, value: EntityChoice) -> Outcome<String> {
        let (part, word) = (self.described_part(id)?, aspect.word());
        let (property, class) = aspect_terms(aspect);
        let value = match value {
            EntityChoice::New(name) => self.aspect_value(part, aspect, &name)?,
            EntityChoice::Existing(id) => {
                let value = self.entity(&id)?;
                if aspect == Aspect::Feature || !Cpm(self.store).is(value, class) {
                    return Err(refusal(
                        format!("{} cannot be a {word} of this part.", self.label(value)),
                        format!("Type the name of a new {word}."),
                    ));
                }
                value
            }
        };
        let (name, present) = (self.label(part), Cpm(self.store).objects(part, property));
        if present.contains(&counted_name(self.store, value)) {
            return Err(refusal(
                format!("{name} already has this {word}."),
                "Give another, or cancel.",
            ));
        }
        self.state_cpm(part, property, value);
        Ok(format!("Add a {word} to {name}"))
    }

    fn remove_aspect(&mut self, id: &str, aspect: Aspect, value: &str) -> Outcome<String> {
        let (part, value) = (self.described_part(id)?, self.entity(value)?);
        let (property, word) = (aspect_terms(aspect).0, aspect.word());
        if !(Cpm(self.store).objects(part, property)).contains(&counted_name(self.store, value)) {
            return Err(not_there(&format!("That {word}")));
        }
        let term = self.cpm(property);
        let links = self.stated_links(part, term, value);
        self.retract_stated(links, &format!("That {word}"))?;
        if aspect == Aspect::Feature && Cpm(self.store).subjects(property, value).len() == 1 {
            self.erase_individual(value)?;
        }
        self.drop_if_unused(value);
        Ok(format!("Remove a {word} from {}", self.label(part)))
    }

    fn connect_parts(
        &mut self,
        kind: ConnectionKind,
        ends: &[ConnectionEnd; 2],
    ) -> Outcome<String> {
        let one = self.described_part(&ends[0].part)?;
        let other = self.described_part(&ends[1].part)?;
        let (cpm, class) = (Cpm(self.store), connection_class(kind));
        let parts = cpm.once([one, other].into_iter());
        if parts.len() < 2 {
            return Err(refusal(
                "A connection joins two different parts.",
                "Pick another part.",
            ));
        }
        let mut alike = cpm.subjects(CONNECTS, one);
        alike.retain(|it| cpm.is(*it, class) && cpm.objects(*it, CONNECTS) == parts);
        let mut features = Vec::new();
        for (part, end) in [one, other].into_iter().zip(ends) {
            if !end.feature.trim().is_empty() {
                features.push((
                    part,
                    self.aspect_value(part, Aspect::Feature, &end.feature)?,
                ));
            }
        }
        let (cpm, word) = (Cpm(self.store), kind.word());
        let at = cpm.once(features.iter().map(|it| it.1));
        let names = format!("{} and {}", self.label(one), self.label(other));
        if alike.iter().any(|it| cpm.objects(*it, AT_FEATURE) == at) {
            return Err(refusal(
                format!("{names} already have this {word} connection."),
                "Name other features for a second one, or cancel.",
            ));
        }
        let label = format!("{word} connection of {names}");
        let connection = self.new_labelled(class, &label);
        self.state_cpm(connection, CONNECTS, one);
        self.state_cpm(connection, CONNECTS, other);
        for (part, feature) in features {
            if !Cpm(self.store)
                .objects(part, HAS_FEATURE)
                .contains(&feature)
            {
                self.state_cpm(part, HAS_FEATURE, feature);
            }
            self.state_cpm(connection, AT_FEATURE, feature);
        }
        Ok(format!("Add the {label}"))
    }

    fn tie_artifact(&mut self, artifact: &str, product: &str) -> Outcome<String> {
        let (artifact, product) = (self.named_artifact(artifact)?, self.entity(product)?);
        let cpm = Cpm(self.store);
        if cpm.is_product(artifact)
            || !cpm.is_product(product)
            || cpm.artifact_of(product).is_some()
        {
            return Err(refusal(
                format!(
                    "{} cannot be joined to {}.",
                    self.label(artifact),
                    self.label(product)
                ),
                "Pick an artifact and a product of which neither is joined yet.",
            ));
        }
        let review = self.cpm_review();
        self.assert(review, artifact, owl::SAME_AS, product);
        Ok(format!("Join {} to its product", self.label(artifact)))
    }

    /// What is said of a joined part is said of its artifact, and so outlasts the product.
    fn described_part(&self, id: &str) -> Outcome<TermId> {
        let (cpm, term) = (Cpm(self.store), self.entity(id)?);
        let part = cpm.artifact_of(term).or(cpm.is_part(term).then_some(term));
        part.ok_or_else(|| {
            refusal(
                format!("{} is neither a part nor an artifact.", self.label(term)),
                "Pick one from the list of parts.",
            )
        })
    }

    fn named_artifact(&self, id: &str) -> Outcome<TermId> {
        let term = self.entity(id)?;
        Cpm(self.store).artifact_of(term).ok_or_else(|| {
            refusal(
                format!(
                    "{} is no artifact with a name of its own.",
                    self.label(term)
                ),
                "A product is changed in its delivery.",
            )
        })
    }

    /// The value of this name, which is made if there is none. Parts do not share features.
    fn aspect_value(&mut self, part: TermId, aspect: Aspect, name: &str) -> Outcome<TermId> {
        let (name, (property, class)) = (short_name(name, LONGEST_NAME)?, aspect_terms(aspect));
        let mut known = match aspect {
            Aspect::Feature => Cpm(self.store).objects(part, property),
            _ => Cpm(self.store).instances(class),
        };
        let lowercase = name.to_lowercase();
        known.retain(|it| self.label(*it).to_lowercase() == lowercase);
        let found = known
            .into_iter()
            .min_by_key(|it| self.store.terms.text(*it));
        Ok(found.unwrap_or_else(|| self.new_labelled(class, name)))
    }

    fn new_labelled(&mut self, class: &str, label: &str) -> TermId {
        let (review, class) = (self.cpm_review(), self.cpm(class));
        let term = self.new_iri(review, label);
        self.assert(review, term, rdf::TYPE, class);
        self.assert_text(review, term, rdfs::LABEL, label);
        term
    }

    /// The stated triples between any IRIs of the two.
    fn stated_links(&self, subject: TermId, property: TermId, object: TermId) -> Vec<Triple> {
        let link = Triple::new(subject, property, object);
        let spellings = self.store.aliases.spellings(link);
        spellings.filter(|it| self.store.is_asserted(*it)).collect()
    }

    fn retract_stated(&mut self, links: Vec<Triple>, what: &str) -> Outcome {
        if links.is_empty() {
            return Err(refusal(
                format!("{what} is inferred, so it cannot be removed here."),
                "Ask why it holds on the Review screen, and change what it follows from.",
            ));
        }
        for link in links {
            self.require_editable(link, what)?;
            self.retract_value(link);
        }
        Ok(())
    }

    fn erase_individual(&mut self, term: TermId) -> Outcome {
        let mut triples = self.description_of(term);
        triples.extend(self.references_to(term));
        self.retract_stated(triples, &self.label(term))
    }

    /// A value that the forms made goes with its last use. Those of other files stay on offer.
    fn drop_if_unused(&mut self, value: TermId) {
        let is_value = |it: &Aspect| Cpm(self.store).is(value, aspect_terms(*it).1);
        let is_own = |id| review::documents(self.store).contains(&id);
        if Aspect::ALL.iter().any(is_value)
            && self.store.home_of(value).is_some_and(is_own)
            && self.references_to(value).is_empty()
        {
            self.retracted.extend(self.description_of(value));
        }
    }

    fn state_cpm(&mut self, subject: TermId, property: &str, object: TermId) {
        let (review, property) = (self.cpm_review(), self.cpm(property));
        self.assert(review, subject, property, object);
    }

    fn cpm_review(&mut self) -> DocumentId {
        let document = self.review_document();
        let declaration = Step::SetPrefix {
            document,
            prefix: "cpm".to_owned(),
            namespace: Some(NAMESPACE.to_owned()),
        };
        let is_declared =
            (self.store.document(document)).is_some_and(|it| it.prefixes.contains_key("cpm"));
        if !is_declared && !self.steps.contains(&declaration) {
            self.steps.push(declaration);
        }
        document
    }

    fn cpm(&mut self, name: &str) -> TermId {
        self.store.terms.intern_iri(&[NAMESPACE, name].concat())
    }
}
