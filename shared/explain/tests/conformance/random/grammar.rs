//! The flavours of random ontologies, as templates in functional syntax. One that is listed twice
//! is twice as likely. `Generator::fill` says what each `$` stands for.

pub struct Flavour {
    pub name: &'static str,
    pub classes: &'static [Templates],
    pub axioms: &'static [Templates],
    pub has_inverses: bool,
    /// Whether each class has one definition, which uses only the classes after it.
    pub is_acyclic: bool,
}

pub type Templates = &'static [&'static str];

const fn flavour(
    name: &'static str,
    classes: &'static [Templates],
    axioms: &'static [Templates],
) -> Flavour {
    Flavour {
        name,
        classes,
        axioms,
        has_inverses: true,
        is_acyclic: false,
    }
}

pub const FLAVOURS: [Flavour; 13] = [
    Flavour {
        has_inverses: false,
        ..flavour("el", &[EL], &[CLASSES, CLASSES, HIERARCHY, CHAINS])
    },
    Flavour {
        has_inverses: false,
        ..flavour("alc", &[EL, ALC], &[CLASSES, GENERAL])
    },
    flavour(
        "horn",
        &[EL, HORN],
        &[CLASSES, CLASSES, HIERARCHY, FUNCTIONS, FACTS],
    ),
    flavour(
        "shiq",
        &[EL, ALC, COUNTING],
        &[CLASSES, CLASSES, GENERAL, HIERARCHY, FUNCTIONS],
    ),
    flavour(
        "nominals",
        &[EL, ALC, COUNTING, NOMINALS],
        &[CLASSES, GENERAL, FUNCTIONS, FACTS],
    ),
    flavour(
        "crowded",
        &[EL, COUNTING, NOMINALS],
        &[CLASSES, CROWDING, CROWDING],
    ),
    flavour(
        "roles",
        &[EL, EL, ALC, SELF],
        &[CLASSES, CLASSES, HIERARCHY, CHAINS, TRAITS, FACTS],
    ),
    flavour(
        "data",
        &[EL, ALC, DATA, DATA],
        &[CLASSES, CLASSES, DATA_AXIOMS, VALUES],
    ),
    flavour(
        "keys",
        &[EL, ALC, NOMINALS],
        &[CLASSES, KEYS, KEYS, FACTS, VALUES],
    ),
    flavour(
        "facts",
        &[EL, ALC, COUNTING],
        &[CLASSES, HIERARCHY, FUNCTIONS, FACTS, FACTS, FACTS],
    ),
    flavour("rules", &[EL, ALC], &[CLASSES, RULES, FACTS, FACTS]),
    Flavour {
        is_acyclic: true,
        ..flavour(
            "definitions",
            &[EL, ALC, ALC, COUNTING],
            &[HIERARCHY, FACTS],
        )
    },
    flavour(
        "everything",
        &[EL, EL, ALC, COUNTING, NOMINALS, SELF, DATA],
        &[
            CLASSES,
            CLASSES,
            CLASSES,
            GENERAL,
            HIERARCHY,
            FUNCTIONS,
            CHAINS,
            TRAITS,
            DATA_AXIOMS,
            FACTS,
            VALUES,
        ],
    ),
];

const EL: Templates = &[
    "ObjectIntersectionOf($C $C)",
    "ObjectIntersectionOf($A $C)",
    "ObjectSomeValuesFrom($R $C)",
    "ObjectSomeValuesFrom($R $C)",
];

const HORN: Templates = &["ObjectAllValuesFrom($R $A)", "ObjectHasValue($R $i)"];

const ALC: Templates = &[
    "ObjectUnionOf($C $C)",
    "ObjectUnionOf($A $A $C)",
    "ObjectComplementOf($C)",
    "ObjectAllValuesFrom($R $C)",
    "ObjectAllValuesFrom($R $C)",
];

const COUNTING: Templates = &[
    "ObjectMinCardinality($n $S $C)",
    "ObjectMinCardinality($n $S)",
    "ObjectMaxCardinality($n $S $C)",
    "ObjectMaxCardinality(1 $S $C)",
    "ObjectMaxCardinality($n $S)",
    "ObjectExactCardinality($n $S $C)",
];

const NOMINALS: Templates = &[
    "ObjectOneOf($i)",
    "ObjectOneOf($i $i)",
    "ObjectOneOf($i $i $i)",
    "ObjectHasValue($R $i)",
];

const SELF: Templates = &[
    "ObjectHasSelf($S)",
    "ObjectHasSelf($S)",
    "ObjectSomeValuesFrom(owl:topObjectProperty $C)",
    "ObjectAllValuesFrom(owl:topObjectProperty $C)",
];

const DATA: Templates = &[
    "DataSomeValuesFrom($p $D)",
    "DataSomeValuesFrom($p $D)",
    "DataAllValuesFrom($p $D)",
    "DataAllValuesFrom($p $D)",
    "DataHasValue($p $v)",
    "DataMinCardinality($n $p $D)",
    "DataMinCardinality($n $p)",
    "DataMaxCardinality($n $p $D)",
    "DataExactCardinality($n $p)",
];

