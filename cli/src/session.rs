//! A workspace that is filled from the disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Instant;

use ontomill_protocol::{
    DocumentId, DocumentRow, Edit, Failure, ImportChoice, ImportState, Request, Response, Role,
};
use ontomill_workspace::{Inference, Workspace};
use oxsdatatypes::DateTime;

use crate::arguments::{Geometry, Inputs};
use crate::catalogs::Catalogs;
use crate::input::Source;
use crate::{Outcome, input, output, progress};

pub struct Session {
    pub workspace: Workspace,
    opened: Vec<PathBuf>,
    workspace_file: Option<PathBuf>,
}

fn micros() -> u64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_micros() as u64
}

impl Session {
    /// Opens just these files.
    pub fn open(sources: Vec<Source>, workspace: Workspace) -> Result<Self, Failure> {
        let mut session = Self {
            workspace: progress::watching(workspace.with_clock(micros).without_journal()),
            opened: Vec::new(),
            workspace_file: None,
        };
        let now = DateTime::now().to_string();
        let seconds = now.split(['.', 'Z']).next().unwrap_or_default();
        session.workspace.set_time(format!("{seconds}Z"));
        let mut others = Vec::new();
        for source in sources {
            if !session.restore(&source)? {
                others.push(source);
            }
        }
        if !others.is_empty() {
            session.load(others)?;
        }
        if session.workspace.status().documents == 0
            && session.workspace_file.is_none()
            && let Some(catalog) = session.opened.first()
        {
            return Err(input::refusal(
                catalog,
                "This is only a catalog.",
                "Name the ontology or the data that it serves.",
            ));
        }
        Ok(session)
    }

    /// Starts from the file if it is a workspace file, and tells whether it is.
    fn restore(&mut self, source: &Source) -> Result<bool, Failure> {
        if !source.file.bytes.starts_with(b"PK") {
            return Ok(false);
        }
        let request = Request::ReadWorkspaceFile(source.file.clone());
        let Response::Stored(Some(stored)) = self.ask(request)? else {
            return Ok(false);
        };
        if self.workspace_file.replace(source.path.clone()).is_some() {
            return Err(input::refusal(
                &source.path,
                "This is a second workspace file.",
                "Name one at a time, with any other files to add to it.",
            ));
        }
        (stored.notes.iter()).for_each(|note| output::tell("note", note));
        let journal = stored.journal.into_iter().map(|entry| entry.into_vec());
        self.ask(Request::Restore {
            journal: journal.collect(),
        })?;
        Ok(true)
    }

    /// Opens the files, and those that their catalogs give for their imports, transitively.
    pub fn with_imports(sources: Vec<Source>, workspace: Workspace) -> Result<Self, Failure> {
        let mut session = Self::open(sources, workspace)?;
        let mut catalogs = Catalogs::default();
        while let Some((iri, path)) = session.next_import(&mut catalogs)? {
            if let Some(document) = session.document_from(&path)? {
                let choice = ImportChoice::Substitute(document);
                session.ask(Request::Edit(Edit::ResolveImport { iri, choice }))?;
            } else {
                let mut source = Source::read(&path, None)?;
                source.file.satisfies = Some(iri);
                session.load(vec![source])?;
            }
        }
        Ok(session)
    }

    /// Opens what a command line names, and says how its STEP files were read.
    pub fn of(inputs: &Inputs, inference: Inference) -> Result<Self, Failure> {
        Self::of_in(Workspace::new(inference), inputs)
    }

    /// The same, in an empty workspace that the caller has set up.
    pub fn of_in(workspace: Workspace, inputs: &Inputs) -> Result<Self, Failure> {
        let mut session = Self::with_imports(input::sources(inputs)?, workspace)?;
        for document in session.documents()? {
            let Some(step) = document.step else {
                continue;
            };
            let tell = |note: String| output::tell("note", &format!("{}: {note}", document.name));
            if let Some(schema) = &step.schema_document {
                tell(format!("read as {} of {schema}.", step.schema));
            }
            let included = inputs.geometry == Geometry::Always;
            if inputs.geometry != Geometry::Auto && step.with_geometry != included {
                let document = document.id;
                session.ask(Request::Edit(Edit::SetGeometry { document, included }))?;
            } else if inputs.geometry == Geometry::Auto && !step.with_geometry && step.geometry > 0
            {
                tell(format!(
                    "rules and queries do not see its {} instances of geometry. `--geometry always` adds them.",
                    step.geometry
                ));
            }
        }
        Ok(session)
    }

