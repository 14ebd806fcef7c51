//! An XMI file as a tree, in which a value or a reference is found however a tool writes it.

use std::borrow::Cow;

use ontomill_formats::xml::{Event, Reader, local_part};
use ontomill_formats::{LineCounter, ReadError, excerpt};
use rustc_hash::FxHashMap;

use crate::profiles::Stereotype;

/// It bounds every recursion over the tree.
const MAX_DEPTH: usize = 256;

pub(super) type Reading<T> = Result<T, ReadError>;

pub(super) type Attributes<'a> = Vec<(&'a str, Cow<'a, str>)>;

#[derive(Default)]
pub(super) struct Tree<'a> {
    elements: Vec<Element<'a>>,
    ids: FxHashMap<String, usize>,
    /// By the element that a stereotype is applied to.
    applications: FxHashMap<usize, Vec<usize>>,
}

struct Element<'a> {
    tag: &'a str,
    attributes: Attributes<'a>,
    text: String,
    parent: usize,
    children: Vec<usize>,
    line: u32,
    /// The child that holds its name, which a package has too many children to search for.
    name: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree<'a>,
    /// Its position in the file, which identifies it.
    pub at: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Here(Node<'a>),
    /// In another file, with the best name that this one has for it.
    Elsewhere(&'a str),
    /// An id that nothing has.
    Dangling(&'a str),
}

impl<'a> Tree<'a> {
    pub fn parse(text: &'a str) -> Reading<Self> {
        let (mut reader, mut lines) = (Reader::new(text)?, LineCounter::new(text.as_bytes()));
        let (mut tree, mut open) = (Self::default(), Vec::new());
        while let Some((offset, event)) = reader.next_event()? {
            let parent = open.last().copied().unwrap_or(0);
            match event {
                Event::Start(element) => {
                    let at = tree.add(
                        parent,
                        element.name,
                        element.attributes,
                        lines.line_at(offset),
                    );
                    open.push(at);
                    if open.len() > MAX_DEPTH {
                        let message = format!("The file nests more than {MAX_DEPTH} levels deep.");
                        return tree
                            .node(at)
                            .refuse(message, "Flatten the model's packages.");
                    }
                }
                Event::Text(text) if tree.elements[parent].children.is_empty() => {
                    tree.elements[parent].text += &text;
                }
                Event::Text(_) => {}
                Event::End(_) => drop(open.pop()),
            }
        }
        tree.index();
        Ok(tree)
    }

    pub fn add(
        &mut self,
        parent: usize,
        tag: &'a str,
        attributes: Attributes<'a>,
        line: u32,
    ) -> usize {
        let at = self.elements.len();
        let (text, children, name) = Default::default();
        self.elements.push(Element {
            tag,
            attributes,
            text,
            parent,
            children,
            line,
            name,
        });
        if self.node(at).tag() == "name" {
            self.elements[parent].name.get_or_insert(at);
        }
        self.elements[parent]
            .children
            .extend((at > 0).then_some(at));
        at
    }

    pub fn index(&mut self) {
        let mut ids = FxHashMap::default();
        // A tool's extension may repeat an id, before or after the model.
        let (model, extensions): (Vec<_>, Vec<_>) =
            self.nodes().partition(|it| !it.is_in_extension());
        for node in model.into_iter().chain(extensions) {
            if let Some(id) = node.id() {
                ids.entry(id.to_owned()).or_insert(node.at);
            }
        }
        self.ids = ids;
        let mut applications: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for node in self.nodes() {
            if let Some(Target::Here(base)) = node.base() {
                applications.entry(base.at).or_default().push(node.at);
            }
        }
        self.applications = applications;
    }

    pub fn node(&self, at: usize) -> Node<'_> {
        Node { tree: self, at }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.elements.len()).map(|at| self.node(at))
    }
}

impl<'a> Node<'a> {
    fn element(self) -> &'a Element<'a> {
        &self.tree.elements[self.at]
    }

