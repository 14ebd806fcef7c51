use fastrand::Rng;
use ontomill_protocol::{Drawing, DrawnNode, DrawnPin, FaultPlace, NodeKind, Port, Template};
use ontomill_templates::diagram::{draw, svg};

use crate::compiling::template;
use crate::diagram_edits::port;
use crate::diagram_support::{any_template, valid_template, variant, with_compiler};

fn drawn(own: &Template) -> Drawing {
    with_compiler(own, |it| draw(it, 0))
}

fn pins(drawing: &Drawing) -> impl Iterator<Item = &DrawnPin> {
    drawing.nodes.iter().flat_map(|it| &it.pins)
}

#[track_caller]
fn pin<'a>(drawing: &'a Drawing, text: &str) -> &'a DrawnPin {
    pins(drawing).find(|it| it.port == port(text)).unwrap()
}

fn labels(pins: &[DrawnPin]) -> String {
    Vec::from_iter(pins.iter().map(|it| it.label.as_str())).join("|")
}

fn node<'a>(drawing: &'a Drawing, title: &str) -> &'a DrawnNode {
    drawing.nodes.iter().find(|it| it.title == title).unwrap()
}

/// Left, top, right and bottom.
type Area = [i32; 4];

fn meet(one: Area, other: Area) -> bool {
    one[0] <= other[2] && other[0] <= one[2] && one[1] <= other[3] && other[1] <= one[3]
}

fn segments(points: &[(i32, i32)]) -> impl Iterator<Item = Area> {
    points.windows(2).map(|pair| {
        let [(x1, y1), (x2, y2)] = [pair[0], pair[1]];
        assert!((x1 == x2) != (y1 == y2), "{pair:?}");
        [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)]
    })
}

fn assert_tidy(drawing: &Drawing) {
    let nodes = drawing.nodes.iter();
    let boxes = Vec::from_iter(nodes.map(|it| [it.x, it.y, it.x + it.width, it.y + it.height]));
    for (at, (area, node)) in boxes.iter().zip(&drawing.nodes).enumerate() {
        assert!(area[0] > 0 && area[1] > 0 && area[2] < drawing.width && area[3] < drawing.height);
        assert!(!boxes[..at].iter().any(|it| meet(*it, *area)), "{node:?}");
        for (at, pin) in node.pins.iter().enumerate() {
            assert!([area[0], area[2]].contains(&pin.x) && area[1] < pin.y && pin.y < area[3]);
            assert!(
                node.pins[..at]
                    .iter()
                    .all(|it| (it.y - pin.y).abs() > Drawing::FONT_SIZE)
            );
        }
    }
    let mut laid = Vec::<(Area, &(Port, Port))>::new();
    for flow in &drawing.flows {
        let Some(ends) = &flow.ends else {
            let inside = |[x, top, _, bottom]: Area| [x, top + 1, x, bottom - 1];
            let mut lines = segments(&flow.points).map(inside);
            assert!(lines.all(|line| !boxes.iter().any(|it| meet(*it, line))));
            continue;
        };
        for (port, (x, y)) in [&ends.0, &ends.1]
            .into_iter()
            .zip([flow.points[0], *flow.points.last().unwrap()])
        {
            let is_there = |it: &DrawnPin| it.y == y && (it.x - x).abs() == Drawing::PIN_SIZE / 2;
            assert!(
                pins(drawing).any(|it| it.port == *port && is_there(it)),
                "{flow:?}"
            );
        }
        for line in segments(&flow.points) {
            assert!(!boxes.iter().any(|it| meet(*it, line)), "{flow:?}");
            let is_parallel = |it: &Area| (it[0] == it[2]) == (line[0] == line[2]);
            let mut unrelated = laid
                .iter()
                .filter(|it| it.1.0 != ends.0 && it.1.1 != ends.1);
            assert!(
                !unrelated.any(|it| is_parallel(&it.0) && meet(it.0, line)),
                "{flow:?}"
            );
            laid.push((line, ends));
        }
    }
}

#[test]
fn no_flow_runs_through_a_box_or_along_an_unrelated_flow() {
    for seed in 0..400 {
        let mut own = [valid_template, any_template][seed as usize % 2](&mut Rng::with_seed(seed));
        if seed % 7 == 0 {
            own.schema = "closed".into();
        }
        assert_tidy(&drawn(&own));
    }
}

#[test]
fn each_fault_of_a_line_is_shown_once() {
    for seed in 0..300 {
        let own = any_template(&mut Rng::with_seed(seed));
        let (drawing, compiled) = with_compiler(&own, |it| (draw(it, 0), it.compile(0)));
        let mut pins = Vec::from_iter(pins(&drawing));
        pins.dedup_by_key(|it| &it.port);
        let marks = (drawing.nodes.iter().flat_map(|it| &it.faults))
            .chain(drawing.flows.iter().flat_map(|it| &it.faults))
            .chain(pins.iter().flat_map(|it| &it.faults));
        let mut marks = Vec::from_iter(marks.copied());
        marks.sort_unstable();
        let placed = |it: &usize| compiled.faults[*it].place != FaultPlace::Template;
        assert_eq!(
            marks,
            Vec::from_iter((0..compiled.faults.len()).filter(placed)),
            "{seed}"
        );
    }
}

