use serde::{Deserialize, Serialize};

use crate::{
    AssemblyQuery, AssemblyRow, CheckRow, ClassDetail, ClassRow, ClassUse, Classified, DocumentId,
    Download, Edit, Explanation, Export, Files, FramesRequest, FramesResponse, HistoryRow,
    IndividualDetail, IndividualQuery, IndividualRow, InputFile, NameRule, Named, Neighbourhood,
    Page, ProblemQuery, ProblemRow, ProxyCandidate, QueryingRequest, QueryingResponse,
    RefactorRequest, RefactorResponse, ReleaseRequest, ReleaseResponse, ReviewRequest,
    ReviewResponse, ShareRequest, ShareResponse, Shared, SheetsRequest, SheetsResponse, Statement,
    StewardRequest, StewardResponse, StoredWorkspace, Structure, TreeQuery, Unchecked,
    UnclassifiedRow, Window,
};

/// Each variant names the [`Response`] that answers it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Replaces the workspace by replaying stored entries; none gives an empty one. `Done`.
    Restore { journal: Vec<Vec<u8>> },
    /// Replaces the workspace by the read-only one in a link. `Done`.
    OpenLink { token: String },
    /// The reader's languages, best first, by which labels are chosen. `Done`.
    SetLanguages(Vec<String>),
    /// `Edited`.
    Edit(Edit),
    /// `Done`.
    Undo,
    /// `Done`.
    Redo,
    /// `ClassTree`.
    ClassTree(TreeQuery),
    /// `Class`.
    Class { id: String },
    /// `Individuals`.
    Individuals(IndividualQuery),
    /// `Structure`.
    Structure,
    /// `Assembly`.
    Assembly(AssemblyQuery),
    /// The matching parts, or individuals if there are no parts, that have no library class. Those
    /// with a suggestion come first. `Unclassified`.
    Unclassified(IndividualQuery),
    /// What a rule would classify. `NameMatches`.
    NameMatches { rule: NameRule, window: Window },
    /// `ClassUse`.
    ClassUse { id: String },
    /// `Individual`.
    Individual { id: String },
    /// `Problems`.
    Problems(ProblemQuery),
    /// Every rule and constraint with its verdict, and what was not checked. `Checks`.
    Checks,
    /// `Checking`.
    Checking(crate::CheckingRequest),
    /// `Explanation`.
    Explain(Statement),
    /// The best matches by label, synonym or IRI; empty text gives the first few. `Matches`.
    Search {
        text: String,
        kinds: Vec<EntityKind>,
        limit: usize,
    },
    /// At most `limit` neighbours on each side. `Neighbourhood`.
    Neighbourhood { id: String, limit: usize },
    /// `Files`.
    Files,
    /// The classes of a schema, as a tree to tick. `ProxyCandidates`.
    ProxyCandidates { schema: DocumentId },
    /// `File`.
    Download(Download),
    /// `Link`.
    Share,
    /// `Sharing`.
    Sharing(ShareRequest),
    /// `Review`.
    Review(ReviewRequest),
    /// `File`.
    Export(Export),
    /// The changes, the latest first. `History`.
    History(Window),
    /// Makes the documents as they were after so many changes. This is itself a change. `Done`.
    GoBack { changes: usize },
    /// `File`.
    WorkspaceFile { name: String, with_history: bool },
    /// Leaves the open workspace as it is. `Stored`, with `None` for a file of another kind.
    ReadWorkspaceFile(InputFile),
    /// The documents without their history, to make a workspace of one's own. `Stored`.
    Copy,
    /// `Release`, unless the request says otherwise.
    Release(ReleaseRequest),
    /// `Building`.
    Building(crate::BuildingRequest),
    /// `Sheets`, unless the request says otherwise.
    Sheets(SheetsRequest),
    /// `Steward`, unless the request says otherwise.
    Steward(StewardRequest),
    /// `Swrl`.
    Swrl(crate::SwrlRequest),
    /// `Querying`, unless the request says otherwise.
    Querying(QueryingRequest),
    /// `Reasons`.
    Reasons(crate::ReasonsRequest),
    /// `Reasoning`, unless the request says otherwise.
    Reasoning(crate::ReasoningRequest),
    /// `Refactor`, unless the request says otherwise.
    Refactor(RefactorRequest),
    /// `Frames`, unless the request says otherwise.
    Frames(FramesRequest),
    /// `Templates`, unless the request says otherwise.
    Templates(crate::TemplatesRequest),
    /// `Objects`, unless the request says otherwise.
    Objects(crate::ObjectsRequest),
    /// `Bom`.
    Bom(crate::BomRequest),
    /// `BomPreview`.
    BomPreview(Box<crate::BomSource>),
    /// The open documents that have assemblies. `BomDeliveries`.
    BomDeliveries,
    /// `Cones`.
    Cones(crate::ConesQuery),
    /// `Artifacts`.
    Artifacts(crate::ArtifactsRequest),
    /// `Designs`, unless the request says otherwise.
    Designs(crate::DesignsRequest),
    /// Stops inferring and checking, until they are resumed or the documents change. `Done`.
    Stop,
    /// `Done`.
    Resume,
    /// Tells that an earlier worker had no room for this arrival, and is refused with the advice.
    /// With none, it had no room for the open documents, so the work on them stops.
    NoRoom {
        arrival: Option<crate::Arrival>,
        /// Whether it stopped at its capacity, rather than died.
        was_full: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Response {
    Done,
    /// A search has advanced, and goes on when the same request is made again.
    Unfinished,
    Edited {
        /// The entity that the edit made, to select it.
        created: Option<String>,
        /// What the user should be told, such as a file that was already open.
        notes: Vec<String>,
    },
    ClassTree(Page<ClassRow>),
    Class(Box<ClassDetail>),
    Individuals(Page<IndividualRow>),
    Structure(Structure),
    Assembly(Page<AssemblyRow>),
    Unclassified(Page<UnclassifiedRow>),
    NameMatches(Page<Named>),
    ClassUse(ClassUse),
    Individual(Box<IndividualDetail>),
    Problems(Page<ProblemRow>),
    Checks {
        checks: Vec<CheckRow>,
        unchecked: Vec<Unchecked>,
    },
    Checking(crate::CheckingResponse),
    Explanation(Explanation),
    Matches(Vec<Match>),
    Neighbourhood(Neighbourhood),
    Files(Files),
    ProxyCandidates(Vec<ProxyCandidate>),
    File {
        name: String,
        media_type: String,
        #[serde(with = "serde_bytes")]
        bytes: Vec<u8>,
        notes: Vec<String>,
    },
    /// The token goes last in the address, as `#…&share=TOKEN`, so that any cut damages it.
    Link {
        token: String,
    },
    Sharing(ShareResponse),
    Review(ReviewResponse),
    History(Page<HistoryRow>),
    Stored(Option<StoredWorkspace>),
    Release(ReleaseResponse),
    Building(crate::BuildingResponse),
    Sheets(SheetsResponse),
    Steward(StewardResponse),
    Swrl(crate::SwrlResponse),
    Querying(QueryingResponse),
    Reasons(crate::ReasonsResponse),
    Reasoning(crate::ReasoningResponse),
    Refactor(RefactorResponse),
    Frames(FramesResponse),
    Templates(crate::TemplatesResponse),
    Objects(crate::ObjectsResponse),
    Bom(crate::BomResponse),
    BomPreview(Box<crate::BomPreview>),
    BomDeliveries(Vec<(crate::DocumentId, String)>),
    Cones(crate::Cones),
    Artifacts(crate::ArtifactsResponse),
    Designs(crate::DesignsResponse),
}

/// The answer to one request.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reply {
    /// The state that the result was computed for.
    pub status: Status,
    /// An entry to append to the stored journal, if the request changed the workspace.
    #[serde(with = "serde_bytes")]
    pub journal_entry: Option<Vec<u8>>,
    pub result: Result<Response, Failure>,
}

