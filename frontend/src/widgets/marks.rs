//! How entities, values, problems and failures look, wherever they appear.

use leptos::prelude::*;
use ontomill_protocol::{EntityKind, Failure, Named, Place, Problem, Severity, Tally, Value};

use super::{Glyph, Icon};
use crate::{
    address::Router,
    library::MapLibrary,
    reasoning::{justifications, on_request},
    review::{Commenting, Fixing, cause_list, discussion, mark_tag},
    words,
};

#[component]
pub fn EntityLink(entity: Named, kind: EntityKind) -> impl IntoView {
    let router = Router::get();
    let Named { id, label } = entity;
    let title = id.clone();
    view! { <a href=move || router.href(|to| to.show(kind, &id)) title=title>{label}</a> }
}

#[component]
pub fn ValueText(
    value: Value,
    #[prop(default = EntityKind::Individual)] kind: EntityKind,
) -> impl IntoView {
    match value {
        Value::Entity(entity) => view! { <EntityLink entity kind /> }.into_any(),
        Value::Literal {
            text,
            datatype,
            language,
        } => {
            let datatype = words::local_name(&datatype).to_owned();
            view! {
                <span class="literal" title=format!("Datatype: {datatype}")>{text}</span>
                {language.map(|language| view! { " " <span class="aside">{language}</span> })}
            }
            .into_any()
        }
    }
}

/// Marks what nobody wrote down, by a tilde and italics as well as colour.
#[component]
pub fn Inferred(children: Children) -> impl IntoView {
    view! { <span class="inferred" title="Inferred: it follows from other facts">"~" {children()}</span> }
}

#[component]
pub fn PlaceText(place: Option<Place>) -> impl IntoView {
    place.map(|place| view! { <span class="place">{words::place(&place)}</span> })
}

#[component]
pub fn SeverityIcon(severity: Severity) -> impl IntoView {
    let name = words::severity(severity);
    view! { <span class=format!("sign {name}")><Icon glyph=Glyph::of(severity) label=name /></span> }
}

/// The number of findings, under the sign of the worst.
#[component]
pub fn TallyBadge(tally: Tally) -> impl IntoView {
    words::severities(tally).next().map(|(worst, _)| {
        let class = format!("badge {}", words::severity(worst));
        view! {
            <span class=class role="img" aria-label=words::tally(tally) title=words::tally(tally)>
                <Icon glyph=Glyph::of(worst) />
                {words::number(tally.errors + tally.warnings + tally.infos)}
            </span>
        }
    })
}

#[component]
pub fn ProblemNotes(#[prop(into)] problems: Signal<Vec<Problem>>) -> impl IntoView {
    /// Each finding's fixes cost a request.
    const WITH_FIXES: usize = 20;
    /// The axioms behind a finding cost a search.
    const WITH_AXIOMS: usize = 2;
    let (commenting, fixing) = (Commenting::new(), Fixing::new());
    let note = move |(at, problem): (usize, Problem)| {
        let fixes =
            (at < WITH_FIXES && !problem.is_accepted()).then(|| fixing.buttons(problem.clone()));
        let (tag, discussion) = (mark_tag(&problem), discussion(&problem, commenting));
        let (tone, sign) = match problem.is_accepted() {
            true => ("accepted", settled_sign()),
            false => (
                words::severity(problem.severity),
                view! { <SeverityIcon severity=problem.severity /> }.into_any(),
            ),
        };
        let axioms = problem
            .claim
            .map(|claim| match at < WITH_AXIOMS && tone != "accepted" {
                true => justifications(claim),
                false => on_request(claim, "Why?"),
            });
        let way_out = match (problem.code.as_str(), problem.value) {
            ("unknown-library", Some(Value::Literal { text, .. })) => {
                view! { <MapLibrary cited_as=text /> }.into_any()
            }
            ("wrong-kind" | "unsatisfiable", Some(Value::Entity(entity))) => {
                view! { <div>"Go to " <EntityLink entity kind=EntityKind::Class /></div> }
                    .into_any()
            }
            _ => ().into_any(),
        };
        view! {
            <div class=format!("problem {tone}") role="note">
                {sign}
                <div>{problem.message} " " {tag} {cause_list(problem.causes)} {fixes} {way_out} {axioms} {discussion}</div>
            </div>
        }
    };
    view! {
        {move || problems.get().into_iter().enumerate().map(note).collect_view()}
        {commenting.dialog()}
        {fixing.dialog()}
    }
}

/// For what needs no attention.
pub fn settled_sign() -> AnyView {
    view! { <span class="sign good"><Icon glyph=Glyph::CHECK /></span> }.into_any()
}

#[component]
pub fn FailureText(
    failure: Failure,
    /// The text that the line and column point into, if the page has it.
    #[prop(default = None)]
    source: Option<String>,
) -> impl IntoView {
    let excerpt = source.and_then(|source| {
        let line = source.lines().nth(failure.line?.checked_sub(1)? as usize)?;
        let before = line
            .chars()
            .take(failure.column.unwrap_or(1).saturating_sub(1) as usize);
        let indent: String = before.map(|it| if it == '\t' { it } else { ' ' }).collect();
        Some(format!("{line}\n{indent}^"))
    });
    let location = [
        failure.file,
        failure.line.map(|line| format!("line {line}")),
        failure.column.map(|column| format!("column {column}")),
    ];
    let location = location
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ");
    view! {
        <div class="failure">
            <p>
                {(!location.is_empty()).then(|| view! { <strong>{location} ": "</strong> })}
                {failure.message}
            </p>
            {excerpt.map(|excerpt| view! { <pre>{excerpt}</pre> })}
            {failure.next_step.map(|step| view! { <p class="next-step">{step}</p> })}
            {failure.command.map(|command| view! { <pre class="command">{String::from(command)}</pre> })}
        </div>
    }
}

/// The name of a detail pane's entity, with its identifier one click away.
#[component]
pub fn EntityHeading(
    #[prop(into)] entity: Signal<Named>,
    #[prop(into)] place: Signal<Option<Place>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let shown = RwSignal::new(false);
    view! {
        <header class="entity-heading">
            <h2>{move || entity.get().label}</h2>
            {children.map(|children| children())}
            <span class="spacer"></span>
            {move || view! { <PlaceText place=place.get() /> }}
            <super::Disclosure open=shown attr:title="Show the full identifier">"IRI"</super::Disclosure>
            {move || shown.get().then(|| view! { <code class="iri">{entity.get().id}</code> })}
        </header>
    }
}

#[component]
pub fn Empty(children: Children) -> impl IntoView {
    view! { <div class="empty">{children()}</div> }
}

/// The end of an entity's IRI, if another in its list has the same label, as STEP's attributes do.
pub fn distinction<'a>(
    entity: &Named,
    mut list: impl Iterator<Item = &'a Named>,
) -> Option<AnyView> {
    let name = words::local_name(&entity.id);
    let has_namesake = list.any(|it| it.label == entity.label && it.id != entity.id);
    (has_namesake && name != entity.label)
        .then(|| view! { " " <span class="distinction">{name.to_owned()}</span> }.into_any())
}
