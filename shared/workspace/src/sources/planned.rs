//! Plans of whole instances, as changes to a Part 21 file or as a new one.

use std::sync::Arc;

use ontomill_express::SchemaId;
use ontomill_part21::{Binding, Exchange, Population, write_text};
use ontomill_step::{Amended, Delivery};

use super::Sources;

/// A Part 21 file that is yet to be written.
pub(crate) struct NewFile<'a> {
    pub schema: SchemaId,
    pub name: &'a str,
    /// In UTC; empty if the host has told none.
    pub time: &'a str,
}

impl Sources {
    /// The file, after `fill` has amended it from one without instances.
    pub fn write_new<T>(
        &self,
        file: NewFile,
        fill: impl FnOnce(Delivery) -> Result<(Amended, T), String>,
    ) -> Result<(Vec<u8>, T), String> {
        let (model, schema_name) = (self.model(), &self.model()[file.schema].name);
        let [name, time, schema] =
            [file.name, file.time, &schema_name.to_ascii_uppercase()].map(write_text);
        let empty = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME({name},{time},(''),(''),'Ontomill','Ontomill','');\n\
             FILE_SCHEMA(({schema}));\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"
        );
        let exchange = Exchange::parse(Arc::new(empty.into_bytes())).map_err(|it| it.message)?;
        let (amended, outcome) = fill(Delivery {
            population: Population {
                exchange: &exchange,
                model,
                binding: &Binding::new(&exchange, model, Some(file.schema), false),
            },
            file_name: file.name,
            namespace: "urn:ontomill:new#",
            schema_name,
        })?;
        Ok((amended.apply(exchange.bytes()), outcome))
    }
}
