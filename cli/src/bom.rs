//! `ontomill bom`.

use std::path::{Path, PathBuf};

use clap::Args;
use ontomill_protocol::{
    BomEdit, BomLayout, BomRequest, BomResponse, BomSide, BomSource, Edit, Failure, Request,
    Response,
};
use ontomill_workspace::{Inference, Workspace};

use crate::arguments::{FailOn, FindingsFormat};
use crate::input::{self, Source};
use crate::session::{Session, unexpected};
use crate::{Outcome, commands, output};

#[derive(Args)]
pub struct Bom {
    /// The engineering BOM: a STEP assembly, a CSV or XLSX file, or RDF in the Cone-BOM vocabulary
    ebom: PathBuf,
    /// The manufacturing BOM
    mbom: PathBuf,
    /// Further documents, such as the links that were downloaded from the page
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Make items the same whose part numbers or names leave no doubt
    #[arg(long)]
    accept_exact: bool,
    /// Link what lies under an assembly to that assembly's partner, where the partner holds nothing
    #[arg(long)]
    link_below: bool,
    #[arg(long, value_name = "HINT", help = format!("How to read the EBOM; may be repeated: {}", BomLayout::HINTS))]
    ebom_layout: Vec<String>,
    /// The same for the MBOM
    #[arg(long, value_name = "HINT")]
    mbom_layout: Vec<String>,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: FindingsFormat,
    /// The least severity that gives exit code 1
    #[arg(long, value_name = "LEVEL", default_value = "error")]
    fail_on: FailOn,
}

pub fn compare(wanted: Bom, inference: Inference) -> Result<Outcome, Failure> {
    if matches!(inference, Inference::None) {
        return Err(Failure {
            message: "BOMs are compared by inference.".to_owned(),
            next_step: Some("Leave out `--inference none`.".to_owned()),
            ..Failure::default()
        });
    }
    let further = wanted.files.iter().map(|path| Source::read(path, None));
    let mut documents = further.collect::<Result<Vec<_>, _>>()?;
    let given = [
        (BomSide::Engineering, &wanted.ebom, &wanted.ebom_layout),
        (BomSide::Manufacturing, &wanted.mbom, &wanted.mbom_layout),
    ];
    let mut edits = Vec::new();
    for (side, path, hints) in given {
        let source = Source::read(path, None)?;
        if is_in_vocabulary(&source.file.bytes) {
            documents.push(source);
        } else {
            let (file, layout) = (source.file, layout(path, hints)?);
            let source = Box::new(BomSource::File { file, layout });
            edits.push((side, BomEdit::Import { side, source }));
        }
    }
    let mut session = Session::with_imports(documents, Workspace::new(inference))?;
    for (side, edit) in edits {
        apply(&mut session, edit).map_err(|failure| with_flag(failure, side))?;
    }
    session.workspace.settle();
    let request = Request::Bom(BomRequest::Summary);
    let Response::Bom(BomResponse::Summary(summary)) = session.ask(request)? else {
        return Err(unexpected());
    };
    if let Some((side, path, _)) = given
        .iter()
        .find(|it| summary.sides[it.0 as usize].is_none())
    {
        let message = format!("It holds no {} item.", side.word());
        return Err(input::refusal(path, &message, "Name one BOM of each kind."));
    }
    if wanted.accept_exact {
        apply(&mut session, BomEdit::AcceptAll { only_exact: true })?;
    } else if summary.exact_suggestions > 0 {
        let count = summary.exact_suggestions;
        let note = format!("`--accept-exact` would link {count} more by part number or name.");
        output::tell("note", &note);
    }
    if wanted.link_below {
        session.workspace.settle();
        apply(&mut session, BomEdit::LinkBelow { assembly: None })?;
    }
    commands::check(session, wanted.format, wanted.fail_on)
}

fn is_in_vocabulary(bytes: &[u8]) -> bool {
    const NAMESPACE: &[u8] = b"urn:ontomill:cone-bom#";
    bytes.windows(NAMESPACE.len()).any(|it| it == NAMESPACE)
}

fn layout(path: &Path, hints: &[String]) -> Result<Option<BomLayout>, Failure> {
    let layout = (!hints.is_empty()).then(|| BomLayout::from_hints(hints));
    (layout.transpose()).map_err(|message| input::refusal(path, &message, "Correct the hint."))
}

fn with_flag(mut failure: Failure, side: BomSide) -> Failure {
    let flag = ["--ebom-layout", "--mbom-layout"][side as usize];
    let advice = format!(" `{flag}` says how to read a spreadsheet; see `ontomill bom --help`.");
    failure.next_step = failure.next_step.map(|step| step + &advice);
    failure
}

fn apply(session: &mut Session, edit: BomEdit) -> Result<(), Failure> {
    let Response::Edited { notes, .. } = session.ask(Request::Edit(Edit::Bom(edit)))? else {
        return Err(unexpected());
    };
    notes.iter().for_each(|note| output::tell("note", note));
    Ok(())
}
