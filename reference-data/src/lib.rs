//! The schemas, vocabularies and examples that are known without being loaded, as Turtle.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct File {
    pub name: &'static str,
    pub text: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Schema,
    Proxy,
    /// Has labels and declarations only, no axioms.
    Vocabulary,
    /// A product model, with its axioms, rules and constraints.
    Model,
}

/// An ontology that satisfies an import of its IRI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltIn {
    pub iri: &'static str,
    pub title: &'static str,
    pub kind: Kind,
    pub file: File,
}

macro_rules! embedded {
    ($folder:literal / $name:literal) => {
        File {
            name: $name,
            text: include_str!(concat!("../", $folder, "/", $name)),
        }
    };
}

macro_rules! built_ins {
    ($($kind:ident $title:literal $iri:literal $folder:literal / $name:literal,)*) => {
        &[$(BuiltIn { iri: $iri, title: $title, kind: Kind::$kind, file: embedded!($folder / $name) },)*]
    };
}

pub mod artifacts;
pub mod bom;
pub mod designs;

pub const CAR_LIBRARY: File = embedded!("examples" / "car-library.ttl");
pub const CAR_DELIVERY: File = embedded!("examples" / "car-delivery.ttl");
pub const CAR_STEP: File = embedded!("examples" / "car.stp");

pub const EMBRYO: File = embedded!("schemas" / "embryo.exp");
pub const MANUFACTURED_PART: File = embedded!("schemas" / "manufacturedpart.exp");
/// What AP203, AP214 and AP242 share, for a file whose schema is not open.
pub const PRODUCT_CORE: File = embedded!("schemas" / "product_core.exp");
/// What both editions of the AP239 ARM share.
pub const PLCS_CORE: File = embedded!("schemas" / "plcs_core.exp");

/// Libraries of templates, with the schemas and deliveries that go with them.
pub mod templates {
    use super::File;

    pub const EMBRYO: File = embedded!("templates" / "embryo-templates.ttl");
    pub const PLCS: File = embedded!("templates" / "ap239-templates.ttl");
    pub const SHIPMENT: File = embedded!("templates" / "shipment-library.ttl");
    pub const SHIPPING: File = embedded!("templates" / "shipping.exp");
    pub const BIKE: File = embedded!("templates" / "bike-library.ttl");
    pub const CYCLES: File = embedded!("templates" / "cycles.exp");
    pub const BIKES: File = embedded!("templates" / "bikes.stp");
    pub const CAR_FAMILY: File = embedded!("templates" / "car-family.ttl");
    pub const CARS: File = embedded!("templates" / "cars.stp");
}

pub const BUILT_INS: &[BuiltIn] = built_ins! {
    Schema "Embryo" "http://www.nist.gov/OntoSTEP/embryo" "schemas"/"embryo.ttl",
    Schema "ManufacturedPart" "http://www.nist.gov/OntoSTEP/manufacturedpart"
        "schemas"/"manufacturedpart.ttl",
    Proxy "ManufacturedPart proxy" "http://www.nist.gov/OntoSTEP/manufacturedpart/proxy"
        "schemas"/"manufacturedpart-proxy.ttl",
    Vocabulary "RDF" "http://www.w3.org/1999/02/22-rdf-syntax-ns#" "vocabularies"/"rdf.ttl",
    Vocabulary "RDF Schema" "http://www.w3.org/2000/01/rdf-schema#" "vocabularies"/"rdfs.ttl",
    Vocabulary "OWL 2" "http://www.w3.org/2002/07/owl" "vocabularies"/"owl.ttl",
    Vocabulary "XML Schema datatypes" "http://www.w3.org/2001/XMLSchema" "vocabularies"/"xsd.ttl",
    Vocabulary "SKOS" "http://www.w3.org/2004/02/skos/core" "vocabularies"/"skos.ttl",
    Vocabulary "Dublin Core elements" "http://purl.org/dc/elements/1.1/" "vocabularies"/"dc.ttl",
    Vocabulary "Dublin Core terms" "http://purl.org/dc/terms/" "vocabularies"/"dcterms.ttl",
    Vocabulary "SPIN SPARQL syntax" "http://spinrdf.org/sp" "vocabularies"/"sp.ttl",
    Vocabulary "SPIN modelling vocabulary" "http://spinrdf.org/spin" "vocabularies"/"spin.ttl",
    Vocabulary "SPIN standard library" "http://spinrdf.org/spl" "vocabularies"/"spl.ttl",
    Vocabulary "SHACL" "http://www.w3.org/ns/shacl#" "vocabularies"/"shacl.ttl",
    Vocabulary "SWRL" "http://www.w3.org/2003/11/swrl" "vocabularies"/"swrl.ttl",
    Vocabulary "SWRL built-ins" "http://www.w3.org/2003/11/swrlb" "vocabularies"/"swrlb.ttl",
    Vocabulary "Ontomill vocabulary" "urn:ontomill:vocabulary" "vocabularies"/"ontomill.ttl",
    Model "Cone-BOM" "urn:ontomill:cone-bom" "models"/"cone-bom.ttl",
    Model "CPM and OAM" "urn:ontomill:cpm-oam" "models"/"cpm-oam.ttl",
    Model "OPML" "urn:ontomill:opml" "models"/"opml.ttl",
};