#[test]
fn parameters_stand_level_with_their_pins_at_the_sides_of_the_actions() {
    let path = "-- Holds it.; Drum; Drum.name = @text; Drum.code = 'it''s'; \
        /pair(like=@crate)/; %^own = $pair.pair%; ^own.load -> Drum";
    let drawing = drawn(&template("own", "crate:crate text:text", path));
    let [drum, pair, text, own] = ["Drum", "pair", "text", "own"].map(|it| node(&drawing, it));
    assert_eq!(labels(&drum.pins), "|name|code = 'it''s'");
    assert_eq!(labels(&pair.pins), "name|like|box|can|pair|pair.load");
    assert_eq!(
        labels(&pair.spare_pins),
        "box.code|box.mass|box.slats|box.finish|box.size|box.grid|can.code"
    );
    assert_eq!((&*drum.caption, &*own.subtitle), ("Holds it.", "pallet"));
    assert!(text.x < drum.x && drum.x < own.x && drum.y < pair.y);
    for (parameter, fed) in [
        ("@text", "0.name"),
        ("@crate", "1.like"),
        ("^own", "1$pair"),
    ] {
        assert_eq!(pin(&drawing, parameter).y, pin(&drawing, fed).y);
    }
    let control = drawing.flows.iter().filter(|it| it.ends.is_none());
    assert_eq!((control.count(), drawing.flows.len()), (3, 7));
    let [name, code, load] = ["0.name", "0.code", "1$pair.load"].map(|it| pin(&drawing, it));
    assert!(name.is_mandatory && name.is_bound && name.is_simple && !name.is_many);
    assert!(!code.is_mandatory && code.constants == ["it's"]);
    assert!(load.is_many && !load.is_simple && load.type_name == "SET [2:3] OF cargo");
}

#[test]
fn a_dot_marks_where_flows_part_and_not_where_they_cross() {
    let path = "Drum; Drum.name = @text; Drum.code = @code; Tag; Tag.text = @text";
    let drawing = drawn(&template("own", "text:text code:text", path));
    let [_, lane, ..] = drawing.flows[2].points[..] else {
        panic!("{:?}", drawing.flows);
    };
    assert_eq!(drawing.junctions, [(lane.0, pin(&drawing, "0.name").y)]);
}

#[test]
fn a_pin_lists_the_ports_that_fit_it() {
    let inputs = "text:text texts:text* count:integer drums:drum*";
    let own = variant(template(
        "own",
        inputs,
        "Crate; Pallet; /pair()/; Drum_tag; %^a = Crate%",
    ));
    let drawing = drawn(&own);
    for (target, sources) in [
        ("0.name", "@text"),
        ("0.slats", "@count"),
        ("0.size", "@mass @text @count"),
        ("1.load", "@drums $base 0 2$box 2$can"),
        ("2.like", "$base 0"),
        ("3.item", "2$can"),
        ("^a", "$base 0 1 2$box 2$can 2$pair 3"),
    ] {
        let sources = Vec::from_iter(sources.split(' ').map(port));
        assert_eq!(pin(&drawing, target).sources, sources, "{target}");
    }
    assert_eq!(node(&drawing, "base").kind, NodeKind::Parent);
    assert_eq!(
        node(&drawing, "mass").kind,
        NodeKind::Input { is_inherited: true }
    );
}

#[test]
fn a_fault_marks_its_flow_pin_or_node() {
    let path = "Crate; Crate.mass = @text; Crate.slats = 'few'; Crate.twin -> ^lost; Barrel";
    let own = template("own", "text:text idle:text", path);
    let (drawing, compiled) = with_compiler(&own, |it| (draw(it, 0), it.compile(0)));
    for (faults, words) in [
        (&drawing.flows[0].faults, "STRING, but REAL"),
        (&pin(&drawing, "0.name").faults, "is mandatory"),
        (&pin(&drawing, "0.slats").faults, "whole number"),
        (&pin(&drawing, "0.twin").faults, "not bound"),
        (&node(&drawing, "Barrel").faults, "no entity"),
        (&node(&drawing, "idle").faults, "not used"),
    ] {
        let is_meant = |it: usize| compiled.faults[it].message.contains(words);
        assert!(matches!(faults[..], [only] if is_meant(only)), "{words}");
    }
    assert_eq!(pin(&drawing, "0.twin").label, "twin = ^lost");
}

#[test]
fn without_its_schema_a_template_shows_what_its_path_says() {
    let path = "Crate; Crate.name = @text; /pair(like=Crate)/; %^a = $pair.box%";
    let mut own = template("own", "text:text", path);
    own.schema = "closed".into();
    let drawing = drawn(&own);
    let ends = Vec::from_iter(drawing.flows.iter().filter_map(|it| it.ends.clone()));
    let wanted = [("@text", "0.name"), ("0", "1.like"), ("1$box", "^a")];
    assert_eq!(ends, wanted.map(|it| (port(it.0), port(it.1))));
}

#[test]
fn the_picture_has_blue_object_flows_and_keeps_text_as_text() {
    let long = "x".repeat(500);
    let path = format!(
        "-- </title>\u{1}; Drum; Drum.name = @text; Drum.code = '<&>'; Tag; Tag.text = '{long}'"
    );
    let drawing = drawn(&template("own", "text:text", &path));
    assert!(drawing.width < 600 && pin(&drawing, "1.text").label.ends_with('…'));
    let picture = svg(&drawing, "<script>");
    assert!(picture.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg""#));
    let count = |text: &str| picture.matches(text).count();
    assert_eq!(count(r##"fill="none" stroke="#1f5fd0""##), 1);
    assert_eq!(count(r##"fill="none" stroke="#000000""##), 3);
    assert_eq!((count("<script>"), count("&lt;script&gt;")), (0, 2));
    assert_eq!(
        (count("<title>"), count("</title>"), count("\u{1}")),
        (2, 2, 0)
    );
    assert_eq!(count("code = '&lt;&amp;&gt;'"), 1);
}