    /// Without its prefix, or the metaclass that XMI 1 puts before it.
    pub fn tag(self) -> &'a str {
        self.element()
            .tag
            .rsplit([':', '.'])
            .next()
            .unwrap_or_default()
    }

    pub fn line(self) -> u32 {
        self.element().line
    }

    /// An attribute of XMI itself, whatever its prefix.
    pub fn own(self, name: &str) -> Option<&'a str> {
        let mut attributes = self.element().attributes.iter();
        let is_it = |key: &str| key.split_once([':', '.']).is_some_and(|it| it.1 == name);
        attributes.find(|it| is_it(it.0)).map(|it| &*it.1)
    }

    pub fn id(self) -> Option<&'a str> {
        self.own("id")
    }

    /// Whether a reference to its id would find another element.
    pub fn has_taken_id(self) -> bool {
        self.id().is_some_and(|id| self.tree.ids[id] != self.at)
    }

    /// Its metaclass, if the file names it.
    pub fn kind(self) -> &'a str {
        match self.own("type") {
            Some(kind) => local_part(kind),
            None if self.element().tag.contains(':') => self.tag(),
            None => "",
        }
    }

    pub fn is_reference(self) -> bool {
        self.own("idref").or(self.attribute("href")).is_some()
    }

    pub fn parent(self) -> Node<'a> {
        self.tree.node(self.element().parent)
    }

    /// Itself and all that contains it, but for the root.
    pub fn upwards(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), |it| Some(it.parent())).take_while(|it| it.at > 0)
    }

    pub fn is_extension(self) -> bool {
        matches!(
            self.element().tag,
            "xmi:Extension" | "XMI.extensions" | "XMI.extension"
        )
    }

    pub fn is_in_extension(self) -> bool {
        self.upwards().any(Node::is_extension)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.element()
            .children
            .iter()
            .map(move |at| self.tree.node(*at))
    }

    pub fn all(self, tag: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |it| it.tag() == tag)
    }

    pub fn child(self, tag: &'static str) -> Option<Node<'a>> {
        self.all(tag).next()
    }

    pub fn attribute(self, key: &str) -> Option<&'a str> {
        let mut attributes = self.element().attributes.iter();
        attributes.find(|it| it.0 == key).map(|it| &*it.1)
    }

    /// Canonical XMI writes every value as an element.
    pub fn get(self, key: &'static str) -> Option<&'a str> {
        self.attribute(key)
            .or_else(|| Some(&self.child(key)?.element().text))
    }

    pub fn text(self, key: &'static str) -> &'a str {
        self.get(key).unwrap_or_default()
    }

    pub fn name(self) -> &'a str {
        let child = || Some(&*self.tree.elements[self.element().name?].text);
        self.attribute("name")
            .or_else(child)
            .unwrap_or_default()
            .trim()
    }

    pub fn flag(self, key: &'static str) -> Option<bool> {
        self.get(key)
            .map(|it| it.trim().eq_ignore_ascii_case("true") || it.trim() == "1")
    }

    pub fn is(self, key: &'static str) -> bool {
        self.flag(key) == Some(true)
    }

    /// What a message calls it.
    pub fn label(self) -> String {
        match self.name() {
            "" => format!("(unnamed, line {})", self.line()),
            name => excerpt(name),
        }
    }

    pub fn comments(self) -> impl Iterator<Item = &'a str> {
        self.all("ownedComment").map(|it| it.text("body"))
    }

    pub fn targets(self, key: &'static str) -> impl Iterator<Item = Target<'a>> {
        let ids = self.attribute(key).unwrap_or_default().trim();
        // Some tools make ids of names, with their spaces.
        let is_one = self.tree.ids.contains_key(ids);
        let ids = ids
            .split(move |it: char| it.is_whitespace() && !is_one)
            .filter(|it| !it.is_empty());
        ids.map(move |id| self.find(id))
            .chain(self.all(key).map(Node::meant))
    }

    pub fn find(self, id: &'a str) -> Target<'a> {
        let (file, id) = id.rsplit_once('#').unwrap_or(("", id));
        match self.tree.ids.get(id) {
            Some(at) if !file.contains(':') => Target::Here(self.tree.node(*at)),
            _ if file.is_empty() => Target::Dangling(id),
            _ => Target::Elsewhere(id.rsplit('/').next().unwrap_or(id)),
        }
    }

    /// What it refers to, or itself.
    pub fn meant(self) -> Target<'a> {
        let Some(id) = self.own("idref").or(self.attribute("href")) else {
            return Target::Here(self);
        };
        // MagicDraw's addresses end in an id, and it adds the name.
        let mut added = self.all("Extension").flat_map(Node::children);
        match (
            self.find(id),
            added.find_map(|it| it.attribute("referentPath")),
        ) {
            (Target::Elsewhere(_), Some(path)) => {
                Target::Elsewhere(path.rsplit("::").next().unwrap_or(path))
            }
            (target, _) => target,
        }
    }

    /// The elements of this file that it refers to by a key. Any other target is an error.
    pub fn links(self, key: &'static str) -> Reading<Vec<Node<'a>>> {
        let here = self.targets(key).map(|target| match target {
            Target::Here(node) => Ok(node),
            Target::Elsewhere(id) | Target::Dangling(id) => self.dangling(key, id),
        });
        here.collect()
    }

    pub fn link(self, key: &'static str) -> Reading<Node<'a>> {
        match self.links(key)?.first() {
            Some(node) => Ok(*node),
            None => self.refuse(
                format!("This {} has no {key}.", self.tag()),
                "Give it one, or remove it.",
            ),
        }
    }

    pub fn dangling<T>(self, key: &str, id: &str) -> Reading<T> {
        let message = format!(
            "The {key} “{}” is the id of nothing in this file.",
            excerpt(id)
        );
        self.refuse(
            message,
            "Export the whole model, with the packages that it uses.",
        )
    }

    /// What it applies a stereotype to, if it does.
    pub fn base(self) -> Option<Target<'a>> {
        let mut attributes = self.element().attributes.iter();
        match attributes.find(|it| it.0.starts_with("base_")) {
            Some((_, id)) => Some(self.find(id)),
            None => Some(
                self.children()
                    .find(|it| it.tag().starts_with("base_"))?
                    .meant(),
            ),
        }
    }

    pub fn applies(self, stereotype: &Stereotype) -> bool {
        self.element().tag.split_once(':') == Some((stereotype.profile, stereotype.name))
    }

    /// The stereotype's application to it, which holds the tags.
    pub fn applied(self, stereotype: &Stereotype) -> Option<Node<'a>> {
        let all = self.tree.applications.get(&self.at)?.iter();
        all.map(|at| self.tree.node(*at))
            .find(|it| it.applies(stereotype))
    }

    pub fn refuse<T>(self, message: impl Into<String>, next_step: &str) -> Reading<T> {
        Err(ReadError {
            line: Some(self.line()),
            ..ReadError::new(message, next_step)
        })
    }
}
