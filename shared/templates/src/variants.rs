//! New members of a family, and the table that compares them.

use ontomill_express::Model;
use ontomill_protocol::{Feature, Membership, Template, Uniqueness, Variation};

use crate::path::{self, Line, Operand, Statement};
use crate::{Citation, Compiler, Parameter, Pattern, Schema, Source, values, wording};

impl Compiler<'_> {
    /// If an ancestor classifies its root, the variant does so too, with its own name in `library`.
    pub fn variant(&mut self, parent: usize, name: &str, library: &str) -> Template {
        let mut ancestors = self.ancestry(parent).into_iter().rev();
        let statements = ancestors.find_map(|it| self.classification(it, name, library));
        let (statements, uniqueness) = statements.unwrap_or_default();
        let parent = &self.templates[parent];
        Template {
            name: name.to_owned(),
            schema: parent.schema.clone(),
            uniqueness,
            path: statements.iter().map(|it| format!("{it}\n")).collect(),
            is_business_object: parent.is_business_object,
            family: Some(Membership {
                parent: Some(parent.name.clone()),
                specializations: Vec::new(),
            }),
            ..Template::default()
        }
    }

    /// How a template's own path classifies its root, with another class.
    fn classification(
        &mut self,
        template: usize,
        name: &str,
        library: &str,
    ) -> Option<(Vec<Statement>, Vec<Uniqueness>)> {
        let (compiled, own) = (self.compile(template), &self.templates[template]);
        let pattern = compiled.pattern.as_ref()?;
        let mut citations = pattern.citations_of_root(self.model);
        citations.retain(|it| !it.link.1.origin.is_inherited);
        let citation = citations.iter().min_by_key(|it| it.name != own.name)?;
        let roots = pattern
            .references
            .iter()
            .filter(|it| it.node == citation.item);
        let root = roots.min_by_key(|it| !it.name.eq_ignore_ascii_case(&own.name))?;
        let copy = Copying {
            pattern,
            citation,
            root: Operand::Reference(root.name.clone()),
            name,
            library,
        };
        Some(match copy.of_call(path::parse(&own.path)) {
            Some(call) => (vec![call], Vec::new()),
            None => copy.of_instances(self.model),
        })
    }

    /// The family of a template: its top first, and variants after their parents.
    pub fn family(&self, template: usize) -> Vec<usize> {
        let (top, mut members) = (self.ancestry(template)[0], self.in_order());
        members.retain(|it| self.ancestry(*it)[0] == top);
        members
    }

    /// The inputs of the members, and then what the variants create or call.
    pub fn features(&mut self, members: &[usize]) -> Vec<Feature> {
        let (mut inputs, mut extensions) = (Vec::new(), Vec::new());
        for (column, member) in members.iter().enumerate() {
            let compiled = self.compile(*member);
            for parameter in compiled.pattern.iter().flat_map(|it| &it.parameters) {
                let feature = row(&mut inputs, &parameter.input.name, members.len());
                feature.is_entry |= parameter.input.is_entry;
                feature.cells[column] = variation(parameter);
            }
            for extender in self.ancestry(*member).into_iter().skip(1) {
                let lines = path::parse(&self.templates[extender].path);
                for (name, text) in lines.iter().filter_map(|it| addition(&it.statement)) {
                    let cell = &mut row(&mut extensions, name, members.len()).cells[column];
                    let text = match cell {
                        Variation::Own(more) | Variation::Inherited(more) => {
                            format!("{more}; {text}")
                        }
                        _ => text,
                    };
                    *cell = match extender == *member {
                        true => Variation::Own(text),
                        false => Variation::Inherited(text),
                    };
                }
            }
        }
        [inputs, extensions].concat()
    }
}

struct Copying<'a> {
    pattern: &'a Pattern,
    citation: &'a Citation<'a>,
    root: Operand,
    name: &'a str,
    library: &'a str,
}

