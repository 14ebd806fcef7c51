mod activities;
mod foreign;
mod refusals;
mod schemas;

use ontomill_express::{Model, SchemaId};
use ontomill_formats::Written;
use ontomill_templates::Compiler;
use ontomill_xmi::{Contents, Read};

fn model(texts: &[&str]) -> Model {
    let parse = |text: &&str| {
        ontomill_express::parse(text).unwrap_or_else(|it| panic!("{it:?} in\n{text:.9000}"))
    };
    let files = Vec::from_iter(texts.iter().map(parse));
    Model::resolve(&Vec::from_iter(&files))
}

fn schemas_as_xmi(model: &Model) -> Written {
    let schemas = (0..model.schemas.len() as u32).map(SchemaId).collect();
    let contents = Contents {
        name: "test".to_owned(),
        schemas,
        templates: Vec::new(),
    };
    ontomill_xmi::write(
        contents,
        &mut Compiler::new(model, &[], &|_, _| true),
        &|_| false,
    )
}

fn read(xmi: impl AsRef<[u8]>) -> Read {
    assert!(ontomill_xmi::is_xmi(xmi.as_ref()));
    ontomill_xmi::read("file", xmi.as_ref(), &|_| false).unwrap()
}

/// A model in the manner of Eclipse UML2. Its elements start at line 2.
fn uml(elements: &str) -> String {
    format!(
        "<uml:Model xmlns:xmi='http://www.omg.org/spec/XMI/20131001' \
         xmlns:uml='http://www.eclipse.org/uml2/5.0.0/UML' name='m'>\n{elements}</uml:Model>"
    )
}

/// Each id is there once, and each reference finds one.
fn assert_well_linked(xmi: &[u8]) {
    use ontomill_formats::xml::{Event, Reader};
    const REFERENCES: &str = "xmi:idref type general association memberEnd redefinedProperty client \
        supplier generalization constrainedElement importedPackage importedElement source target \
        parameter behavior classifier input of parent annotatedElement appliedProfile";
    let mut reader = Reader::new(str::from_utf8(xmi).unwrap()).unwrap();
    let (mut ids, mut wanted) = (std::collections::HashSet::new(), Vec::new());
    while let Some((_, event)) = reader.next_event().unwrap() {
        let Event::Start(element) = event else {
            continue;
        };
        for (key, value) in element.attributes {
            if key == "xmi:id" {
                assert!(ids.insert(value.to_string()), "{value} is there twice");
            } else if key.starts_with("base_") || REFERENCES.split(' ').any(|it| it == key) {
                wanted.extend(value.split(' ').map(str::to_owned));
            }
        }
    }
    wanted.retain(|it| !ids.contains(it));
    assert_eq!(wanted, [""; 0]);
}