    /// A missing import that a catalog has a file for.
    fn next_import(
        &mut self,
        catalogs: &mut Catalogs,
    ) -> Result<Option<(String, PathBuf)>, Failure> {
        let missing = self.missing_imports()?;
        if !missing.is_empty() {
            self.opened
                .iter()
                .try_for_each(|path| catalogs.consult_beside(path))?;
        }
        Ok(missing
            .into_iter()
            .find_map(|iri| catalogs.take(&iri).map(|path| (iri, path))))
    }

    /// The document that was read from a file, under whichever name; of a workspace file, its schema.
    pub fn document_from(&mut self, path: &Path) -> Result<Option<DocumentId>, Failure> {
        if self.workspace_file.as_deref() == Some(path) {
            return self.only_schema(path).map(Some);
        }
        let wanted = input::identity(path);
        let mut documents = self
            .documents()?
            .into_iter()
            .filter(|document| !document.built_in);
        let found = documents.find(|document| input::identity(Path::new(&document.name)) == wanted);
        Ok(found.map(|document| document.id))
    }

    /// A built-in schema counts if the user has none, and the one that imports the others leads.
    fn only_schema(&mut self, path: &Path) -> Result<DocumentId, Failure> {
        let mut schemas = self.documents()?;
        schemas.retain(|document| document.role == Role::Schema);
        if schemas.iter().any(|schema| !schema.built_in) {
            schemas.retain(|schema| !schema.built_in);
        }
        let imports = schemas.iter().flat_map(|schema| &schema.imports);
        let imported: Vec<_> = imports.map(|import| import.state.clone()).collect();
        schemas.retain(|schema| !imported.contains(&ImportState::Loaded(schema.name.clone())));
        let names: Vec<_> = schemas.iter().map(|it| it.name.as_str()).collect();
        let message = match schemas.as_slice() {
            [schema] => return Ok(schema.id),
            [] => "This workspace has no schema.".to_owned(),
            _ => format!("This workspace has several schemas: {}.", names.join(", ")),
        };
        Err(input::refusal(path, &message, "Name a schema's own file."))
    }

    fn load(&mut self, sources: Vec<Source>) -> Result<(), Failure> {
        self.opened
            .extend(sources.iter().map(|source| source.path.clone()));
        let files = sources.into_iter().map(|source| source.file).collect();
        let Response::Edited { notes, .. } = self.ask(Request::Edit(Edit::Load(files)))? else {
            return Err(unexpected());
        };
        notes.iter().for_each(|note| output::tell("note", note));
        Ok(())
    }

    pub fn ask(&mut self, request: Request) -> Result<Response, Failure> {
        self.workspace.handle(request).result
    }

    pub fn documents(&mut self) -> Result<Vec<DocumentRow>, Failure> {
        match self.ask(Request::Files)? {
            Response::Files(files) => Ok(files.documents),
            _ => Err(unexpected()),
        }
    }

    fn missing_imports(&mut self) -> Result<BTreeSet<String>, Failure> {
        let imports = self
            .documents()?
            .into_iter()
            .flat_map(|document| document.imports);
        let missing = imports.filter(|import| matches!(import.state, ImportState::Missing { .. }));
        Ok(missing.map(|import| import.iri).collect())
    }

    pub fn tell_missing_imports(&mut self) -> Result<(), Failure> {
        for iri in self.missing_imports()? {
            output::tell("warning", &format!("The import <{iri}> is missing."));
        }
        Ok(())
    }

    /// Infers to the end, and tells what could not be taken into account.
    pub fn infer(&mut self) -> Result<Outcome, Failure> {
        self.workspace.settle();
        let Response::Checks { unchecked, .. } = self.ask(Request::Checks)? else {
            return Err(unexpected());
        };
        for gap in &unchecked {
            let level = if gap.failed {
                "error"
            } else {
                "warning: not checked"
            };
            let place = gap.place.as_ref();
            let (file, line) = (
                place.map(|it| it.file.as_str()),
                place.and_then(|it| it.line),
            );
            output::tell_at(file, [line, None], level, &gap.message);
        }
        let has_failed = unchecked.iter().any(|gap| gap.failed);
        Ok(if has_failed {
            Outcome::Failed
        } else {
            Outcome::Clean
        })
    }
}

/// Each request has one kind of response, which the types cannot say.
pub fn unexpected() -> Failure {
    Failure {
        message: "The workspace gave an answer of the wrong kind.".to_owned(),
        next_step: Some("This is a fault in Ontomill; please report it.".to_owned()),
        ..Failure::default()
    }
}
