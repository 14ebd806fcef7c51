//! The classes of UML 1 in XMI 1, as ArgoUML and Enterprise Architect write them, put as UML 2.

use std::borrow::Cow;

use super::tree::{Node, Target, Tree};

/// The ends of the ids in ArgoUML's standard profile.
const ARGO_TYPES: [(&str, &str); 4] = [
    ("087C", "Integer"),
    ("087D", "Integer"),
    ("087E", "String"),
    ("0880", "Boolean"),
];

/// `None` for XMI 2.
pub(super) fn upgrade(root: Node) -> Option<Tree> {
    root.attribute("xmi.version")?;
    let mut tree = Tree::default();
    tree.add(0, "xmi:XMI", Vec::new(), root.line());
    let mut header = inside(root, "header").flat_map(Node::children);
    if let Some(exporter) = header.find(|it| it.tag() == "exporter") {
        let name = exporter.parent().text("exporter");
        tree.add(
            0,
            "xmi:Documentation",
            vec![("exporter", name.into())],
            exporter.line(),
        );
    }
    for node in inside(root, "content") {
        element(&mut tree, 0, node);
    }
    let extension = tree.add(0, "xmi:Extension", Vec::new(), root.line());
    for stub in inside(root, "extensions").filter(|it| it.tag() == "EAStub") {
        add(&mut tree, extension, "stub", stub, Vec::new());
    }
    tree.index();
    Some(tree)
}

/// XMI 1 wraps what an element holds in an element for the feature.
fn inside<'a>(node: Node<'a>, feature: &'static str) -> impl Iterator<Item = Node<'a>> {
    node.all(feature).flat_map(Node::children)
}

fn value<'a>(node: Node<'a>, key: &'static str) -> Option<&'a str> {
    node.child(key)
        .and_then(|it| it.own("value"))
        .or(node.get(key))
}

/// Enterprise Architect keeps much of a model in tagged values.
fn tagged<'a>(node: Node<'a>, tag: &str) -> Option<&'a str> {
    inside(node, "taggedValue")
        .find(|it| it.text("tag") == tag)?
        .get("value")
}

fn reference<'a>(node: Node<'a>, keys: &[&'static str]) -> Option<Cow<'a, str>> {
    keys.iter().find_map(|key| {
        let written = node.attribute(key).map(|id| node.find(id));
        Some(
            match written.or_else(|| inside(node, key).next().map(Node::meant))? {
                Target::Here(node) => node.id()?.into(),
                Target::Dangling(id) => id.into(),
                Target::Elsewhere(id) => {
                    let known = ARGO_TYPES.iter().find(|it| id.ends_with(it.0));
                    format!("other:#{}", known.map_or(id, |it| it.1)).into()
                }
            },
        )
    })
}

fn add<'a>(
    tree: &mut Tree<'a>,
    parent: usize,
    tag: &'a str,
    node: Node<'a>,
    more: Vec<(&'a str, Option<Cow<'a, str>>)>,
) -> usize {
    let usual = [("xmi:id", node.id()), ("name", node.get("name"))];
    let all = usual
        .into_iter()
        .map(|(key, value)| (key, value.map(Cow::from)))
        .chain(more);
    let at = tree.add(
        parent,
        tag,
        all.filter_map(|(key, value)| Some((key, value?))).collect(),
        node.line(),
    );
    if let Some(text) = tagged(node, "documentation").or(tagged(node, "description")) {
        tree.add(at, "ownedComment", vec![("body", text.into())], node.line());
    }
    at
}

fn element<'a>(tree: &mut Tree<'a>, parent: usize, node: Node<'a>) {
    let kind = match node.tag() {
        _ if node.is_reference() || node.name() == "EARootClass" => return,
        "TaggedValue" | "TagDefinition" | "Diagram" | "Multiplicity" => return,
        "Abstraction" => "Realization",
        "Dependency" if tagged(node, "ea_type") == Some("Realisation") => "Realization",
        "ActivityGraph" | "ActivityModel" => "Activity",
        "Primitive" => "PrimitiveType",
        kind => kind,
    };
    let more = vec![
        ("xmi:type", Some(kind.into())),
        ("isAbstract", value(node, "isAbstract").map(Cow::from)),
        ("specific", reference(node, &["child", "subtype", "client"])),
        (
            "general",
            reference(node, &["parent", "supertype", "supplier"]),
        ),
    ];
    let at = add(tree, parent, "packagedElement", node, more);
    for literal in inside(node, "literal") {
        add(tree, at, "ownedLiteral", literal, Vec::new());
    }
    for feature in inside(node, "feature") {
        match feature.tag() {
            "Attribute" => property(tree, at, "ownedAttribute", feature),
            "Operation" => drop(add(tree, at, "ownedOperation", feature, Vec::new())),
            _ => {}
        }
    }
    for end in inside(node, "connection") {
        property(tree, at, "ownedEnd", end);
    }
    for owned in inside(node, "ownedElement") {
        element(tree, at, owned);
    }
}

fn property<'a>(tree: &mut Tree<'a>, parent: usize, tag: &'a str, node: Node<'a>) {
    let ranges = inside(node, "multiplicity").flat_map(|it| match it.meant() {
        Target::Here(shared) => Vec::from_iter(inside(shared, "range")),
        _ => Vec::new(),
    });
    let ranges = Vec::from_iter(ranges);
    let written = node.attribute("multiplicity");
    let lower = ranges
        .first()
        .and_then(|it| it.get("lower"))
        .or(written)
        .or(tagged(node, "lowerBound"));
    let upper = ranges
        .last()
        .and_then(|it| it.get("upper"))
        .or(written)
        .or(tagged(node, "upperBound"));
    let is = |key, wanted| Some((value(node, key) == Some(wanted)).to_string().into());
    // UML 1 marks the end at the whole, and UML 2 the one at the part.
    let is_whole = |end: Node| end.at != node.at && value(end, "aggregation") == Some("composite");
    let is_part = node.parent().children().take(2).any(is_whole);
    let more = vec![
        ("type", reference(node, &["type", "participant"])),
        ("lower", lower.map(Cow::from)),
        ("upper", upper.map(Cow::from)),
        ("isOrdered", is("ordering", "ordered")),
        ("isStatic", is("ownerScope", "classifier")),
        ("isNavigable", is("isNavigable", "true")),
        ("isDerived", tagged(node, "derived").map(Cow::from)),
        ("aggregation", is_part.then(|| "composite".into())),
    ];
    let at = add(tree, parent, tag, node, more);
    for (feature, tag) in [("initialValue", "defaultValue"), ("qualifier", "qualifier")] {
        if inside(node, feature).any(|it| !it.text("body").is_empty() || !it.name().is_empty()) {
            tree.add(at, tag, Vec::new(), node.line());
        }
    }
}
