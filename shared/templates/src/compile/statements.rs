//! Creations, assignments and references.

use ontomill_express::{Declared, Domain, TypeId};
use ontomill_ontostep::underlying;

use super::{Builder, Checked, MAX_INSTANCES};
use crate::path::{Operand, Statement};
use crate::{Assignment, Attribute, Node, Reference, Source};

impl Builder<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Checked {
        match statement {
            Statement::Blank => Ok(()),
            Statement::Unreadable { reason, .. } => self.refuse(None, reason.clone()),
            Statement::Create(name) => self.create(name),
            Statement::Bind { name, value } => self.bind(name, value),
            Statement::Call {
                template,
                arguments,
            } => self.call(template, arguments),
            Statement::Assign {
                owner,
                attribute,
                is_link,
                typed,
                value,
            } => self.assign(owner, attribute, *is_link, typed.as_deref(), value),
        }
    }

    fn create(&mut self, name: &str) -> Checked {
        self.latest.insert(name.to_ascii_lowercase(), None);
        let Some(entity) = self.schema.entity(name) else {
            let schema = &self.template.schema;
            let message = format!("{schema} has no entity {name}. Correct the name.");
            return self.refuse(None, message);
        };
        self.make_room(1)?;
        let node = self.pattern.nodes.len();
        self.latest.insert(name.to_ascii_lowercase(), Some(node));
        self.pattern.nodes.push(Node {
            entity,
            assignments: Vec::new(),
            key: Vec::new(),
            origin: self.origin(None),
        });
        let entity = &self.schema.model[entity];
        if entity.is_abstract {
            let message = format!("{name} is abstract. Create one of its subtypes.");
            return self.refuse(None, message);
        } else if !entity.is_complete {
            let message = format!("A supertype of {name} is unknown. Open the schema that has it.");
            return self.refuse(None, message);
        }
        Ok(())
    }

    pub(super) fn make_room(&self, instances: usize) -> Checked {
        if self.pattern.nodes.len() + instances > MAX_INSTANCES {
            let message = format!("One object has at most {MAX_INSTANCES} instances. Split it.");
            return self.refuse(None, message);
        }
        Ok(())
    }

    fn bind(&mut self, name: &str, value: &Operand) -> Checked {
        if self.pattern.reference(name).is_some() {
            let message = format!("^{name} is already bound. Give this reference another name.");
            return self.refuse(None, message);
        }
        let node = self.instance(value);
        let node = node.inspect_err(|_| self.spoilt_references.push(name.to_ascii_lowercase()))?;
        self.pattern.references.push(Reference {
            name: name.to_owned(),
            node,
            is_inherited: false,
        });
        Ok(())
    }

    fn instance(&mut self, operand: &Operand) -> Checked<usize> {
        match self.source(operand, None)? {
            Source::Node(node) => Ok(node),
            _ => self.refuse(
                None,
                format!("{operand} is no instance that this path creates. Name one that is."),
            ),
        }
    }

    pub(super) fn source(&mut self, operand: &Operand, pin: Option<&str>) -> Checked<Source> {
        let missing = match operand {
            Operand::Text(text) => return Ok(Source::Constant(text.clone())),
            Operand::Input(name) => match self.pattern.parameter(name) {
                Some(position) => {
                    self.used_inputs.push(position);
                    let fallback = None;
                    return Ok(Source::Parameter { position, fallback });
                }
                None => format!("There is no input {name}. Add it, or correct the name."),
            },
            Operand::Entity(name) => match self.latest.get(&name.to_ascii_lowercase()) {
                Some(node) => return node.map(Source::Node).ok_or(None),
                None => format!(
                    "No {name} has been created before this line. Create one, or put a text in quotes."
                ),
            },
            Operand::Reference(name) => match self.pattern.reference(name) {
                Some(reference) => return Ok(Source::Node(reference.node)),
                None if self.spoilt_references.contains(&name.to_ascii_lowercase()) => {
                    return Err(None);
                }
                None => format!("^{name} is not bound before this line. Add %^{name} = …% above."),
            },
            Operand::Output { template, name } => {
                match self.latest_calls.get(&template.to_ascii_lowercase()) {
                    None => format!("{template} is not called before this line. Call it first."),
                    Some(call) => {
                        let (first, called) = call.as_ref().ok_or(None)?;
                        match called.pattern.as_ref().and_then(|it| it.reference(name)) {
                            Some(reference) => return Ok(Source::Node(first + reference.node)),
                            None => {
                                format!("{template} has no reference {name}. Correct the name.")
                            }
                        }
                    }
                }
            }
        };
        self.refuse(pin, missing)
    }

    fn assign(
        &mut self,
        owner: &Operand,
        name: &str,
        is_link: bool,
        typed: Option<&str>,
        value: &Operand,
    ) -> Checked {
        let pin = Some(name);
        let (node, source) = (self.instance(owner), self.source(value, pin));
        let node = node?;
        let entity = self.pattern.nodes[node].entity;
        let Some(attribute) = self.schema.attribute(entity, name) else {
            let names = Vec::from_iter(self.schema.attributes(entity).iter().map(|it| it.name));
            let step = match names.join(", ") {
                names if names.is_empty() => "Remove the line.".to_owned(),
                name if !name.contains(',') => format!("Its only attribute is {name}."),
                names => format!("Choose one of {names}."),
            };
            let entity = &self.schema.model[entity].name;
            return self.refuse(
                pin,
                format!("{entity} has no attribute {name} to set. {step}"),
            );
        };
        self.attempted.push((node, attribute.id));
        let source = source?;
        let is_instance = match self.parameter_in(&source) {
            Some(parameter) if parameter.domain == Domain::Unknown => is_link,
            Some(parameter) => self.schema.takes_instances(&parameter.domain),
            None => matches!(source, Source::Node(_)),
        };
        let typed = self.member_type(&attribute, typed, is_instance)?;
        let domain = typed.map_or(attribute.member.clone(), |it| {
            Domain::Declared(Declared::Type(it))
        });
        let source = self.fitted(source, &domain);
        let source =
            source.or_else(|why| self.refuse(pin, format!("{why} Choose another value.")))?;
        if is_instance && !is_link {
            return self.refuse(
                pin,
                format!("{value} is an instance. Write -> in place of =."),
            );
        } else if is_link && !is_instance && attribute.aggregate.is_none() {
            return self.refuse(
                pin,
                format!("{value} is no instance. Write = in place of ->."),
            );
        }
        self.check_count(node, &attribute, &source)?;
        self.attempted.pop();
        let origin = self.origin(None);
        self.pattern.nodes[node].assignments.push(Assignment {
            attribute: attribute.id,
            source,
            typed,
            domain,
            origin,
        });
        Ok(())
    }

    /// A simple value in a SELECT must say which member it is of.
    fn member_type(
        &self,
        attribute: &Attribute,
        typed: Option<&str>,
        is_instance: bool,
    ) -> Checked<Option<TypeId>> {
        let (model, pin) = (self.schema.model, Some(attribute.name));
        let members = match underlying(model, attribute.member) {
            Domain::Declared(Declared::Type(id)) => model.select_members(*id),
            Domain::Aggregate(_) => {
                let message = "A path cannot fill a list of lists. Take this instance as an input.";
                return self.refuse(pin, message.to_owned());
            }
            _ => Vec::new(),
        };
        let mut types = members.into_iter().filter_map(|it| match it {
            Declared::Type(id) => Some(id),
            Declared::Entity(_) => None,
        });
        let wanted = self.schema.type_name(attribute.member);
        let message = match typed {
            Some(name) => match types.find(|it| model[*it].name.eq_ignore_ascii_case(name)) {
                Some(found) => return Ok(Some(found)),
                None => format!("{name} is no member of {wanted}. Correct or remove the name."),
            },
            None => match types.next().filter(|_| !is_instance) {
                None => return Ok(None),
                Some(first) => format!(
                    "{wanted} is a choice of types. Name the one that is meant, as in {}(…).",
                    model[first].name
                ),
            },
        };
        self.refuse(pin, message)
    }

    fn check_count(&self, node: usize, attribute: &Attribute, source: &Source) -> Checked {
        let (name, assignments) = (attribute.name, self.pattern.nodes[node].assignments.iter());
        let mut earlier = assignments.filter(|it| it.attribute == attribute.id);
        let count = earlier.clone().count();
        let message = match (attribute.aggregate, attribute.bounds().1) {
            (None, _) if count > 0 => format!("{name} already has its one value. Remove one."),
            (None, _) if self.is_many(source) => {
                format!("{name} holds one value, but the input takes several. Let it take one.")
            }
            (Some(_), Some(max)) if count >= max as usize => {
                format!("{name} holds at most {max}. Remove a value.")
            }
            (Some(aggregate), _)
                if aggregate.is_unique && earlier.any(|it| it.source == *source) =>
            {
                format!("{name} already has this member. Remove the repetition.")
            }
            _ => return Ok(()),
        };
        self.refuse(Some(name), message)
    }
}
