//! What stands between a template and its use.

use leptos::prelude::*;
use ontomill_protocol::{DrawnTemplate, FaultPlace, Port, Severity, TemplateFault};

use super::{
    Board,
    parts::{self, Part, Tone},
};
use crate::{
    address::{Router, TemplateView},
    widgets::{SeverityIcon, settled_sign},
    words,
};

#[component]
pub fn Faults() -> impl IntoView {
    let (board, router) = (Board::get(), Router::get());
    let go_to = move |at: usize| {
        let drawn = board.drawn.get_untracked();
        let part = parts::all(&drawn.drawing).find(|(_, faults)| faults.contains(&at));
        let part = part.map(|(part, _)| part);
        match drawn.faults.get(at).map(|it| it.place.clone()) {
            Some(FaultPlace::Parent | FaultPlace::Specialization(_)) => {
                router.go(|to| to.template_view = TemplateView::Family);
            }
            Some(FaultPlace::Input(name)) => board.select(Some(Part::Port(Port::Input(name)))),
            Some(FaultPlace::Line { line, .. }) => {
                // The path is where to mend all but a pin that lacks a value.
                if Tone::of(&drawn, at) != Some(Tone::ToDo) {
                    board.text.go_to_line(line);
                }
                board.select(part);
            }
            _ => board.select(part),
        }
    };
    let rows = move || {
        let drawn = board.drawn.read();
        let tones = (0..drawn.faults.len()).filter_map(|at| Some((Tone::of(&drawn, at)?, at)));
        let mut tones = Vec::from_iter(tones);
        tones.sort_by_key(|(tone, _)| *tone != Tone::Fault(Severity::Error));
        let row = |(tone, at): (Tone, usize)| {
            let fault = &drawn.faults[at];
            let line = match fault.place {
                FaultPlace::Line { line, .. } => format!("line {line}"),
                _ => String::new(),
            };
            view! {
                <li>
                    <button type="button" on:click=move |_| go_to(at)>
                        {sign(tone)}
                        <span>{fault.message.clone()}</span>
                        <span class="place">{line}</span>
                    </button>
                </li>
            }
        };
        tones.into_iter().map(row).collect_view()
    };
    view! {
        <section class="design-faults" aria-label="Faults">
            <p role="status">{move || summary(&board.drawn.read())}</p>
            <ul>{rows}</ul>
        </section>
    }
}

fn summary(drawn: &DrawnTemplate) -> AnyView {
    let tones = Vec::from_iter((0..drawn.faults.len()).filter_map(|at| Tone::of(drawn, at)));
    let count = |tone| tones.iter().filter(|it| **it == tone).count();
    let (errors, to_do) = (count(Tone::Fault(Severity::Error)), count(Tone::ToDo));
    let to_do_text = format!("{} to do", words::count(to_do, "thing"));
    match (errors, to_do) {
        (0, 0) => view! { {settled_sign()} "Ready to use" }.into_any(),
        (0, _) => format!("Unfinished: {to_do_text}").into_any(),
        (_, 0) => words::count(errors, "error").into_any(),
        _ => format!("{}, and {to_do_text}", words::count(errors, "error")).into_any(),
    }
}

fn sign(tone: Tone) -> AnyView {
    match tone {
        Tone::ToDo => {
            view! { <span class="to-do-sign" role="img" aria-label="to do"></span> }.into_any()
        }
        Tone::Fault(severity) => view! { <SeverityIcon severity /> }.into_any(),
    }
}

/// The faults that a test picks, each as a note.
pub fn fault_notes(
    drawn: &DrawnTemplate,
    is_wanted: &dyn Fn(usize, &TemplateFault) -> bool,
) -> AnyView {
    let note = |(at, fault): (usize, &TemplateFault)| {
        let tone = Tone::of(drawn, at).filter(|_| is_wanted(at, fault))?;
        Some(view! {
            <div class=format!("problem {}", tone.class()) role="note">
                {sign(tone)} <div>{fault.message.clone()}</div>
            </div>
        })
    };
    Vec::from_iter(drawn.faults.iter().enumerate().filter_map(note)).into_any()
}
