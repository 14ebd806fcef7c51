use std::path::Path;

use ontomill_protocol::{
    Download, Failure, LinkContent, Mapping, QueryingRequest, QueryingResponse, Request, Response,
    Role, Severity, ShareRequest,
};
use ontomill_workspace::{Inference, ReportFormat, ResultFormat, Workspace};

use crate::arguments::{
    Arguments, Command, Destination, FailOn, FindingsFormat, InferenceLevel, Inputs, MappingChoice,
    ResultsFormat,
};
use crate::session::{Session, unexpected};
use crate::{Outcome, bom, input, objects, output, sheets, versions};

/// Mail and chat programs cut longer links.
const SAFE_LINK_LENGTH: usize = 2000;

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    let inference = match arguments.inference {
        InferenceLevel::None => Inference::None,
        InferenceLevel::Rules => Inference::Rules,
        InferenceLevel::Full => Inference::Full,
    };
    match arguments.command {
        Command::Check {
            inputs,
            format,
            fail_on,
        } => check(Session::of(&inputs, inference)?, format, fail_on),
        Command::Bom(wanted) => bom::compare(wanted, inference),
        Command::Classify { inputs, properties } => classify(&inputs, inference, properties),
        Command::Query {
            query: text,
            format,
            inputs,
        } => query(&inputs, inference, &text, format),
        Command::Convert {
            inputs,
            output,
            axioms: true,
            ..
        } => versions::plain_owl(&inputs, &output),
        Command::Convert {
            inputs,
            output,
            shacl: true,
            ..
        } => versions::shapes(&inputs, &output),
        Command::Convert {
            inputs,
            output,
            inferred,
            mapping,
            ..
        } => convert(&inputs, inferred.then_some(inference), mapping, &output),
        Command::Diff(wanted) => versions::diff(wanted, inference),
        Command::Import(wanted) => sheets::import(wanted),
        Command::Export(wanted) => sheets::export(wanted),
        Command::Fill(wanted) => objects::fill(wanted),
        Command::Objects(wanted) => objects::objects(wanted, inference),
        Command::Proxy { schema, output } => proxy(&schema, &output),
        Command::Share {
            inputs,
            base,
            library,
        } => share(&inputs, &base, library),
    }
}

pub fn check(
    mut session: Session,
    format: FindingsFormat,
    fail_on: FailOn,
) -> Result<Outcome, Failure> {
    session.workspace.settle();
    let report = session.workspace.report(match format {
        FindingsFormat::Text => ReportFormat::Text,
        FindingsFormat::Json => ReportFormat::Json,
        FindingsFormat::Csv => ReportFormat::Csv,
        FindingsFormat::Shacl => ReportFormat::Shacl,
        FindingsFormat::Html => ReportFormat::Html,
    });
    // The process is about to end, and freeing a large workspace piece by piece takes a while.
    std::mem::forget(session);
    output::print(&report.text)?;
    let threshold = match fail_on {
        FailOn::Error => Severity::Error,
        FailOn::Warning => Severity::Warning,
    };
    Ok(if report.failed {
        Outcome::Failed
    } else if report.worst >= Some(threshold) {
        Outcome::Findings
    } else {
        Outcome::Clean
    })
}

fn classify(inputs: &Inputs, inference: Inference, properties: bool) -> Result<Outcome, Failure> {
    let workspace = Workspace::new(inference).only_classifying(properties);
    let mut session = Session::of_in(workspace, inputs)?;
    let outcome = session.infer()?;
    output::print(&session.workspace.classification())?;
    Ok(outcome)
}

fn query(
    inputs: &Inputs,
    inference: Inference,
    text_or_file: &str,
    format: ResultsFormat,
) -> Result<Outcome, Failure> {
    let mut session = Session::of(inputs, inference)?;
    let Response::Querying(QueryingResponse::Saved(stated)) =
        session.ask(Request::Querying(QueryingRequest::Stated))?
    else {
        return Err(unexpected());
    };
    let path = Path::new(text_or_file);
    let named = stated
        .into_iter()
        .find(|it| it.name == text_or_file && !path.exists());
    // Every query has a brace or a variable but a bare DESCRIBE, and that has a space.
    let (text, origin) = match named {
        Some(named) => (named.text, text_or_file),
        None if path.exists() || !text_or_file.contains(['{', '?', ' ']) => {
            (input::read_text(path)?, text_or_file)
        }
        None => (text_or_file.to_owned(), "--query"),
    };
    let outcome = session.infer()?;
    let format = match format {
        ResultsFormat::Csv => ResultFormat::Csv,
        ResultsFormat::Tsv => ResultFormat::Tsv,
        ResultsFormat::Json => ResultFormat::Json,
    };
    let results = session
        .workspace
        .query(&text, format)
        .map_err(|failure| Failure {
            file: Some(origin.to_owned()),
            ..failure
        })?;
    output::print(&results)?;
    Ok(outcome)
}

/// Without inference, imports do not matter and are not followed.
fn convert(
    inputs: &Inputs,
    inference: Option<Inference>,
    mapping: MappingChoice,
    destination: &Destination,
) -> Result<Outcome, Failure> {
    let (mut session, outcome) = match inference {
        None => (
            Session::open(input::sources(inputs)?, Workspace::new(Inference::None))?,
            Outcome::Clean,
        ),
        Some(inference) => {
            let mut session = Session::of(inputs, inference)?;
            let outcome = session.infer()?;
            (session, outcome)
        }
    };
    let download = Download {
        document: None,
        extension: destination.extension.clone(),
        with_inferred: inference.is_some(),
        mapping: match mapping {
            MappingChoice::Working => Mapping::Working,
            MappingChoice::Stp2owl => Mapping::Classic,
        },
    };
    let Response::File { bytes, notes, .. } = session.ask(Request::Download(download))? else {
        return Err(unexpected());
    };
    notes.iter().for_each(|note| output::tell("note", note));
    output::save(&destination.path, &bytes)?;
    Ok(outcome)
}

fn proxy(schema: &Path, destination: &Destination) -> Result<Outcome, Failure> {
    let source = input::Source::read(schema, Some(Role::Schema))?;
    let mut session = Session::with_imports(vec![source], Workspace::new(Inference::None))?;
    let document = session.document_from(schema)?.ok_or_else(unexpected)?;
    session.tell_missing_imports()?;
    let bytes = session.workspace.proxy(document, &destination.extension)?;
    output::save(&destination.path, &bytes)?;
    Ok(Outcome::Clean)
}

fn share(inputs: &Inputs, base: &str, library_alone: bool) -> Result<Outcome, Failure> {
    let mut session = Session::of(inputs, Inference::None)?;
    session.tell_missing_imports()?;
    let request = match library_alone {
        true => Request::Sharing(ShareRequest::Link {
            content: LinkContent::Library,
            place: String::new(),
        }),
        false => Request::Share,
    };
    let Response::Link { token } = session.ask(request)? else {
        return Err(unexpected());
    };
    let link = format!("{base}#share={token}");
    output::print(&format!("{link}\n"))?;
    if link.len() > SAFE_LINK_LENGTH {
        let warning = format!(
            "The link has {} characters, and mail and chat programs may cut one of more than \
             {SAFE_LINK_LENGTH}. If it does not open, send the files instead.",
            link.len()
        );
        output::tell("warning", &warning);
    }
    Ok(Outcome::Clean)
}
