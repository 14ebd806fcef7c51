//! Business objects: what templates make, and recognize in the data.

use serde::{Deserialize, Serialize};

use crate::{DocumentId, InputFile, Named, Page, Severity, TemplateInput, Window};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ObjectsRequest {
    /// `Form`.
    Form { template: String },
    /// The instances, classes or libraries that an input admits. `Choices`.
    Choices {
        template: String,
        input: String,
        text: String,
        limit: usize,
    },
    /// What making or changing an object would do. `Trial`.
    Try(Filling),
    /// What running over a spreadsheet would do. `Rows`.
    Rows { rows: Box<Rows>, window: Window },
    /// An empty spreadsheet with a column for each input. `Response::File`.
    BlankSheet { template: String },
    /// Those of a template whose label or values have the text in them. `Objects`.
    Objects {
        template: String,
        text: String,
        window: Window,
    },
    /// `Object`.
    Object { template: String, root: String },
    /// The entities of the instances that deleting an object would take. `Deletion`.
    Deletion { template: String, root: String },
    /// The objects that an individual is in; only the first few, if it is shared. `Holders`.
    Holders { individual: String },
    /// `Conformance`, with a page of the strays.
    Conformance { dex: String, window: Window },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ObjectsResponse {
    Form(ObjectForm),
    Choices(Vec<Choice>),
    Trial(Trial),
    Rows(Box<RowsPreview>),
    /// With the names of the inputs, which are the columns.
    Objects(Vec<String>, Page<ObjectRow>),
    Object(Box<BusinessObject>),
    Deletion(Vec<String>),
    Holders(Vec<BusinessObject>),
    Conformance(Conformance),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ObjectsEdit {
    /// What it has `created` is the object's root.
    Fill(Filling),
    /// A bad row writes nothing, and unless `skips_bad_rows` neither does any other.
    FillRows {
        rows: Box<Rows>,
        skips_bad_rows: bool,
    },
    /// Keeps the instances that anything else uses.
    Delete { template: String, root: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ObjectForm {
    pub name: String,
    pub documentation: String,
    pub fields: Vec<ObjectField>,
    /// The data that can take its instances, the likeliest first.
    pub targets: Vec<(DocumentId, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ObjectField {
    pub input: TemplateInput,
    pub control: FieldControl,
    /// Its type and constraints in words, such as `a number, at least 300`.
    pub hint: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FieldControl {
    Text,
    Number,
    /// The items of an enumeration, `true` and `false`, or a variant's values.
    OneOf(Vec<String>),
    /// From [`ObjectsRequest::Choices`]. If `is_open`, other text is taken too.
    Picker {
        is_open: bool,
    },
    /// A variant has set it.
    Fixed(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    /// Its id is what a [`Filling`] takes.
    pub value: Named,
    pub context: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Filling {
    pub template: String,
    pub destination: Destination,
    /// By the inputs' names, as they were typed or chosen. An input may come several times.
    pub values: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Destination {
    /// A new Part 21 file, named after the template.
    NewFile,
    Document(DocumentId),
    /// Changes the object with this root.
    Object(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trial {
    pub complaints: Vec<Complaint>,
    /// The entities of the instances that it would make, and of those that it would reuse.
    pub made: Vec<String>,
    pub reused: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Complaint {
    /// An error keeps the object from being written. A variant's broken constraint is a warning.
    pub severity: Severity,
    pub input: Option<String>,
    /// In a spreadsheet, such as `B7`.
    pub cell: Option<String>,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rows {
    pub template: String,
    pub destination: Destination,
    pub file: InputFile,
    /// `None` takes the first sheet whose headings fit.
    pub sheet: Option<String>,
    /// Inputs, each with its column counted from 0. `None` goes by the headings.
    pub columns: Option<Vec<(String, usize)>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowsPreview {
    pub sheets: Vec<String>,
    pub sheet: String,
    pub headings: Vec<String>,
    /// What a spreadsheet program calls each of those columns.
    pub letters: Vec<String>,
    pub columns: Vec<(String, usize)>,
    /// The first rows, each with its number and a cell for each heading.
    pub sample: Vec<(u32, Vec<String>)>,
    pub good_rows: usize,
    pub bad_rows: usize,
    pub made: usize,
    pub complaints: Page<Complaint>,
    /// What else to know, such as the columns that no input takes.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ObjectRow {
    pub root: Named,
    /// As [`BusinessObject::name`].
    pub name: String,
    /// One for each input.
    pub values: Vec<String>,
    /// The findings on its own instances.
    pub problems: crate::Tally,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BusinessObject {
    pub template: Named,
    pub root: Named,
    /// Its root's name, or else its template's with the root's number.
    pub name: String,
    /// By the inputs' names. Each id is what a [`Filling`] takes.
    pub values: Vec<(String, Named)>,
    pub instances: Vec<ObjectInstance>,
    pub findings: Vec<(Severity, String)>,
    /// Otherwise it does not match its template, and cannot be changed or deleted as an object.
    pub is_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ObjectInstance {
    pub individual: Named,
    pub entity: String,
    pub references: Vec<String>,
    /// Something outside the object uses it, so it would outlast the object.
    pub is_shared: bool,
    /// Its Part 21 record, if it has one.
    pub record: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conformance {
    pub instances: usize,
    /// Each template, with its number of objects.
    pub objects: Vec<(Named, usize)>,
    /// The instances that belong to no object, each with its entity.
    pub strays: Page<(Named, String)>,
    /// Why the verdict is not certain, such as a template with errors.
    pub unchecked: Vec<String>,
}
