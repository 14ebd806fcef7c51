//! The paged, read-only answers that the page draws.

mod artifacts;
mod assembly;
mod below;
mod bom;
mod building;
mod causes;
pub(crate) mod checking;
mod checks;
mod class;
mod class_use;
mod designs;
mod diagram;
mod files;
mod filter;
mod fixes;
pub(crate) mod frames;
mod hidden;
mod individual;
mod individuals;
mod objects;
mod problems;
mod product_structure;
pub(crate) mod querying;
pub(crate) mod reasoning;
pub(crate) mod refactor;
pub(crate) mod release;
mod review;
mod search;
mod shapes;
pub(crate) mod sheets;
pub(crate) mod steward;
mod suggestions;
pub(crate) mod swrl;
mod table;
mod templates;
mod tree;
mod unclassified;
mod why_not;

use ontomill_protocol::{AssemblyQuery, Files, IndividualQuery, ProblemQuery, TreeQuery};
use ontomill_store::{Store, TermId};

pub(crate) use table::{answer, effect, everywhere, tabulate, unmet_wishes};
pub(crate) use why_not::try_rules;

use crate::imports::Imports;
use crate::index::Index;
use crate::pipeline::Pipeline;
use crate::sources::Sources;
use crate::values::Words;

#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub store: &'a Store,
    pub words: Words<'a>,
    pub imports: &'a Imports,
    pub sources: &'a Sources,
    pub pipeline: &'a Pipeline,
    pub index: &'a Index,
}

/// The last whole list of each kind in this revision, so that scrolling costs only a window.
#[derive(Default)]
pub(crate) struct Memo {
    tree: Last<TreeQuery, tree::Rows>,
    individuals: Last<IndividualQuery, Vec<TermId>>,
    structure: Option<product_structure::ProductStructure>,
    artifacts: artifacts::Kept,
    assembly: Last<AssemblyQuery, assembly::Rows>,
    phrases: Option<suggestions::Phrases>,
    problems: Last<ProblemQuery, Vec<problems::Row>>,
    checks: Last<ontomill_protocol::CheckQuery, Vec<checking::Row>>,
    table: Option<table::Table>,
    files: Option<Files>,
    pub frames: frames::Kept,
    pub objects: objects::Kept,
    bom: bom::Kept,
    designs: designs::Kept,
    steward: steward::Lists,
    searches: reasoning::Searches,
    lexicons: search::Lexicons,
}

struct Last<Query, List>(Option<(Query, List)>);

impl<Query, List> Default for Last<Query, List> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Query: PartialEq, List> Last<Query, List> {
    fn get(&mut self, query: Query, make: impl FnOnce(&Query) -> List) -> &List {
        self.0.take_if(|(last, _)| *last != query);
        let (_, list) = self.0.get_or_insert_with(|| {
            let list = make(&query);
            (query, list)
        });
        list
    }
}
