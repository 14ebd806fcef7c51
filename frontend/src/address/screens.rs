//! The screens, and their parts.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Review,
    Library,
    Rules,
    Templates,
    Models,
    Query,
    Files,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Review,
        Self::Library,
        Self::Rules,
        Self::Templates,
        Self::Models,
        Self::Query,
        Self::Files,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Review => "Review",
            Self::Library => "Library",
            Self::Rules => "Rules",
            Self::Templates => "Templates",
            Self::Models => "Models",
            Self::Query => "Query",
            Self::Files => "Files",
        }
    }
}

/// A part of the Library screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    #[default]
    Classes,
    Properties,
    Datatypes,
    Individuals,
    Axioms,
    Ontology,
    Grid,
    Quality,
    Spreadsheets,
    Releases,
}

impl Section {
    pub const ALL: [Self; 10] = [
        Self::Classes,
        Self::Properties,
        Self::Datatypes,
        Self::Individuals,
        Self::Axioms,
        Self::Ontology,
        Self::Grid,
        Self::Quality,
        Self::Spreadsheets,
        Self::Releases,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Classes => "Classes",
            Self::Properties => "Properties",
            Self::Datatypes => "Datatypes",
            Self::Individuals => "Individuals",
            Self::Axioms => "General axioms",
            Self::Ontology => "Ontology",
            Self::Grid => "Grid",
            Self::Quality => "Quality",
            Self::Spreadsheets => "Spreadsheets",
            Self::Releases => "Releases",
        }
    }

    pub(super) fn key(self) -> String {
        match self {
            Self::Classes => String::new(),
            Self::Axioms => "axioms".to_owned(),
            other => other.title().to_lowercase(),
        }
    }
}

/// What the Templates screen shows of a template.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TemplateView {
    #[default]
    Design,
    Use,
    Objects,
    Family,
}

impl TemplateView {
    pub const ALL: [Self; 4] = [Self::Design, Self::Use, Self::Objects, Self::Family];

    pub fn title(self) -> &'static str {
        match self {
            Self::Design => "Design",
            Self::Use => "Use",
            Self::Objects => "Objects",
            Self::Family => "Family",
        }
    }

    pub(super) fn key(self) -> String {
        match self {
            Self::Design => String::new(),
            other => other.title().to_lowercase(),
        }
    }
}

/// A part of the Models screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    #[default]
    Boms,
    Artifacts,
    Designs,
}

impl Model {
    pub const ALL: [Self; 3] = [Self::Boms, Self::Artifacts, Self::Designs];

    pub fn title(self) -> &'static str {
        match self {
            Self::Boms => "Bills of materials",
            Self::Artifacts => "Functions",
            Self::Designs => "Designs",
        }
    }

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Boms => "",
            Self::Artifacts => "functions",
            Self::Designs => "designs",
        }
    }
}
