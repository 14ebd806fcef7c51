//! Schemas with their names resolved. All names are in lower case.

use std::ops::{Index, Range};

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntityId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

/// An explicit attribute, by the entity that first declares it and its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId {
    pub entity: EntityId,
    pub position: u32,
}

/// The schemas of several files. Index it by any of the ids.
#[derive(Debug, Default)]
pub struct Model {
    pub schemas: Vec<Schema>,
    pub entities: Vec<Entity>,
    pub types: Vec<DefinedType>,
    /// What could not be resolved, or is declared twice.
    pub defects: Vec<Defect>,
}

/// Where something is declared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// A position in the list of files that were resolved together.
    pub file: usize,
    pub line: u32,
    /// In bytes of the file's text.
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Schema {
    pub name: String,
    pub origin: Origin,
    /// What it declares, uses or references, under the names that it has here.
    pub names: FxHashMap<String, Declared>,
    /// The schemas that it takes something from.
    pub interfaces: Vec<SchemaId>,
    /// The schemas that it names, and that are in none of the files.
    pub missing: Vec<String>,
    pub global_rules: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Declared {
    Entity(EntityId),
    Type(TypeId),
}

#[derive(Debug)]
pub struct Entity {
    pub name: String,
    pub schema: SchemaId,
    pub origin: Origin,
    /// In the order of SUBTYPE OF. They never form a cycle.
    pub supertypes: Vec<EntityId>,
    pub subtypes: Vec<EntityId>,
    /// False if a supertype is unresolved, so that the attributes are not all known.
    pub is_complete: bool,
    pub is_abstract: bool,
    /// From SUPERTYPE OF, and from subtype constraints.
    pub combinations: Vec<Combination>,
    /// Every instance is of at least one entity in each of these lists.
    pub total_over: Vec<Vec<EntityId>>,
    /// The explicit attributes that are new here.
    pub attributes: Vec<Attribute>,
    pub redeclarations: Vec<Redeclaration>,
    pub inverses: Vec<Inverse>,
    pub uniques: Vec<Unique>,
    /// The DERIVE clauses, redeclarations included.
    pub derivations: usize,
    pub where_rules: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Combination {
    Entity(EntityId),
    OneOf(Vec<Combination>),
    And(Vec<Combination>),
    AndOr(Vec<Combination>),
}

#[derive(Debug)]
pub struct Attribute {
    pub name: String,
    pub line: u32,
    pub is_optional: bool,
    pub domain: Domain,
}

/// The place of one parameter, with the redeclarations applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub attribute: AttributeId,
    pub is_optional: bool,
    pub is_derived: bool,
}

#[derive(Debug)]
pub struct Redeclaration {
    pub attribute: AttributeId,
    /// The name that it has from here on, if it is RENAMED.
    pub renamed: Option<String>,
    pub is_optional: bool,
    /// It is redeclared under DERIVE, so a file gives `*`.
    pub is_derived: bool,
    pub domain: Domain,
}

#[derive(Debug)]
pub struct Inverse {
    pub name: String,
    pub line: u32,
    /// The instances of this entity that refer here through `attribute`.
    pub entity: EntityId,
    pub attribute: AttributeId,
    /// `None` stands for exactly one; else a SET or a BAG.
    pub aggregate: Option<(AggregateKind, Bounds)>,
}

#[derive(Debug)]
pub struct Unique {
    pub label: Option<String>,
    /// `None` if the rule names a derived or inverse attribute, and so cannot be checked.
    pub attributes: Option<Vec<AttributeId>>,
}

#[derive(Debug)]
pub struct DefinedType {
    pub name: String,
    pub schema: SchemaId,
    pub origin: Origin,
    pub definition: Definition,
    pub where_rules: usize,
}

#[derive(Debug)]
pub enum Definition {
    /// Following these from type to type always ends, though it may recur through an aggregate.
    Domain(Domain),
    /// With the items of the types that it is based on, and of those that extend it.
    Enumeration(Vec<String>),
    Select {
        /// The direct members, extensions included. Selects may contain each other.
        members: Vec<Declared>,
        /// A member is unresolved, or an extension may be in a schema that is not here.
        is_open: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Width>),
    Binary(Option<Width>),
    Declared(Declared),
    Aggregate(Box<Aggregate>),
    /// GENERIC, or a name that is unresolved: it admits anything.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub length: u32,
    pub is_fixed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aggregate {
    pub kind: AggregateKind,
    pub bounds: Bounds,
    /// Declared UNIQUE, or a SET.
    pub is_unique: bool,
    /// An ARRAY OF OPTIONAL.
    pub has_gaps: bool,
    pub member: Domain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
}

/// The number of members, also for an ARRAY.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub min: u32,
    pub max: Option<u32>,
    /// A bound depends on the instance, and is left open here.
    pub is_computed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect {
    pub schema: SchemaId,
    pub line: u32,
    /// A sentence that ends with the next step.
    pub message: String,
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $item:ty,)*) => {$(
        impl Index<$id> for Model {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }
    )*};
}

index_by! {
    SchemaId => schemas: Schema,
    EntityId => entities: Entity,
    TypeId => types: DefinedType,
}

impl Index<AttributeId> for Model {
    type Output = Attribute;

    fn index(&self, id: AttributeId) -> &Attribute {
        &self[id.entity].attributes[id.position as usize]
    }
}
