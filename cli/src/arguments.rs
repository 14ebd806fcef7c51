use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};
use ontomill_formats::Syntax;
use ontomill_workspace::{is_part21_extension, is_xmi_extension};

const AFTER_HELP: &str = "\
Files come in any order and are recognized by content: STEP or IFC (Part 21, also zipped), EXPRESS,
UML in XMI, Turtle, RDF/XML, N-Triples, N-Quads, TriG, JSON-LD, OWL/XML, functional or Manchester
syntax. Imports resolve among them, or through a catalog-v001.xml beside them; never through
the network.

Exit codes: 0 clean; 1 a finding at the --fail-on level; 2 unreadable input, a rule that is
broken, or a rule or the reasoner out of budget.";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How much to infer
    #[arg(long, global = true, value_name = "LEVEL", default_value = "full")]
    pub inference: InferenceLevel,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the findings, and what was not checked
    Check {
        #[command(flatten)]
        inputs: Inputs,
        /// The form of the report
        #[arg(long, default_value = "text")]
        format: FindingsFormat,
        /// The least severity that gives exit code 1
        #[arg(long, value_name = "LEVEL", default_value = "error")]
        fail_on: FailOn,
    },
    /// Print all subclass pairs, types and unsatisfiable classes, as sorted tab-separated lines
    Classify {
        #[command(flatten)]
        inputs: Inputs,
        /// Also print all subproperty pairs
        #[arg(long)]
        properties: bool,
    },
    /// Run a SPARQL or SQWRL query over the files and their inferences
    Query {
        /// The query, a file that holds it, or the name of one that the files state
        #[arg(long, value_name = "TEXT|FILE")]
        query: String,
        /// The form of the results
        #[arg(long, default_value = "csv")]
        format: ResultsFormat,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Write the files' triples as one file, in the syntax of its extension
    Convert {
        #[command(flatten)]
        inputs: Inputs,
        /// The file to write: .ttl, .rdf, .owl, .nt, .nq, .trig, .jsonld, .owx, .ofn or .omn; from
        /// one Part 21 file, also .stp, .step, .p21 or .ifc; from EXPRESS schemas and templates,
        /// also .xmi or .uml
        #[arg(short, long, value_name = "OUT", value_parser = any_destination)]
        output: Destination,
        /// Add the inferred triples; to Part 21, the inferred library classes
        #[arg(long)]
        inferred: bool,
        /// How EXPRESS and Part 21 are put into RDF
        #[arg(long, default_value = "working")]
        mapping: MappingChoice,
        /// Write one ontology with all imports, and with axioms from which any OWL reasoner infers
        /// the classifications
        #[arg(long, conflicts_with_all = ["inferred", "mapping"])]
        axioms: bool,
        /// Write the SPIN rules and constraints as SHACL shapes, and say what has no equivalent
        #[arg(long, conflicts_with_all = ["inferred", "mapping", "axioms"])]
        shacl: bool,
    },
    /// Compare an engineering and a manufacturing BOM, and print the findings
    Bom(crate::bom::Bom),
    /// Print what changed between two versions of a library, and what that does to data
    Diff(crate::versions::Diff),
    /// Add the rows of a spreadsheet to a library, as classes, properties or individuals
    Import(crate::sheets::Import),
    /// Write the classes, properties or individuals of a library as a spreadsheet
    Export(crate::sheets::Export),
    /// Make an object of a template from each row of a spreadsheet
    Fill(crate::objects::Fill),
    /// Print the objects of a template that the files hold, with their values
    Objects(crate::objects::Objects),
    /// Write the proxy ontology of a schema: the classes that a library may specialize
    Proxy {
        /// The schema, in EXPRESS or as an ontology
        schema: PathBuf,
        /// The file to write: .ttl, .rdf, .owl, .nt, .nq, .trig, .jsonld, .owx, .ofn or .omn
        #[arg(short, long, value_name = "OUT", value_parser = destination)]
        output: Destination,
    },
    /// Print a link that holds the files and opens them read-only
    Share {
        #[command(flatten)]
        inputs: Inputs,
        /// The address at which the Ontomill site is published
        #[arg(long, value_name = "URL", value_parser = site_address)]
        base: String,
        /// Leave the data out, so that a supplier can check a file of their own against the library
        #[arg(long)]
        library: bool,
    },
}

#[derive(Args)]
pub struct Inputs {
    /// Schemas, libraries and data
    #[arg(value_name = "FILE", required_unless_present = "proxies")]
    pub files: Vec<PathBuf>,
    /// A proxy ontology that was made elsewhere; may be repeated
    #[arg(long = "proxy", value_name = "FILE")]
    pub proxies: Vec<PathBuf>,
    /// Whether rules and queries see the geometry of STEP files; it is always checked
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub geometry: Geometry,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Geometry {
    /// In files of up to 1 MB
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MappingChoice {
    /// The form that rules and queries see
    Working,
    /// The form of NIST's STP2OWL
    Stp2owl,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum InferenceLevel {
    None,
    Rules,
    Full,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FindingsFormat {
    Text,
    Json,
    Csv,
    Shacl,
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ResultsFormat {
    Csv,
    Tsv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FailOn {
    Error,
    Warning,
}

#[derive(Clone)]
pub struct Destination {
    pub path: PathBuf,
    pub extension: String,
}

pub fn destination(text: &str) -> Result<Destination, String> {
    let path = PathBuf::from(text);
    let Some(syntax) = Syntax::from_extension(extension(&path)) else {
        let known = Syntax::ALL.map(|syntax| format!(".{}", syntax.extension()));
        return Err(format!(
            "its extension must name a syntax: {}",
            known.join(", ")
        ));
    };
    let extension = syntax.extension().to_owned();
    Ok(Destination { path, extension })
}

pub fn any_destination(text: &str) -> Result<Destination, String> {
    let path = PathBuf::from(text);
    let extension = extension(&path).to_owned();
    match is_part21_extension(&extension) || is_xmi_extension(&extension) {
        true => Ok(Destination { path, extension }),
        false => destination(text).map_err(|known| known + ", .stp, .xmi"),
    }
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(OsStr::to_str).unwrap_or_default()
}

/// The link brings its own fragment.
fn site_address(text: &str) -> Result<String, &'static str> {
    let address = text.split('#').next().unwrap_or(text);
    match address.split_once("://") {
        Some(("http" | "https", rest))
            if !rest.is_empty() && !rest.contains(char::is_whitespace) =>
        {
            Ok(address.to_owned())
        }
        _ => Err("give the site's whole address, such as https://example.org/ontomill/"),
    }
}