const CLASSES: Templates = &[
    "SubClassOf($A $A)",
    "SubClassOf($A $C)",
    "SubClassOf($A $C)",
    "SubClassOf($A $C)",
    "SubClassOf($C $A)",
    "SubClassOf($C $A)",
    "EquivalentClasses($A $C)",
    "EquivalentClasses($A $C)",
    "DisjointClasses($A $A)",
];

const GENERAL: Templates = &[
    "SubClassOf($C $C)",
    "SubClassOf($C $C)",
    "SubClassOf(owl:Thing $C)",
    "DisjointClasses($A $C $C)",
    "DisjointUnion($A $A $C)",
];

const HIERARCHY: Templates = &[
    "SubObjectPropertyOf($S $R)",
    "SubObjectPropertyOf($S $R)",
    "SubObjectPropertyOf(:t :u)",
    "EquivalentObjectProperties($S $S)",
    "TransitiveObjectProperty(:t)",
    "ObjectPropertyDomain($R $C)",
    "ObjectPropertyRange($R $C)",
];

const FUNCTIONS: Templates = &[
    "FunctionalObjectProperty($S)",
    "InverseFunctionalObjectProperty($S)",
    "InverseObjectProperties(:r :s)",
    "SymmetricObjectProperty($R)",
];

/// They are regular: `:r` and `:s` come before `:t`, and that before `:u`.
const CHAINS: Templates = &[
    "SubObjectPropertyOf(ObjectPropertyChain($S $S) :t)",
    "SubObjectPropertyOf(ObjectPropertyChain($S :t) :t)",
    "SubObjectPropertyOf(ObjectPropertyChain(:t $S) :t)",
    "SubObjectPropertyOf(ObjectPropertyChain($S $T $S) :u)",
    "SubObjectPropertyOf(ObjectPropertyChain($T $T) :u)",
    "SubObjectPropertyOf(ObjectPropertyChain(:u $T) :u)",
    "SubObjectPropertyOf(ObjectPropertyChain($T :u) :u)",
    "TransitiveObjectProperty(:u)",
];

const TRAITS: Templates = &[
    "ReflexiveObjectProperty($R)",
    "IrreflexiveObjectProperty($S)",
    "AsymmetricObjectProperty($S)",
    "SymmetricObjectProperty($R)",
    "DisjointObjectProperties($S $S)",
    "SubObjectPropertyOf(:s owl:bottomObjectProperty)",
    "SubObjectPropertyOf(owl:topObjectProperty :u)",
];

/// Many things point to an individual that counts them, which makes them nameable.
const CROWDING: Templates = &[
    "SubClassOf($A ObjectHasValue(:r :a))",
    "SubClassOf($A ObjectSomeValuesFrom($S ObjectOneOf($i $i)))",
    "SubClassOf(owl:Thing ObjectHasValue(:r :a))",
    "ClassAssertion(ObjectMaxCardinality($n ObjectInverseOf(:r) $A) :a)",
    "ClassAssertion(ObjectMaxCardinality(3 ObjectInverseOf(:r)) :a)",
    "SubClassOf($A ObjectSomeValuesFrom($S $A))",
    "SubClassOf($A ObjectMinCardinality(2 $S $A))",
    "InverseFunctionalObjectProperty(:s)",
];

const FACTS: Templates = &[
    "ClassAssertion($A $i)",
    "ClassAssertion($C $i)",
    "ClassAssertion($C $i)",
    "ObjectPropertyAssertion($R $i $i)",
    "ObjectPropertyAssertion($R $i $i)",
    "ObjectPropertyAssertion($S $i $i)",
    "ObjectPropertyAssertion($S $i $i)",
    "NegativeObjectPropertyAssertion($R $i $i)",
    "DifferentIndividuals($i $i)",
    "SameIndividual($i $i)",
];

const VALUES: Templates = &[
    "DataPropertyAssertion($p $i $v)",
    "DataPropertyAssertion($p $i $v)",
    "NegativeDataPropertyAssertion($p $i $v)",
    "ClassAssertion($C $i)",
];

const DATA_AXIOMS: Templates = &[
    "SubDataPropertyOf($p $p)",
    "DisjointDataProperties($p $p)",
    "FunctionalDataProperty($p)",
    "DataPropertyDomain($p $C)",
    "DataPropertyRange($p $D)",
];

const KEYS: Templates = &[
    "HasKey($A ($S) ())",
    "HasKey($C () (:p))",
    "HasKey(owl:Thing () (:p))",
    "HasKey(owl:Thing (:r) ())",
    "HasKey($A (:r) (:p))",
    "DataPropertyAssertion(:p $i \"1\"^^xsd:integer)",
    "ClassAssertion(DataSomeValuesFrom(:p DataOneOf(\"1\"^^xsd:int $v)) $i)",
    "ClassAssertion(DataSomeValuesFrom(:p xsd:boolean) $i)",
    "ObjectPropertyAssertion(:r $i :a)",
    "ClassAssertion($A $i)",
];