impl Copying<'_> {
    fn text(&self, text: &str) -> Operand {
        Operand::Text(match text {
            _ if text == self.citation.name => self.name.to_owned(),
            _ if text == self.citation.library => self.library.to_owned(),
            _ => text.to_owned(),
        })
    }

    /// If one call makes the classification and nothing else, and is given its class and library.
    fn of_call(&self, lines: Vec<Line>) -> Option<Statement> {
        let origin = self.citation.link.1.origin;
        let nodes = self.pattern.nodes.iter().enumerate();
        let mut made = nodes.filter(|it| it.1.origin == origin).map(|it| it.0);
        let mut call = lines
            .into_iter()
            .find(|it| it.number == origin.line)?
            .statement;
        let mut given = Vec::new();
        for operand in call.operands_mut() {
            *operand = match &*operand {
                Operand::Text(text) => {
                    given.push(text.clone());
                    self.text(text)
                }
                Operand::Input(_) => continue,
                _ => {
                    given.push(String::new());
                    self.root.clone()
                }
            };
        }
        let count = |text: &str| given.iter().filter(|it| *it == text).count();
        let is_plain = origin.call.is_some()
            && made.all(|it| self.citation.nodes.contains(&it))
            && [self.citation.name, self.citation.library, ""].map(count) == [1; 3];
        is_plain.then_some(call)
    }

    fn of_instances(&self, model: &Model) -> (Vec<Statement>, Vec<Uniqueness>) {
        let (schema, nodes) = (Schema::new(model, self.pattern.schema), &self.pattern.nodes);
        let entity = |node: usize| model[nodes[node].entity].name.clone();
        let (mut statements, mut uniqueness) = (Vec::new(), Vec::new());
        for node in self.citation.nodes.into_iter().rev() {
            let attributes = schema.attributes(nodes[node].entity);
            let name = |id| {
                let attribute = attributes.iter().find(|it| it.id == id)?;
                Some(schema.name_in(nodes[node].entity, attribute))
            };
            statements.push(Statement::Create(entity(node)));
            statements.extend(nodes[node].assignments.iter().filter_map(|assignment| {
                let value = match assignment.source {
                    Source::Constant(ref text) => self.text(text),
                    Source::Node(it) if it == self.citation.item => self.root.clone(),
                    Source::Node(it) if self.citation.nodes.contains(&it) => {
                        Operand::Entity(entity(it))
                    }
                    _ => return None,
                };
                Some(Statement::Assign {
                    owner: Operand::Entity(entity(node)),
                    attribute: name(assignment.attribute)?,
                    is_link: !matches!(value, Operand::Text(_)),
                    typed: assignment.typed.map(|it| model[it].name.clone()),
                    value,
                })
            }));
            let attributes = Vec::from_iter(nodes[node].key.iter().filter_map(|it| name(*it)));
            let entity = entity(node);
            uniqueness
                .extend((!attributes.is_empty()).then_some(Uniqueness { entity, attributes }));
        }
        (statements, uniqueness)
    }
}

fn row<'a>(features: &'a mut Vec<Feature>, name: &str, width: usize) -> &'a mut Feature {
    let known = features
        .iter()
        .position(|it| it.name.eq_ignore_ascii_case(name));
    let position = known.unwrap_or(features.len());
    features.extend(known.is_none().then(|| Feature {
        name: name.to_owned(),
        is_entry: false,
        cells: vec![Variation::Absent; width],
    }));
    &mut features[position]
}

fn variation(parameter: &Parameter) -> Variation {
    let narrowings = Vec::from_iter(parameter.narrowings.iter().map(values::in_words));
    let text = match parameter.fixed() {
        Some(value) => value.to_owned(),
        None if narrowings.is_empty() => wording::type_of(&parameter.input),
        None => narrowings.join(", and "),
    };
    if parameter.narrowings.len() > parameter.inherited_narrowings {
        Variation::Specialized(text)
    } else if parameter.is_inherited {
        Variation::Inherited(text)
    } else {
        Variation::Own(text)
    }
}

/// What a statement adds, and the texts that it is given. A library's IRI would only be noise.
fn addition(statement: &Statement) -> Option<(&str, String)> {
    let (name, arguments) = match statement {
        Statement::Create(entity) => (entity, &[][..]),
        Statement::Call {
            template,
            arguments,
        } => (template, &arguments[..]),
        _ => return None,
    };
    let texts = arguments.iter().filter_map(|it| match &it.1 {
        Operand::Text(text) if !text.contains("://") && !text.starts_with("urn:") => {
            Some(text.as_str())
        }
        _ => None,
    });
    let text = Vec::from_iter(texts).join(", ");
    Some((
        name,
        if text.is_empty() {
            "one".to_owned()
        } else {
            text
        },
    ))
}
