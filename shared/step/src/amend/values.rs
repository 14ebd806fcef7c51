//! Writes a term as the value that a domain wants.

use ontomill_express::{Declared, Definition, Domain, EntityId, TypeId, Width};
use ontomill_ontostep::names::{declared_iri, item_iri};
use ontomill_ontostep::{admitted_entities, underlying};
use ontomill_part21::{MAX_NESTING, write_real, write_text};
use ontomill_store::TermId;
use ontomill_store::vocab::{rdf, xsd};

use super::{Amender, Refusal};

impl Amender<'_> {
    pub(super) fn write(&mut self, term: TermId, domain: &Domain) -> Result<String, Refusal> {
        self.write_nested(term, domain, 1)
    }

    fn write_nested(
        &mut self,
        term: TermId,
        domain: &Domain,
        depth: usize,
    ) -> Result<String, Refusal> {
        let text = self.terms.text(term);
        if let Some(datatype) = self.terms.datatype(term) {
            return self.write_literal(text, datatype, domain);
        }
        if let Some(id) = self.id_of(term) {
            return match self.admits(domain, term) {
                true => Ok(self.draft.reference(id)),
                false => Err(format!(
                    "#{id} is not {}. Choose another value.",
                    self.wanted(domain)
                )),
            };
        }
        if let Some(item) = self.write_item(term, domain) {
            return Ok(item);
        }
        // A node is written once, which also ends a cycle.
        if self.outside.contains_key(&term) && depth < MAX_NESTING && self.used_outside.insert(term)
        {
            return self.write_described(term, domain, depth);
        }
        Err(format!(
            "{} is not {} in this file. Choose a value from the file.",
            self.terms.local_name(term),
            self.wanted(domain)
        ))
    }

    /// The id of an instance of the file, or of a new one.
    pub(super) fn id_of(&self, term: TermId) -> Option<u64> {
        let own = || {
            self.split(term)
                .filter(|it| it.1.is_empty())
                .and(self.owner(term))
        };
        let fresh = self.fresh.get(&term).map(|it| it.0);
        fresh.or_else(|| Some(own()?.id()))
    }

    /// Whether a reference to the instance fits. What is not known to be wrong does.
    pub(super) fn admits(&self, domain: &Domain, instance: TermId) -> bool {
        let model = self.model;
        let (leaves, is_known): (&[EntityId], _) =
            match (self.fresh.get(&instance), self.owner(instance)) {
                (Some((_, entities)), _) => (entities, true),
                (None, Some(instance)) => {
                    let shape = self.population.shape(instance);
                    (&shape.leaves, shape.unknown.is_empty())
                }
                (None, None) => return false,
            };
        let is_open = match underlying(model, domain) {
            Domain::Unknown => true,
            Domain::Declared(Declared::Entity(_)) => !is_known,
            Domain::Declared(Declared::Type(id)) => match model[*id].definition {
                Definition::Select { is_open, .. } => {
                    is_open || !is_known || self.population.is_partial()
                }
                _ => return false,
            },
            _ => return false,
        };
        is_open || {
            let admitted = admitted_entities(model, domain);
            let mut entities = leaves.iter().flat_map(|leaf| model.ancestors(*leaf));
            entities.any(|entity| admitted.contains(&entity))
        }
    }

    fn write_item(&self, term: TermId, domain: &Domain) -> Option<String> {
        let (model, iri) = (self.model, self.terms.text(term));
        let (_, name) = iri.rsplit_once('.')?;
        let item = |domain: &Domain| match underlying(model, domain) {
            Domain::Declared(Declared::Type(id)) if item_iri(model, *id, name) == iri => {
                self.write_simple(name, xsd::STRING, domain)
            }
            _ => None,
        };
        item(domain).or_else(|| {
            let mut types = self.types_in(domain).into_iter();
            types.find_map(|id| Some(self.typed(id, &item(&of_type(id))?)))
        })
    }

    /// A typed value or a list that comes with triples of its own.
    fn write_described(
        &mut self,
        node: TermId,
        domain: &Domain,
        depth: usize,
    ) -> Result<String, Refusal> {
        let model = self.model;
        let said = self.outside[&node].clone();
        let objects = |predicate| {
            said.iter()
                .filter(move |it| it.0 == predicate)
                .map(|it| it.1)
        };
        let is_its_type = |id: &TypeId| {
            let iri = declared_iri(model, Declared::Type(*id));
            objects(rdf::TYPE).any(|class| self.terms.text(class) == iri)
        };
        let defined = self.types_in(domain).into_iter().find(is_its_type);
        let content = defined.map_or_else(|| domain.clone(), of_type);
        let positioned = |it: &(TermId, TermId)| Some((self.position(it.0)?, it.1));
        let mut members: Vec<_> = said.iter().filter_map(positioned).collect();
        members.sort_by_key(|it| it.0);
        let mut members: Vec<_> = members.into_iter().map(|it| it.1).collect();
        if members.is_empty() {
            members.extend(objects(rdf::VALUE));
        }
        let text = match (underlying(model, &content), &members[..]) {
            (Domain::Aggregate(aggregate), _) => {
                let write = |it: &TermId| self.write_nested(*it, &aggregate.member, depth + 2);
                let members: Result<Vec<_>, _> = members.iter().map(write).collect();
                format!("({})", members?.join(","))
            }
            (_, [value]) if defined.is_some() => self.write_nested(*value, &content, depth + 1)?,
            _ => {
                return Err(format!(
                    "The value is not {}. Give it one of the schema's types and one rdf:value.",
                    self.wanted(domain)
                ));
            }
        };
        Ok(defined.map_or_else(|| text.clone(), |id| self.typed(id, &text)))
    }

    /// 2 for `rdf:_2`.
    pub(super) fn position(&self, predicate: TermId) -> Option<usize> {
        let name = self.terms.text(predicate).strip_prefix(rdf::NAMESPACE)?;
        name.strip_prefix('_')?.parse().ok().filter(|it| *it > 0)
    }

    pub(super) fn typed(&self, id: TypeId, value: &str) -> String {
        format!("{}({value})", self.model[id].name.to_ascii_uppercase())
    }

    /// In a select, the literal takes the one type that can hold it, or else `identifier`.
    pub(super) fn write_literal(
        &self,
        text: &str,
        datatype: TermId,
        domain: &Domain,
    ) -> Result<String, Refusal> {
        if let Some(value) = self.write_simple(text, datatype, domain) {
            return Ok(value);
        }
        let types = self.types_in(domain).into_iter();
        let mut fitting: Vec<_> = types
            .filter_map(|id| Some((id, self.write_simple(text, datatype, &of_type(id))?)))
            .collect();
        if let Some(at) = fitting
            .iter()
            .position(|it| self.model[it.0].name == "identifier")
        {
            fitting = vec![fitting.swap_remove(at)];
        }
        match &fitting[..] {
            [(id, value)] => Ok(self.typed(*id, value)),
            [] => Err(format!(
                "\"{text}\" is not {}. Correct the value.",
                self.wanted(domain)
            )),
            [(id, _), ..] => Err(format!(
                "\"{text}\" fits several types, such as {}. Add a value of one type, with the content as its rdf:value.",
                self.model[*id].name
            )),
        }
    }

    fn write_simple(&self, text: &str, datatype: TermId, domain: &Domain) -> Option<String> {
        let word = text.trim();
        match underlying(self.model, domain) {
            Domain::String(width) => fits(*width, text.chars().count()).then(|| write_text(text)),
            Domain::Integer => {
                let whole = word
                    .split_once('.')
                    .filter(|it| it.1.bytes().all(|it| it == b'0'));
                Some(
                    whole
                        .map_or(word, |it| it.0)
                        .parse::<i128>()
                        .ok()?
                        .to_string(),
                )
            }
            Domain::Real | Domain::Number => word
                .parse()
                .ok()
                .filter(|it: &f64| it.is_finite())
                .map(write_real),
            Domain::Logical if word.eq_ignore_ascii_case("unknown") => Some(".U.".to_owned()),
            Domain::Boolean | Domain::Logical => match word.to_ascii_lowercase().as_str() {
                "true" | "1" => Some(".T.".to_owned()),
                "false" | "0" => Some(".F.".to_owned()),
                _ => None,
            },
            Domain::Binary(width) => {
                let unused = word.chars().next()?.to_digit(4)? as usize;
                let bits = (word.len() - 1).checked_mul(4)?.checked_sub(unused)?;
                let is_valid = word.bytes().all(|it| it.is_ascii_hexdigit()) && fits(*width, bits);
                is_valid.then(|| format!("\"{}\"", word.to_ascii_uppercase()))
            }
            Domain::Declared(Declared::Type(id)) => match &self.model[*id].definition {
                Definition::Enumeration(items) if items.contains(&word.to_ascii_lowercase()) => {
                    Some(format!(".{}.", word.to_ascii_uppercase()))
                }
                _ => None,
            },
            Domain::Unknown => {
                let domain = match datatype {
                    xsd::INTEGER => Domain::Integer,
                    xsd::DOUBLE | xsd::FLOAT | xsd::DECIMAL => Domain::Real,
                    xsd::BOOLEAN => Domain::Boolean,
                    _ => Domain::String(None),
                };
                self.write_simple(text, datatype, &domain)
            }
            Domain::Declared(Declared::Entity(_)) | Domain::Aggregate(_) => None,
        }
    }

    /// What a domain asks for, to follow "is not".
    fn wanted(&self, domain: &Domain) -> String {
        let words = match underlying(self.model, domain) {
            Domain::Integer => "a whole number",
            Domain::Real | Domain::Number => "a number",
            Domain::Boolean => "true or false",
            Domain::Logical => "true, false or unknown",
            Domain::String(None) => "a text",
            Domain::String(Some(width)) => {
                let limit = if width.is_fixed { "exactly" } else { "at most" };
                return format!("a text of {limit} {} characters", width.length);
            }
            Domain::Binary(_) => "a binary value of the right width",
            Domain::Aggregate(_) => "a list",
            Domain::Unknown => "a value",
            Domain::Declared(Declared::Entity(id)) => {
                return format!("an instance of {}", self.model[*id].name);
            }
            Domain::Declared(Declared::Type(id)) => {
                return format!("a value of {}", self.model[*id].name);
            }
        };
        words.to_owned()
    }
}

fn of_type(id: TypeId) -> Domain {
    Domain::Declared(Declared::Type(id))
}

fn fits(width: Option<Width>, length: usize) -> bool {
    width.is_none_or(|it| {
        length == it.length as usize || !it.is_fixed && length < it.length as usize
    })
}
