//! The composite structure diagram, as the core laid it out.

use leptos::{prelude::*, svg};
use ontomill_protocol::{CompositeBox, CompositeDiagram, CompositeWire, ElementKind};

pub fn section(whole: String, diagram: CompositeDiagram) -> Option<AnyView> {
    let CompositeDiagram {
        width,
        height,
        boxes,
        wires,
    } = diagram;
    if boxes.is_empty() {
        return None;
    }
    let wires = Vec::from_iter(wires.into_iter().map(|it| wire(it, &boxes)));
    let label = format!("Composite structure of {whole}");
    let section = view! {
        <section aria-label="Structure">
            <header><h3>"Structure"</h3></header>
            <div class="composite" tabindex="0" role="group" aria-label="Diagram">
                <svg role="img" aria-label=label width=width height=height>
                    {boxes.into_iter().map(shape).collect_view()}
                    {wires}
                </svg>
            </div>
            <p class="hint">"Boxes are elements, filled if they are contained. Rounded ones are connectors. What is dashed is inherited."</p>
        </section>
    };
    Some(section.into_any())
}

fn shape(shape: CompositeBox) -> AnyView {
    let CompositeBox {
        label,
        description,
        kind,
        is_inherited,
        x,
        y,
        width,
        height,
        ..
    } = shape;
    let class = match kind {
        ElementKind::Contained => "contained",
        ElementKind::Connector => "connector",
        ElementKind::Device => "device",
        ElementKind::End | ElementKind::Involved => "involved",
    };
    let radius = if kind == ElementKind::Connector {
        16
    } else {
        2
    };
    view! {
        <g class=class class:inherited=is_inherited>
            {svg::title().child(description)}
            <rect x=x y=y width=width height=height rx=radius />
            <text x=x + 10 y=y + 20>{label}</text>
        </g>
    }
    .into_any()
}

fn wire(
    CompositeWire {
        end,
        is_inherited,
        points,
    }: CompositeWire,
    boxes: &[CompositeBox],
) -> AnyView {
    let (x, y) = points[0];
    // The name stands clear of the outermost box that the wire leaves.
    let outermost = boxes
        .iter()
        .find(|it| (it.y..it.y + it.height).contains(&y));
    let name_x = outermost.map_or(x, |it| it.x + it.width) + 8;
    let points = points.map(|(x, y)| format!("{x},{y}")).join(" ");
    view! {
        <g class="wire" class:inherited=is_inherited>
            <polyline points=points />
            <circle cx=x cy=y r="3" />
            <text x=name_x y=y - 4>{end}</text>
        </g>
    }
    .into_any()
}
