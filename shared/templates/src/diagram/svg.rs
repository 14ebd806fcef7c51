//! A drawing as a standalone SVG picture.

use ontomill_protocol::{Drawing, DrawnFlow, DrawnNode, DrawnPin, NodeKind};

use super::layout::text_width;

const BLACK: &str = "#000000";
const BLUE: &str = "#1f5fd0";
const GREY: &str = "#5b6470";
const RED: &str = "#c62828";
const WHITE: &str = "#ffffff";
/// The room for the title.
const HEADING: i32 = 28;

pub fn svg(drawing: &Drawing, title: &str) -> String {
    let width = drawing.width.max(text_width(title, 17) + 32);
    let (height, title) = (drawing.height + HEADING, escaped(title));
    let (font, size) = (Drawing::FONT, Drawing::FONT_SIZE);
    let heads = [BLACK, BLUE, RED].map(|colour| {
        format!(
            r#"<marker id="to-{}" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8" refX="7" refY="4" orient="auto"><path d="M0 0L8 4L0 8z" fill="{colour}"/></marker>"#,
            &colour[1..]
        )
    });
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{font}" font-size="{size}" role="img">"#
        ),
        format!("<title>{title}</title>"),
        format!("<defs>{}</defs>", heads.concat()),
        format!(r#"<rect width="{width}" height="{height}" fill="{WHITE}"/>"#),
        format!(r#"<text x="16" y="24" font-size="14" font-weight="bold">{title}</text>"#),
        format!(r#"<g transform="translate(0.5 {HEADING}.5)">"#),
    ];
    lines.extend(drawing.nodes.iter().map(node));
    lines.extend(drawing.flows.iter().map(flow));
    let radius = Drawing::JUNCTION_RADIUS;
    let dot = |&(x, y)| format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{BLUE}"/>"#);
    lines.extend(drawing.junctions.iter().map(dot));
    lines.push("</g>\n</svg>\n".to_owned());
    lines.join("\n")
}

fn unless_faulty(faults: &[usize], colour: &'static str) -> &'static str {
    if faults.is_empty() { colour } else { RED }
}

fn node(node: &DrawnNode) -> String {
    let (x, y, width, height) = (node.x, node.y, node.width, node.height);
    let (middle, stroke) = (x + width / 2, unless_faulty(&node.faults, BLACK));
    let circle = |radius, fill| {
        let y = y + height / 2;
        format!(r#"<circle cx="{middle}" cy="{y}" r="{radius}" fill="{fill}" stroke="{stroke}"/>"#)
    };
    let (corner, fill) = match node.kind {
        NodeKind::Initial => return circle(width / 2, stroke),
        NodeKind::Final => return circle(width / 2, WHITE) + &circle(width / 2 - 4, stroke),
        NodeKind::Input { is_inherited: true } => (0, "#f1f2f4"),
        NodeKind::Input { .. } | NodeKind::Reference => (0, "#eaf1fd"),
        NodeKind::Creation { .. } => (8, "#fffbea"),
        NodeKind::Call { .. } => (8, "#eef8ef"),
        NodeKind::Parent => (8, "#f1f2f4"),
    };
    let mut parts = vec![format!(
        r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{corner}" fill="{fill}" stroke="{stroke}"/>"#
    )];
    if !node.comment.is_empty() {
        parts.insert(0, format!("<title>{}</title>", escaped(&node.comment)));
    }
    let small = format!(r#"font-size="{}" fill="{GREY}""#, Drawing::SMALL_FONT_SIZE);
    let italic = format!(r#"{small} font-style="italic""#);
    for (words, offset, style) in [
        (&node.title, Drawing::TITLE_Y, r#"font-weight="bold""#),
        (&node.subtitle, Drawing::SUBTITLE_Y, &small),
        (&node.caption, Drawing::CAPTION_Y, &italic),
    ] {
        parts.push(text(words, (middle, y + offset), "middle", style));
    }
    parts.extend(node.pins.iter().map(|it| pin(it, it.x == x)));
    format!("<g>{}</g>", parts.concat())
}

fn pin(pin: &DrawnPin, is_on_left: bool) -> String {
    let (size, stroke) = (Drawing::PIN_SIZE, unless_faulty(&pin.faults, BLUE));
    let (x, y) = (pin.x - size / 2, pin.y - size / 2);
    let fill = if pin.port.is_source() { stroke } else { WHITE };
    let (label_x, anchor) = match is_on_left {
        true => (pin.x + Drawing::LABEL_X, "start"),
        false => (pin.x - Drawing::LABEL_X, "end"),
    };
    let is_idle = !pin.is_bound && !pin.port.is_source();
    let colour = unless_faulty(&pin.faults, if is_idle { GREY } else { BLACK });
    let (place, style) = (
        (label_x, pin.y + Drawing::LABEL_Y),
        format!(r#"fill="{colour}""#),
    );
    let label = text(&pin.label, place, anchor, &style);
    format!(
        r#"<rect x="{x}" y="{y}" width="{size}" height="{size}" fill="{fill}" stroke="{stroke}"/>{label}"#
    )
}

fn flow(flow: &DrawnFlow) -> String {
    let colour = unless_faulty(&flow.faults, if flow.ends.is_some() { BLUE } else { BLACK });
    let points = Vec::from_iter(flow.points.iter().map(|(x, y)| format!("{x},{y}"))).join(" ");
    format!(
        r#"<polyline points="{points}" fill="none" stroke="{colour}" marker-end="url(#to-{})"/>"#,
        &colour[1..]
    )
}

fn text(words: &str, (x, y): (i32, i32), anchor: &str, style: &str) -> String {
    match escaped(words) {
        words if words.is_empty() => words,
        words => format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" {style}>{words}</text>"#),
    }
}

/// For the content of an element. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let is_illegal = |it| matches!(it, '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    let text = text.replace(is_illegal, "\u{FFFD}").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}
