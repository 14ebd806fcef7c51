//! A template's form, what its pickers offer, and its empty spreadsheet.

use ontomill_express::Domain;
use ontomill_ontostep::underlying;
use ontomill_protocol::{
    Choice, FieldControl, InputKind, Named, Narrowing, ObjectField, ObjectForm, Response,
};
use ontomill_store::{Role, TermId};
use ontomill_tables::{Output, write_xlsx};
use ontomill_templates::objects::{Blueprint, Reader, Scope};
use ontomill_templates::{Parameter, values};

use crate::documents;
use crate::failure::{Outcome, refusal};
use crate::objects::Context;
use crate::values::sort_key;
use crate::view::filter::Needle;

impl Context<'_> {
    pub fn form(self, template: usize, blueprint: &Blueprint) -> ObjectForm {
        let targets = self.targets(blueprint.schema.id).into_iter();
        let field = |(at, parameter): (usize, &Parameter)| {
            let mut input = parameter.input.clone();
            input.is_optional |= parameter.preset().is_none() && !blueprint.is_required(at);
            ObjectField {
                input,
                control: control(blueprint, parameter),
                hint: hint(blueprint, parameter),
            }
        };
        ObjectForm {
            name: self.name(template).to_owned(),
            documentation: self.catalog.templates[template].documentation.clone(),
            fields: blueprint
                .pattern
                .parameters
                .iter()
                .enumerate()
                .map(field)
                .collect(),
            targets: Vec::from_iter(
                targets.map(|id| (id, documents::name(self.store, id).to_owned())),
            ),
        }
    }

    /// Those whose labels start with the text come first.
    pub fn choices(
        self,
        blueprint: &Blueprint,
        at: usize,
        text: &str,
        limit: usize,
    ) -> Vec<Choice> {
        let (needle, terms) = (Needle::new(text), &self.store.terms);
        let kind = &blueprint.pattern.parameters[at].input.kind;
        let all: Vec<TermId> = match kind {
            InputKind::Class { under } => {
                let classes = self.classes(under.as_ref().map(|it| it.id.as_str()));
                let classes = classes.into_iter().filter_map(|it| terms.find_iri(&it.iri));
                classes.filter(|it| !self.libraries.is_kind(*it)).collect()
            }
            InputKind::Library => {
                let libraries =
                    documents::of_user(self.store).filter(|it| it.1.role == Role::Library);
                let iris = libraries.filter_map(|it| documents::ontology_iri(self.store, it.0));
                iris.filter_map(|it| terms.find_iri(it)).collect()
            }
            _ => {
                let graph = Some(self.store.asserted());
                let scope = Scope {
                    graph,
                    ..Scope::default()
                };
                let mut instances = Reader::new(blueprint, scope).admitted(at);
                let is_native = self.is_native(blueprint.schema.id);
                instances.retain(|it| is_native(*it));
                instances
            }
        };
        let mut matching = Vec::from_iter(all.into_iter().filter_map(|term| {
            let label = self.words.label(term).to_lowercase();
            (needle.is_in(&label) || needle.is_in_iri(terms, term)).then(|| {
                (
                    !label.starts_with(&needle.text),
                    sort_key(&label),
                    terms.text(term),
                    term,
                )
            })
        }));
        matching.sort_unstable();
        let choice = |term: TermId| {
            let home = documents::definer(self.store, term);
            let file = home.map_or("", |it| documents::name(self.store, it));
            Choice {
                value: Named {
                    id: terms.key(term),
                    label: self.words.label(term),
                },
                context: match kind {
                    InputKind::Class { .. } | InputKind::Library => file.to_owned(),
                    _ => format!("{} in {file}", self.entity_of(term)),
                },
            }
        };
        matching.iter().take(limit).map(|it| choice(it.3)).collect()
    }

    pub fn blank_sheet(self, template: usize, blueprint: &Blueprint) -> Outcome<Response> {
        let open = blueprint
            .pattern
            .parameters
            .iter()
            .filter(|it| it.fixed().is_none());
        let table = Output {
            name: "Objects".to_owned(),
            headings: open.map(|it| it.input.name.clone()).collect(),
            rows: Vec::new(),
            hidden: None,
        };
        let bytes =
            write_xlsx(&table).map_err(|why| refusal(why, "Give the template fewer inputs."))?;
        Ok(Response::File {
            name: format!("{}.xlsx", documents::slug(self.name(template))),
            media_type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
                .to_owned(),
            bytes,
            notes: Vec::new(),
        })
    }
}

fn control(blueprint: &Blueprint, parameter: &Parameter) -> FieldControl {
    let (model, domain) = (blueprint.schema.model, &parameter.domain);
    let listed = parameter.narrowings.iter().rev().find_map(|it| match it {
        Narrowing::OneOf(values) => Some(values.clone()),
        _ => None,
    });
    if let Some(value) = parameter.fixed() {
        return FieldControl::Fixed(value.to_owned());
    } else if let Some(values) = listed.or_else(|| values::items(model, domain)) {
        return FieldControl::OneOf(values);
    }
    match &parameter.input.kind {
        InputKind::Class { under } => FieldControl::Picker {
            is_open: under.is_none(),
        },
        InputKind::Library => FieldControl::Picker { is_open: true },
        _ if blueprint.schema.takes_instances(domain) => FieldControl::Picker { is_open: false },
        _ if values::is_number(model, domain) => FieldControl::Number,
        _ => FieldControl::Text,
    }
}

fn hint(blueprint: &Blueprint, parameter: &Parameter) -> String {
    let (schema, domain) = (&blueprint.schema, &parameter.domain);
    let kind = match &parameter.input.kind {
        InputKind::Class { under: Some(top) } => format!("a class under {}", top.label),
        InputKind::Class { under: None } => "a class".to_owned(),
        InputKind::Library => "the IRI of a library".to_owned(),
        _ if schema.takes_instances(domain) => {
            format!("an instance of {}", schema.type_name(domain))
        }
        _ => match underlying(schema.model, domain) {
            Domain::String(Some(width)) if !width.is_fixed => {
                format!("a text of at most {} characters", width.length)
            }
            // Every other type but a plain text refuses the empty one, and says what it wants.
            _ => values::read(schema.model, domain, "")
                .err()
                .unwrap_or("a text".to_owned()),
        },
    };
    let narrowings = parameter.narrowings.iter().map(values::in_words);
    Vec::from_iter(std::iter::once(kind).chain(narrowings)).join(", ")
}