const RULES: Templates = &[
    "DLSafeRule(Body(ClassAtom($C $x)) Head(ClassAtom($A $x)))",
    "DLSafeRule(Body(ClassAtom($A $x) ObjectPropertyAtom($s $x $y)) Head(ClassAtom($C $y)))",
    "DLSafeRule(Body(ClassAtom($A $x) ClassAtom($A $y)) Head(ObjectPropertyAtom($s $x $y)))",
    "DLSafeRule(Body(ObjectPropertyAtom($s $x $y) ObjectPropertyAtom($s $y $x)) Head(ClassAtom($A $x)))",
    "DLSafeRule(Body(ObjectPropertyAtom($s $x $y) ObjectPropertyAtom($s $y $z)) Head(ObjectPropertyAtom($s $x $z)))",
    "DLSafeRule(Body(ObjectPropertyAtom($s $x $y) ObjectPropertyAtom($s $x $z)) Head(SameIndividualAtom($y $z)))",
    "DLSafeRule(Body(ObjectPropertyAtom($s $x $y) DifferentIndividualsAtom($x $y)) Head(ClassAtom($A $x)))",
    "DLSafeRule(Body(ObjectPropertyAtom($s $x $i)) Head(ClassAtom($A $x)))",
];

pub const DATA_RANGES: Templates = &[
    "$d",
    "$d",
    "$d",
    "$d",
    "DataOneOf($v)",
    "DataOneOf($v $v $v)",
    "DataComplementOf($D)",
    "DataIntersectionOf($d $D)",
    "DataUnionOf($d $D)",
];

/// An ontology mostly keeps to one kind of value, so that its ranges overlap.
pub struct Values {
    pub datatypes: Templates,
    pub literals: Templates,
}

const INTEGERS: Values = Values {
    datatypes: &[
        "xsd:integer",
        "xsd:nonNegativeInteger",
        "xsd:nonPositiveInteger",
        "xsd:decimal",
        "rdfs:Literal",
        "DatatypeRestriction(xsd:integer xsd:minInclusive $k)",
        "DatatypeRestriction(xsd:integer xsd:maxExclusive $k)",
        "DatatypeRestriction(xsd:unsignedByte xsd:maxInclusive $k)",
        "DatatypeRestriction(xsd:integer xsd:minExclusive \"0\"^^xsd:integer xsd:maxInclusive $k)",
        "DatatypeRestriction(xsd:decimal xsd:minInclusive $k xsd:maxInclusive $k)",
        "DatatypeRestriction(owl:real xsd:minExclusive $k)",
    ],
    literals: &[
        "$k",
        "$k",
        "$k",
        "\"1.0\"^^xsd:decimal",
        "\"1.5\"^^xsd:decimal",
        "\"02\"^^xsd:byte",
    ],
};

pub const VALUE_KINDS: [Values; 6] = [
    INTEGERS,
    INTEGERS,
    Values {
        datatypes: &["xsd:boolean", "xsd:boolean", "rdfs:Literal"],
        literals: &["\"true\"^^xsd:boolean", "\"false\"^^xsd:boolean"],
    },
    Values {
        datatypes: &[
            "xsd:string",
            "rdf:PlainLiteral",
            "DatatypeRestriction(xsd:string xsd:maxLength $k)",
            "DatatypeRestriction(xsd:string xsd:minLength $k)",
            "DatatypeRestriction(xsd:string xsd:pattern \"a|b|ab\"^^xsd:string)",
            "DatatypeRestriction(xsd:string xsd:pattern \"ab*\"^^xsd:string)",
        ],
        literals: &[
            "\"a\"^^xsd:string",
            "\"b\"^^xsd:string",
            "\"ab\"^^xsd:string",
            "\"a\"@en",
        ],
    },
    Values {
        datatypes: &[
            "xsd:float",
            "xsd:double",
            "DatatypeRestriction(xsd:float xsd:minInclusive \"1.0\"^^xsd:float)",
            "DatatypeRestriction(xsd:float xsd:minInclusive \"1.0\"^^xsd:float xsd:maxInclusive \"1.0000001\"^^xsd:float)",
            "DatatypeRestriction(xsd:double xsd:maxExclusive \"1.0\"^^xsd:double)",
        ],
        literals: &[
            "\"1.0\"^^xsd:float",
            "\"2.0\"^^xsd:float",
            "\"1.0\"^^xsd:double",
        ],
    },
    Values {
        datatypes: &[
            "xsd:dateTime",
            "xsd:dateTimeStamp",
            "DatatypeRestriction(xsd:dateTime xsd:minInclusive $v)",
            "DatatypeRestriction(xsd:dateTime xsd:maxExclusive $v)",
        ],
        literals: &[
            "\"2020-01-01T12:00:00Z\"^^xsd:dateTime",
            "\"2020-01-01T13:00:00+01:00\"^^xsd:dateTime",
            "\"2021-01-01T00:00:00Z\"^^xsd:dateTime",
        ],
    },
];
