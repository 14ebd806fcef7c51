//! Making, changing and deleting objects.

use ontomill_express::SchemaId;
use ontomill_ontostep::names::instance_iri;
use ontomill_protocol::{Destination, InputFile, ObjectsEdit};
use ontomill_step::{Member, Plan, carry_out};
use ontomill_store::{DocumentId, Step, TermId};
use ontomill_templates::objects::{Blueprint, as_triples};

use super::Editor;
use crate::failure::{Outcome, refusal};
use crate::objects::Context;
use crate::sources::{NewFile, PART_21, as_splices};
use crate::templates::Catalog;
use crate::values::{self, Words};
use crate::{documents, settings};

/// An edit, worked out.
struct Order {
    label: String,
    /// `None` stands for a new file.
    destination: Option<DocumentId>,
    plan: Plan,
    root: Option<Member>,
    notes: Vec<String>,
}

impl Editor<'_> {
    pub(super) fn objects(&mut self, edit: &ObjectsEdit) -> Outcome<String> {
        let catalog = Catalog::read(self.store, self.languages);
        let context = Context {
            store: self.store,
            sources: self.sources,
            libraries: self.libraries,
            words: Words::new(self.store, self.languages),
            catalog: &catalog,
        };
        let template = match edit {
            ObjectsEdit::Fill(filling) => &filling.template,
            ObjectsEdit::FillRows { rows, .. } => &rows.template,
            ObjectsEdit::Delete { template, .. } => template,
        };
        let (order, at, schema) = context.with_template(template, |at, blueprint| {
            Ok((
                order(context, at, blueprint, edit)?,
                at,
                blueprint.schema.id,
            ))
        })?;
        context.require_one_home(order.destination, &order.plan)?;
        let new_root = match order.root {
            Some(Member::New(at)) => Some(at),
            _ => None,
        };
        let created = match order.destination {
            _ if order.plan.is_empty() => None,
            None => {
                self.write_new_file(&catalog.templates[at].name, schema, &order.plan, new_root)?
            }
            Some(id) if self.store.source(id).is_some() => {
                self.write_to_file(id, &order.plan, new_root)?
            }
            Some(id) => self.write_triples(id, &order.plan, new_root),
        };
        self.created = match order.root {
            Some(Member::Old(root)) => Some(root),
            _ => created,
        };
        self.notes.extend(order.notes);
        Ok(order.label)
    }

    /// Like the other two, it returns the name of the new instance `root`.
    fn write_new_file(
        &mut self,
        template: &str,
        schema: SchemaId,
        plan: &Plan,
        root: Option<usize>,
    ) -> Outcome<Option<TermId>> {
        let stem = documents::slug(template);
        let mut names = (1..).map(|number| match number {
            1 => format!("{stem}.{PART_21}"),
            _ => format!("{stem}-{number}.{PART_21}"),
        });
        let path = names.find(|name| !self.store.documents().any(|it| it.1.name == *name));
        let path = path.unwrap_or_default();
        let (name, time) = (path.as_str(), self.time.as_str());
        let file = NewFile { schema, name, time };
        let written = (self.sources).write_new(file, |it| carry_out(it, self.store, plan));
        let (bytes, ids) = written.map_err(|why| refusal("The file cannot be written.", why))?;
        self.load(vec![InputFile {
            path,
            bytes,
            ..InputFile::default()
        }])?;
        let added = self.steps.iter().rev().find_map(|step| match step {
            Step::AddDocument(id, document) => Some((*id, document.prefixes.get("")?.clone())),
            _ => None,
        });
        Ok(added.and_then(|(id, namespace)| {
            // It came from no file, and all that is in it was asked for.
            self.set(settings::input(id), None);
            self.set(settings::geometry(id), Some(settings::YES.to_owned()));
            Some((self.store.terms).intern_iri(&instance_iri(&namespace, ids[root?])))
        }))
    }

    fn write_to_file(
        &mut self,
        id: DocumentId,
        plan: &Plan,
        root: Option<usize>,
    ) -> Outcome<Option<TermId>> {
        let name = documents::name(self.store, id);
        let refused = |why: String| refusal(format!("{name} cannot take this change."), why);
        let delivery = self.sources.delivery(id);
        let delivery = delivery.ok_or_else(|| refused("Choose a Part 21 file.".to_owned()))?;
        let (amended, ids) = carry_out(delivery, self.store, plan).map_err(refused)?;
        let root = root.map(|it| instance_iri(delivery.namespace, ids[it]));
        self.steps
            .push(Step::EditSource(id, as_splices(amended.splices)));
        self.note_edited(id);
        // What a reviewer has added to a deleted instance goes with it.
        let graph = self.store.asserted();
        let said = plan
            .deleted
            .iter()
            .flat_map(|it| graph.matching(Some(*it), None, None));
        for triple in said {
            let holders = self.store.documents_of(triple).iter();
            let others = holders.filter(|it| self.store.source(**it).is_none());
            self.retracted_in.extend(others.map(|it| (*it, triple)));
        }
        Ok(root.map(|it| self.store.terms.intern_iri(&it)))
    }

    fn write_triples(
        &mut self,
        id: DocumentId,
        plan: &Plan,
        root: Option<usize>,
    ) -> Option<TermId> {
        let namespace = self.namespace(id);
        let difference = as_triples(self.sources.model(), self.store, &namespace, plan);
        self.retracted.extend(difference.removed);
        self.asserted
            .entry(id)
            .or_default()
            .extend(difference.added);
        root.map(|it| difference.created[it])
    }
}

fn order(context: Context, at: usize, blueprint: &Blueprint, edit: &ObjectsEdit) -> Outcome<Order> {
    let name = context.name(at);
    let label = |root: &str| values::entity(context.store, root).map(|it| context.words.label(it));
    Ok(match edit {
        ObjectsEdit::Fill(filling) => {
            let filled = context.fill(at, blueprint, filling)?;
            let notes = Vec::from_iter(filled.complaints.iter().map(|it| it.message.clone()));
            let (destination, (root, plan)) = (filled.destination, filled.into_plan()?);
            Order {
                label: match &filling.destination {
                    Destination::Object(root) => format!("Change {}", label(root)?),
                    _ => format!("Create an object of {name}"),
                },
                destination,
                plan,
                root: Some(root),
                notes,
            }
        }
        ObjectsEdit::FillRows {
            rows,
            skips_bad_rows,
        } => {
            let run = context.run(at, blueprint, rows)?;
            if let Some(failure) = run.refusal(&rows.file.path, *skips_bad_rows) {
                return Err(failure);
            }
            let idle = run.idle_rows;
            let note =
                format!("{idle} of the rows added nothing, since their objects exist already.");
            Order {
                label: format!("Fill in {name} from {}", rows.file.path),
                destination: run.destination,
                plan: run.plan,
                root: None,
                notes: Vec::from_iter((idle > 0).then_some(note)),
            }
        }
        ObjectsEdit::Delete { root, .. } => {
            let (destination, plan) = context.deletion(at, blueprint, root)?;
            Order {
                label: format!("Delete {}", label(root)?),
                destination,
                plan,
                root: None,
                notes: Vec::new(),
            }
        }
    })
}
