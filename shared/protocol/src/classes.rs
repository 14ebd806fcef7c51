use serde::{Deserialize, Serialize};

use crate::{CheckRow, DocumentId, Named, Place, Problem, Role, SourceText, Tally, Window};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TreeQuery {
    /// Nests the classes as the documents state, rather than as inferred.
    pub asserted: bool,
    /// The document that edits go to. The classes of its imports count as locked.
    pub target: Option<DocumentId>,
    /// Leaves out classes that have no individuals.
    pub only_in_use: bool,
    /// Counts records too, as [`crate::IndividualQuery::with_records`] lists them.
    pub with_records: bool,
    /// Keeps the classes whose label holds this text, and their ancestors.
    pub text: String,
    /// The user's choices. Other classes are open if the tree is small, else closed.
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    /// A class whose ancestors are opened, unless closed above, and whose position is returned.
    pub locate: Option<String>,
    pub window: Window,
}

/// A class with several parents has a row under each.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassRow {
    pub class: Named,
    /// The class that this row stands under.
    pub parent: Option<String>,
    pub depth: usize,
    /// `None` for a leaf.
    pub open: Option<bool>,
    /// The role of the document that defines it.
    pub role: Option<Role>,
    pub locked: bool,
    pub deprecated: bool,
    /// Whether it is stated to be equivalent to an expression or another class.
    pub defined: bool,
    /// The labels of the other classes that it is equivalent to.
    pub equivalents: Vec<String>,
    /// Whether it can have no instances.
    pub unsatisfiable: bool,
    /// Whether no document puts it under this parent.
    pub inferred: bool,
    /// Its individuals, those of subclasses included.
    pub individuals: usize,
    /// The findings on those individuals.
    pub problems: Tally,
    /// The findings on the class itself.
    pub own_problems: Tally,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassDetail {
    pub class: Named,
    pub definition: Option<String>,
    pub place: Option<Place>,
    pub source: Option<SourceText>,
    pub document: Option<DocumentId>,
    pub role: Option<Role>,
    pub locked: bool,
    pub deprecated: bool,
    pub parents: Vec<Named>,
    /// The proxy classes that it descends from, or that it was declared to apply to.
    pub proxy_classes: Vec<Named>,
    /// Its other axioms, in Manchester syntax with labels.
    pub axioms: Vec<String>,
    pub subclasses: usize,
    pub individuals: usize,
    /// Its rules and constraints, then those that it inherits.
    pub checks: Vec<CheckRow>,
    pub problems: Vec<Problem>,
}

/// A row of a schema's class tree, in tree order; each class comes once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProxyCandidate {
    pub class: Named,
    pub depth: usize,
    /// Whether the schema itself marks the class as one that may be specialized.
    pub suggested: bool,
}
