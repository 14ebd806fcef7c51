//! Requests about objects, and the check of the enforced DEXs.

use ontomill_protocol::{ObjectsRequest, Response};

use super::Workspace;
use crate::failure::Outcome;
use crate::objects::Context;
use crate::objects::conformance::may_be_enforced;
use crate::templates::Catalog;
use crate::values::Words;

impl Workspace {
    pub(super) fn objects(&mut self, request: ObjectsRequest) -> Outcome<Response> {
        let catalog = Catalog::read(&self.store, &self.languages);
        let (view, memo) = self.view();
        view.objects(&catalog, request, &mut memo.objects)
    }

    /// It reads only what is asserted, and so need not wait for inference.
    pub(super) fn enforce_dexes(&mut self) {
        let verdicts = may_be_enforced(&self.store).then(|| {
            let context = Context {
                store: &self.store,
                sources: &self.sources,
                libraries: self.pipeline.libraries(),
                words: Words::new(&self.store, &self.languages),
                catalog: &Catalog::read(&self.store, &self.languages),
            };
            context.enforce()
        });
        let (findings, gaps) = verdicts.unwrap_or_default();
        self.pipeline.report_dexes(findings, gaps);
    }
}
