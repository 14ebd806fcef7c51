//! The objects in the data, and a DEX's verdict on it.

mod form;

use std::rc::Rc;

use ontomill_protocol::{
    BusinessObject, Conformance, Named, ObjectInstance, ObjectRow, ObjectsRequest, ObjectsResponse,
    Response, Severity, Tally, Trial, Window,
};
use ontomill_step::Member;
use ontomill_store::TermId;
use ontomill_templates::objects::{Blueprint, Object, natural};
use rustc_hash::{FxHashMap, FxHashSet};

use super::filter::Needle;
use super::{Last, View};
use crate::failure::Outcome;
use crate::objects::Context;
use crate::objects::conformance::Verdict;
use crate::templates::Catalog;
use crate::values::{self, page};

/// How many objects of one individual are shown.
const HOLDERS: usize = 5;

/// What was worked out in this revision.
#[derive(Default)]
pub(crate) struct Kept {
    /// By template.
    lists: FxHashMap<usize, Rc<Vec<Listed>>>,
    filtered: Last<(usize, String), Vec<usize>>,
    verdicts: FxHashMap<String, Verdict>,
}

struct Listed {
    object: Object,
    standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Whole,
    /// It is of the template's class, but lacks a part of the pattern.
    Broken,
    Undecided,
}

#[derive(Clone, Copy)]
struct Objects<'a> {
    view: View<'a>,
    context: Context<'a>,
}

impl View<'_> {
    pub fn objects(
        self,
        catalog: &Catalog,
        request: ObjectsRequest,
        kept: &mut Kept,
    ) -> Outcome<Response> {
        let context = Context {
            store: self.store,
            sources: self.sources,
            libraries: self.pipeline.libraries(),
            words: self.words,
            catalog,
        };
        let objects = Objects {
            view: self,
            context,
        };
        let response = match request {
            ObjectsRequest::BlankSheet { template } => {
                return context.with_template(&template, |at, it| context.blank_sheet(at, it));
            }
            ObjectsRequest::Form { template } => context.with_template(&template, |at, it| {
                Ok(ObjectsResponse::Form(context.form(at, it)))
            }),
            ObjectsRequest::Choices {
                template,
                input,
                text,
                limit,
            } => context.with_template(&template, |at, it| {
                let input = context.input(at, it, &input)?;
                Ok(ObjectsResponse::Choices(
                    context.choices(it, input, &text, limit),
                ))
            }),
            ObjectsRequest::Try(filling) => context.with_template(&filling.template, |at, it| {
                let filled = context.fill(at, it, &filling)?;
                let names = |nodes: &[usize]| {
                    Vec::from_iter(nodes.iter().map(|node| it.entity_name(*node).to_owned()))
                };
                let made = filled.outcome.as_ref().map(|it| &it.0);
                Ok(ObjectsResponse::Trial(Trial {
                    made: made.map(|it| names(&it.made)).unwrap_or_default(),
                    reused: made.map(|it| names(&it.reused)).unwrap_or_default(),
                    complaints: filled.complaints,
                }))
            }),
            ObjectsRequest::Rows { rows, window } => {
                context.with_template(&rows.template, |at, it| {
                    let preview = context.run(at, it, &rows)?.preview(it, window);
                    Ok(ObjectsResponse::Rows(Box::new(preview)))
                })
            }
            ObjectsRequest::Objects {
                template,
                text,
                window,
            } => context.with_template(&template, |at, it| {
                Ok(objects.rows(at, it, text, window, kept))
            }),
            ObjectsRequest::Object { template, root } => {
                context.with_template(&template, |at, it| {
                    let listed = objects.find(at, it, &root)?;
                    Ok(ObjectsResponse::Object(Box::new(
                        objects.whole(at, it, &listed),
                    )))
                })
            }
            ObjectsRequest::Deletion { template, root } => {
                context.with_template(&template, |at, it| {
                    let deleted = context.deletion(at, it, &root)?.1.deleted;
                    let entities = deleted.iter().map(|it| context.entity_of(*it));
                    Ok(ObjectsResponse::Deletion(entities.collect()))
                })
            }
            ObjectsRequest::Holders { individual } => {
                Ok(ObjectsResponse::Holders(objects.holders(&individual)))
            }
            ObjectsRequest::Conformance { dex, window } => {
                let dex = catalog.dex(&dex)?;
                let verdict = kept.verdicts.entry(dex.id.clone());
                let verdict = verdict.or_insert_with(|| context.conformance(dex));
                let stray = |it: &TermId| (self.words.named(*it), context.entity_of(*it));
                Ok(ObjectsResponse::Conformance(Conformance {
                    instances: verdict.instances,
                    objects: verdict.objects.clone(),
                    strays: page(&verdict.strays, window, None, stray),
                    unchecked: verdict.unchecked.clone(),
                }))
            }
        };
        response.map(Response::Objects)
    }
}