/// A refused request. The workspace is as it was.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    pub message: String,
    pub next_step: Option<String>,
    pub file: Option<String>,
    /// Counted from 1, in the file or in the text that was sent.
    pub line: Option<u32>,
    pub column: Option<u32>,
    /// Set if the host has no room: the command line that would do it.
    pub command: Option<Box<str>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status {
    /// Grows whenever a view may have changed: at each edit, and when its results are complete.
    pub revision: u64,
    /// What is being worked on, in words. While this is set, the results are provisional.
    pub working_on: Option<String>,
    /// Set if that work stands still.
    pub halt: Option<crate::Halt>,
    pub reasoning: crate::Reasoning,
    /// Set for a workspace that came from someone else, which is read-only.
    pub shared: Option<Shared>,
    /// What undo would take back, in words.
    pub undo: Option<String>,
    pub redo: Option<String>,
    /// The user's documents; built-in ones do not count.
    pub documents: usize,
    pub missing_imports: usize,
    pub individuals: usize,
    pub classified: Classified,
    /// The findings that are not accepted.
    pub problems: Tally,
    pub accepted: usize,
    pub checks_run: usize,
    /// Rules, constraints and imports that could not be taken into account.
    pub unchecked: usize,
    pub asserted_triples: usize,
    pub inferred_triples: usize,
    pub settings: Settings,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    /// Whether added classes and values go into the delivery rather than the review document.
    pub edit_delivery: bool,
}

/// Findings counted by severity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
    pub infos: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum EntityKind {
    Class,
    Property,
    Datatype,
    Individual,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Match {
    pub entity: Named,
    pub kind: EntityKind,
    /// What tells equal labels apart: a class's parent, an individual's class, a property's prefix.
    pub context: String,
}

/// What the worker posts to the page, which posts it plain [`Request`]s. Both travel as postcard.
///
/// Large bytes travel beside a message, as blobs, so that the page never copies them. The message is
/// then an array that starts with the postcard. A request is followed by the contents of its
/// [files](Request::files_mut), or by the entries to restore. A reply is followed by its journal entry
/// or null and, if its request came as an array, by the bytes of a `File` or the entries of `Stored`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "messages are sent, never kept")]
pub enum WorkerMessage {
    /// The worker is listening; anything posted earlier would have been lost.
    Ready,
    /// Answers the oldest request that has no answer yet.
    Reply(Box<Reply>),
    /// Work between requests has changed the status.
    Status(Status),
    /// How far the current request has come, or the work between requests.
    Progress(crate::Progress),
    /// What it has just refused still takes memory, which only a new worker gives back.
    Cluttered,
    /// The worker is about to stop for this fault of its own. It says nothing if memory runs out.
    Panicked(String),
}
