//! The host's capacity, progress reports, and stopping the work between requests.

use ontomill_protocol::{Arrival, Failure, Halt, Progress, Request, Response};
use ontomill_store::meter::{self, Capacity, Excess};
use ontomill_store::{Change, Work};

use super::Workspace;
use crate::failure::{Outcome, refusal};
use crate::room;

impl Workspace {
    /// Tells how far long work has come, every few milliseconds of it.
    pub fn with_progress(mut self, listener: fn(Progress)) -> Self {
        self.host.listener = Some(listener);
        self
    }

    /// Refuses what would not fit, and stops inferring when that fills it.
    pub fn with_capacity(mut self, capacity: Capacity) -> Self {
        self.host.capacity = Some(capacity);
        self
    }

    /// Refuses a request by the size of its files, which the host need not have read.
    pub fn admit(&self, request: &Request, file_bytes: u64) -> Result<(), Failure> {
        match self.host.capacity.map(|it| it.file_bytes) {
            Some(limit) if file_bytes > limit as u64 => {
                Err(self.too_large(request.arrival().as_ref(), Some(Excess::Files(limit))))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn answer_within_capacity(&mut self, mut request: Request) -> Outcome<Response> {
        let sizes = request.files_mut().iter().map(|it| it.bytes.len() as u64);
        let file_bytes = sizes.sum();
        self.admit(&request, file_bytes)?;
        let arrival = request.arrival();
        let host = self.host;
        match host.run(|| self.answer(request)) {
            (Err(_), Some(excess)) => Err(match arrival {
                Some(arrival) => self.too_large(Some(&arrival), Some(excess)),
                None => Failure {
                    message: "This would be too large for a browser tab. Nothing was changed."
                        .to_owned(),
                    ..self.too_large(None, Some(excess))
                },
            }),
            // It would be asked again for ever.
            (Ok(Response::Unfinished), _) if self.halt.is_some() => Err(refusal(
                "This needs all the inferences, and inferring has stopped.",
                "Choose Resume in the status bar.",
            )),
            (result, _) => result,
        }
    }

    fn too_large(&self, arrival: Option<&Arrival>, excess: Option<Excess>) -> Failure {
        room::too_large(&self.store, &self.history, arrival, excess)
    }

    /// As `apply`, but a change whose STEP files map to too many triples is taken back.
    pub(super) fn apply_if_it_fits(&mut self, change: &Change) -> Outcome<Change> {
        room::require_for(&self.store, &change.steps)?;
        room::report_indexing(change);
        let applied = self.store.apply(change);
        if applied.inverse.steps.is_empty() {
            return Ok(applied.inverse);
        }
        self.note(&applied);
        let held = room::held(&self.store, &[]);
        if let Err(refusal) = room::limited(held, || self.follow_sources()) {
            self.apply(&applied.inverse);
            self.start_work();
            return Err(refusal);
        }
        self.follow_imports();
        Ok(applied.inverse)
    }

    pub(super) fn no_room(&mut self, arrival: Option<&Arrival>, was_full: bool) -> Failure {
        let capacity = self.host.capacity.filter(|_| was_full);
        let advice = self.too_large(arrival, capacity.map(|it| Excess::Triples(it.triples)));
        if arrival.is_none() {
            self.stop(Halt::Full(advice.clone()));
        }
        advice
    }

    /// Whether [`Workspace::advance`] has anything to do.
    pub fn has_work(&self) -> bool {
        self.halt.is_none() && self.pipeline.working_on().is_some()
    }

    /// The work that is left stays provisional, and no check counts as passed.
    pub(super) fn stop(&mut self, halt: Halt) {
        if self.has_work() {
            self.halt = Some(halt);
            self.pipeline.is_stopped = true;
            self.revision += 1;
        }
    }

    pub(super) fn go_on(&mut self) {
        if self.halt.take().is_some() {
            self.pipeline.is_stopped = false;
            self.revision += 1;
        }
    }

    pub(super) fn take_step(&mut self, is_watching: bool) {
        let stored = |it: &Self| it.store.asserted_count() + it.store.inferred_count();
        let (host, before) = (self.host, stored(self));
        host.run(|| {
            self.revision += u64::from(self.pipeline.advance(&mut self.store, is_watching));
            if host.listener.is_some() && self.pipeline.is_inferring() {
                meter::report(Work::Inferring, self.store.inferred_count(), None);
            }
        });
        // Only growth stops the work, so that a full workspace can shrink.
        if let Some(Capacity { triples, .. }) = host.capacity
            && stored(self) > before.max(triples)
        {
            let advice = self.too_large(None, Some(Excess::Triples(triples)));
            self.stop(Halt::Full(advice));
        }
    }
}