impl Objects<'_> {
    /// The individuals that are of the class which a template yields.
    fn claimants(self, template: usize) -> impl Iterator<Item = TermId> {
        let class = self.context.catalog.classes[template].into_iter();
        class.flat_map(move |it| self.view.store.entailed().instances(it))
    }

    fn list(self, template: usize, blueprint: &Blueprint) -> Vec<Listed> {
        let found = self.context.recognize(blueprint);
        let is_native = self.context.is_native(blueprint.schema.id);
        let mut seen: FxHashSet<_> = found.objects.iter().map(|it| it.root).collect();
        let others = found.undecided.into_iter().chain(self.claimants(template));
        let others = others.filter(|it| is_native(*it) && seen.insert(*it));
        let others = others.map(|it| standing(blueprint, it));
        let mut all = Vec::from_iter(others.filter(|it| it.standing != Standing::Whole));
        all.extend(found.objects.into_iter().map(whole));
        all.sort_by_cached_key(|it| natural(&self.view.store.terms, it.object.root));
        all
    }

    fn find(self, template: usize, blueprint: &Blueprint, id: &str) -> Outcome<Listed> {
        let root = values::entity(self.view.store, id)?;
        let listed = standing(blueprint, root);
        if listed.standing == Standing::Broken && !self.claimants(template).any(|it| it == root) {
            self.context.object(template, blueprint, id)?;
        }
        Ok(listed)
    }

    fn rows(
        self,
        template: usize,
        blueprint: &Blueprint,
        text: String,
        window: Window,
        kept: &mut Kept,
    ) -> ObjectsResponse {
        let all = kept.lists.entry(template);
        let all = all
            .or_insert_with(|| Rc::new(self.list(template, blueprint)))
            .clone();
        let texts = |object: &Object| {
            let labels = |members: &Vec<Member>| {
                Vec::from_iter(members.iter().map(|it| self.named(it).label))
            };
            Vec::from_iter(object.values.iter().map(|it| labels(it).join("; ")))
        };
        let shown = kept.filtered.get((template, text), |(_, text)| {
            let needle = Needle::new(text);
            let has_it = |object: &Object| {
                let mut texts = texts(object)
                    .into_iter()
                    .chain([self.name(template, object.root)]);
                texts.any(|it| needle.is_in(&it.to_lowercase()))
            };
            Vec::from_iter(
                (0..all.len()).filter(|it| needle.is_empty() || has_it(&all[*it].object)),
            )
        });
        let row = |at: &usize| {
            let (listed, mut problems) = (&all[*at], Tally::default());
            for (severity, _) in self.findings(template, blueprint, listed) {
                crate::index::count(&mut problems, severity);
            }
            ObjectRow {
                root: self.view.words.named(listed.object.root),
                name: self.name(template, listed.object.root),
                values: texts(&listed.object),
                problems,
            }
        };
        let names = blueprint
            .pattern
            .parameters
            .iter()
            .map(|it| it.input.name.clone());
        ObjectsResponse::Objects(names.collect(), page(shown, window, None, row))
    }

    /// A nameless instance goes by its entity and number, but a shipment is no `address #3`.
    fn name(self, template: usize, root: TermId) -> String {
        let label = self.view.words.label(root);
        match label.rsplit_once(" #") {
            Some((entity, number))
                if entity.eq_ignore_ascii_case(&self.context.entity_of(root)) =>
            {
                format!("{} #{number}", self.context.name(template))
            }
            _ => label,
        }
    }

    fn named(self, value: &Member) -> Named {
        match value {
            Member::Old(term) => self.view.words.named(*term),
            Member::Simple(text, _) => Named {
                id: text.to_string(),
                label: text.to_string(),
            },
            Member::New(_) => Named::default(),
        }
    }

    /// Those on its own instances. Where no constraint has spoken for the template, the match does.
    fn findings(
        self,
        template: usize,
        blueprint: &Blueprint,
        listed: &Listed,
    ) -> Vec<(Severity, String)> {
        let (view, object) = (self.view, &listed.object);
        let on = |instance| {
            let all = view.pipeline.findings().on(instance);
            all.filter(move |it| !view.index.standings.is_accepted(it))
        };
        let mut instances = Vec::from_iter(
            object
                .instances
                .iter()
                .enumerate()
                .filter_map(|(node, it)| Some((node, (*it)?))),
        );
        instances.retain(|it| on(it.1).next().is_some());
        if instances.iter().any(|it| it.1 != object.root) {
            let is_shared = blueprint.ownership(object).is_shared;
            instances.retain(|it| !is_shared[it.0]);
        }
        let findings = instances.iter().flat_map(|it| on(it.1));
        let mut findings =
            Vec::from_iter(findings.map(|it| (it.severity, view.words.sentence(&it.message))));
        let name = self.context.name(template);
        if listed.standing == Standing::Undecided {
            let message =
                format!("It has too many ways to match {name} to try them all, so it may be none.");
            findings.push((Severity::Warning, message));
        } else if !view
            .pipeline
            .findings()
            .on(object.root)
            .any(|it| it.source.is_some())
        {
            let broken = blueprint.broken_narrowings(&object.values).into_iter();
            findings.extend(broken.map(|it| (Severity::Error, it.message)));
            let lacks =
                format!("It lacks a part of what the template {name} has. Compare the two.");
            findings
                .extend((listed.standing == Standing::Broken).then_some((Severity::Error, lacks)));
        }
        findings.sort_by(|one, other| (other.0, &one.1).cmp(&(one.0, &other.1)));
        findings.dedup();
        findings
    }

    fn whole(self, template: usize, blueprint: &Blueprint, listed: &Listed) -> BusinessObject {
        let (view, object, pattern) = (self.view, &listed.object, blueprint.pattern);
        let (is_shared, mut seen) = (blueprint.ownership(object).is_shared, FxHashSet::default());
        let instances = object.instances.iter().zip(is_shared);
        let instances = instances.filter_map(|(instance, is_shared)| {
            let instance = instance.filter(|it| seen.insert(*it))?;
            let references = pattern.references.iter();
            let references = references.filter(|it| object.instances[it.node] == Some(instance));
            Some(ObjectInstance {
                individual: view.words.named(instance),
                entity: self.context.entity_of(instance),
                references: references.map(|it| it.name.clone()).collect(),
                is_shared,
                record: view.sources.text_of(view.store, instance).map(|it| it.text),
            })
        });
        let values = pattern.parameters.iter().zip(&object.values);
        let values = values.flat_map(|(parameter, members)| {
            members
                .iter()
                .map(move |it| (parameter.input.name.clone(), self.named(it)))
        });
        BusinessObject {
            template: self.context.catalog.named(template),
            root: view.words.named(object.root),
            name: self.name(template, object.root),
            values: values.collect(),
            instances: instances.collect(),
            findings: self.findings(template, blueprint, listed),
            is_whole: listed.standing == Standing::Whole,
        }
    }

    /// The largest come first, and stand for those that are only a part of them.
    fn holders(self, individual: &str) -> Vec<BusinessObject> {
        let (
            Context {
                store,
                sources,
                catalog,
                ..
            },
            context,
        ) = (self.context, self.context);
        let Some(individual) = store.terms.find_key(individual) else {
            return Vec::new();
        };
        let mut order = catalog.with_compiler(store, sources, |compiler| {
            let compiled = (0..catalog.templates.len()).map(|at| (at, compiler.compile(at)));
            Vec::from_iter(compiled.filter_map(|(at, it)| Some((at, it.sound()?.clone()))))
        });
        order.retain(|it| context.is_native(it.1.schema)(individual));
        order.sort_by_key(|it| std::cmp::Reverse(it.1.nodes.len()));
        let (mut holders, mut covered) = (Vec::new(), Vec::<Object>::new());
        for (template, pattern) in &order {
            context.with_pattern(pattern, |blueprint| {
                let objects = blueprint.holders(individual, HOLDERS - holders.len());
                let is_claimant =
                    objects.is_empty() && self.claimants(*template).any(|it| it == individual);
                let broken = is_claimant.then(|| standing(blueprint, individual));
                for listed in objects.into_iter().map(whole).chain(broken) {
                    let mut own = listed.object.instances.iter().filter(|it| it.is_some());
                    let is_part = covered
                        .iter()
                        .any(|it| own.clone().all(|own| it.instances.contains(own)));
                    if !is_part && own.next().is_some() && holders.len() < HOLDERS {
                        holders.push(self.whole(*template, blueprint, &listed));
                        covered.push(listed.object);
                    }
                }
            });
        }
        holders
    }
}

fn whole(object: Object) -> Listed {
    let standing = Standing::Whole;
    Listed { object, standing }
}

fn standing(blueprint: &Blueprint, root: TermId) -> Listed {
    let standing = match blueprint.object(root) {
        Ok(Some(object)) => return whole(object),
        Ok(None) => Standing::Broken,
        Err(_) => Standing::Undecided,
    };
    let object = blueprint.remains(root);
    Listed { object, standing }
}