/// Usual prefixes besides those of the vocabularies that the store names.
pub const PREFIXES: &[(&str, &str)] = &[
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("swrl", "http://www.w3.org/2003/11/swrl#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
];

/// Other addresses by which ontologies import a vocabulary, each with the vocabulary's own.
const ALIASES: &[(&str, &str)] = &[
    (
        "protege.stanford.edu/plugins/owl/dc/protege-dc.owl",
        "purl.org/dc/elements/1.1",
    ),
    (
        "dublincore.org/2012/06/14/dcelements",
        "purl.org/dc/elements/1.1",
    ),
    ("dublincore.org/2012/06/14/dcterms", "purl.org/dc/terms"),
    (
        "protege.stanford.edu/plugins/owl/dc/terms.owl",
        "purl.org/dc/terms",
    ),
    (
        "www.w3.org/2004/02/skos/core.rdf",
        "www.w3.org/2004/02/skos/core",
    ),
    (
        "www.w3.org/2009/08/skos-reference/skos.rdf",
        "www.w3.org/2004/02/skos/core",
    ),
    (
        "www.w3.org/TR/skos-reference/skos-owl1-dl.rdf",
        "www.w3.org/2004/02/skos/core",
    ),
    ("www.w3.org/ns/shacl.ttl", "www.w3.org/ns/shacl"),
    (
        "www.daml.org/rules/proposal/swrl.owl",
        "www.w3.org/2003/11/swrl",
    ),
    (
        "www.daml.org/rules/proposal/swrlb.owl",
        "www.w3.org/2003/11/swrlb",
    ),
    (
        "swrl.stanford.edu/ontologies/3.3/swrla.owl",
        "www.w3.org/2003/11/swrl",
    ),
    (
        "sqwrl.stanford.edu/ontologies/built-ins/3.4/sqwrl.owl",
        "www.w3.org/2003/11/swrlb",
    ),
];

/// The built-in ontology that an import means, with or without a last `#` or `/`, by `http` or
/// `https`, or by a well-known other address.
pub fn built_in(import_iri: &str) -> Option<&'static BuiltIn> {
    let asked = essence(import_iri);
    let alias = ALIASES.iter().find(|(alias, _)| *alias == asked);
    let wanted = alias.map_or(asked, |(_, own)| own);
    BUILT_INS.iter().find(|known| essence(known.iri) == wanted)
}

fn essence(iri: &str) -> &str {
    let iri = iri.strip_suffix(['#', '/']).unwrap_or(iri);
    let without_scheme = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"));
    without_scheme.unwrap_or(iri)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn imports_are_found_in_any_usual_spelling() {
        let title = |iri| built_in(iri).map(|found| found.title);
        assert_eq!(title("https://www.w3.org/2004/02/skos/core#"), Some("SKOS"));
        assert_eq!(title("http://purl.org/dc/terms"), Some("Dublin Core terms"));
        assert_eq!(
            title("http://www.nist.gov/OntoSTEP/manufacturedpart/"),
            Some("ManufacturedPart")
        );
        assert_eq!(
            title("http://www.nist.gov/OntoSTEP/manufacturedpart/other"),
            None
        );
    }

    #[test]
    fn every_alias_leads_to_a_vocabulary() {
        for (alias, _) in ALIASES {
            let found = built_in(&format!("http://{alias}"));
            assert_eq!(
                found.map(|found| found.kind),
                Some(Kind::Vocabulary),
                "{alias}"
            );
        }
    }
}
