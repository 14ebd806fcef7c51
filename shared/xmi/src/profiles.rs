//! The stereotypes, after ISO 10303-25, DEXML and its product family profile (PFM).

pub(crate) struct Stereotype {
    pub profile: &'static str,
    pub name: &'static str,
    pub metaclass: &'static str,
    /// Each with one of UML's primitive types, or the metaclass that it refers to.
    pub tags: &'static [(&'static str, &'static str)],
}

pub(crate) const PROFILES: [&str; 3] = ["EXPRESS", "DEXML", "PFM"];

macro_rules! stereotypes {
    ($($constant:ident = $profile:ident::$name:ident($metaclass:ident) { $($tag:ident: $kind:ident),* })*) => {
        $(pub(crate) const $constant: Stereotype = Stereotype {
            profile: stringify!($profile),
            name: stringify!($name),
            metaclass: stringify!($metaclass),
            tags: &[$((stringify!($tag), stringify!($kind))),*],
        };)*
        pub(crate) const ALL: &[Stereotype] = &[$($constant),*];
    };
}

stereotypes! {
    SCHEMA = EXPRESS::Schema(Package) { missing: String }
    ENTITY = EXPRESS::Entity(Class) { hasUnknownSupertype: Boolean }
    TYPE = EXPRESS::Type(DataType) { isAnonymous: Boolean, width: Integer, isFixed: Boolean }
    SELECT = EXPRESS::Select(Interface) { isOpen: Boolean }
    AGGREGATE = EXPRESS::Aggregate(Property) {
        isArray: Boolean, isOptional: Boolean, hasGaps: Boolean, minimum: Integer
    }
    INVERSE = EXPRESS::Inverse(Property) { of: Property }

    TEMPLATE = DEXML::Template(Activity) {
        schema: String, isBusinessObject: Boolean, blankLines: String
    }
    INPUT = DEXML::Input(Parameter) {
        kind: String, typeName: String, under: String, underLabel: String
    }
    CREATION = DEXML::CreateEntityAction(CreateObjectAction) { input: InputPin }
    OPERAND = DEXML::Operand(CentralBufferNode) { isDangling: Boolean }
    STATEMENT = DEXML::Statement(Element) { line: Integer, remark: String }
    ASSIGNMENT = DEXML::Assignment(NamedElement) {
        order: Integer, isLink: Boolean, selected: String,
        sourceName: String, targetName: String, valueWritten: String, ownerWritten: String
    }

    MEMBER = PFM::ProductFamilyMember(Activity) { parent: Activity, parentName: String }
    ENTRY = PFM::Specialization_Entry(Parameter) {}
    SPECIALIZATION = PFM::Specialization(Constraint) {}
    EXTENSION = PFM::Extension(Action) {}
}
