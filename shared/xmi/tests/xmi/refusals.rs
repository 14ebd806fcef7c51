//! Files that cannot be read.

use ontomill_xmi::{is_xmi, read};

use crate::uml;

fn refusal(xmi: &str) -> String {
    let error = read("file", xmi.as_bytes(), &|_| false).err().unwrap();
    assert!(!error.next_step.is_empty());
    format!("{}: {}", error.line.unwrap(), error.message)
}

fn class(id: &str, inside: &str) -> String {
    format!(
        "<packagedElement xmi:type='uml:Class' xmi:id='{id}' name='{id}'>{inside}</packagedElement>\n"
    )
}

fn subclass(id: &str, general: &str) -> String {
    class(id, &format!("<generalization general='{general}'/>"))
}

#[test]
fn a_fault_is_told_with_its_line() {
    let chain = (1..200).map(|it| subclass(&format!("c{it}"), &format!("c{}", it - 1)));
    let cases = [
        (
            subclass("low", "a") + &subclass("a", "b") + &subclass("b", "a"),
            "3: a is its own ancestor.",
        ),
        (subclass("a", "a"), "2: a is its own ancestor."),
        (
            class("c0", "") + &String::from_iter(chain),
            "103: c101 has more than 100 ancestors.",
        ),
        (
            subclass("a", "gone"),
            "2: The general “gone” is the id of nothing in this file.",
        ),
        (
            class("a", "\n<ownedAttribute name='x' type='gone'/>"),
            "3: The type “gone” is the id of nothing in this file.",
        ),
        (
            class("a", "") + "<packagedElement xmi:type='uml:Association' memberEnd='x y'/>",
            "3: The memberEnd “x” is the id of nothing in this file.",
        ),
        (
            class("a", "") + &class("a", ""),
            "3: The id of a is that of an earlier element.",
        ),
        (
            class(
                "a",
                "<ownedAttribute name='x'><lowerValue value='3'/><upperValue value='2'/></ownedAttribute>",
            ),
            "2: The lower bound of x is above its upper bound.",
        ),
        (
            "<packagedElement xmi:type='uml:Package'>".repeat(100_000),
            "2: The file nests more than 256 levels deep.",
        ),
        (
            "<packagedElement xmi:type='uml:Activity' name='Order'/>".to_owned(),
            "1: This XMI has no UML classes. These activities are no templates, and are not read: Order.",
        ),
    ];
    for (elements, expected) in cases {
        assert_eq!(refusal(&uml(&elements)), expected);
    }
}

#[test]
fn entities_do_not_grow_without_limit() {
    let levels =
        (1..12).map(|it| format!("<!ENTITY e{it} '{}'>", format!("&e{};", it - 1).repeat(10)));
    let prolog = format!(
        "<!DOCTYPE m [<!ENTITY e0 'word'>{}]>",
        String::from_iter(levels)
    );
    let message = refusal(&(prolog + &uml(&class("a", "&e11;"))));
    assert!(message.contains("ntit"), "{message}");
}

#[test]
fn other_xml_is_not_taken_for_xmi() {
    assert!(!is_xmi(
        b"<rdf:RDF xmlns:rdf='r' xmlns:uml='http://www.omg.org/spec/UML/20131001'/>"
    ));
    assert!(!is_xmi(b"<Model xmlns='http://example.org/cars'/>"));
    let wide = format!("\u{FEFF}<!-- é -->{}", uml(&class("a", "")));
    crate::read(Vec::from_iter(
        wide.encode_utf16().flat_map(u16::to_le_bytes),
    ));
}

#[test]
fn a_damaged_file_never_panics_or_gives_broken_express() {
    let mut random = fastrand::Rng::with_seed(1);
    let own = crate::schemas_as_xmi(&crate::model(&[include_str!("tour.exp")])).bytes;
    for text in crate::foreign::FILES
        .into_iter()
        .chain([str::from_utf8(&own).unwrap()])
    {
        let pieces = Vec::from_iter(text.split('"'));
        for _ in 0..150 {
            let mut changed = pieces.clone();
            for _ in 0..3 {
                let [to, from] = [(); 2].map(|_| 2 * random.usize(2..pieces.len() / 2) + 1);
                changed[to] = pieces[from];
            }
            if let Ok(read) = read("file", changed.join("\"").as_bytes(), &|_| false) {
                crate::model(&[&read.express.unwrap()]);
            }
        }
    }
}
