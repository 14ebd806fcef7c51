importScripts("ontomill-worker.js");

/** Holds a lock for as long as the worker lives, by which the page learns of a silent end. */
function showLife() {
  return new Promise((held, refused) => {
    navigator.locks.request(self.name, () => new Promise(() => held())).catch(refused);
  });
}

showLife()
  // Without locks, the page offers to cancel a request that gets no answer.
  .catch(() => {})
  .then(() => wasm_bindgen({ module_or_path: "ontomill-worker_bg.wasm" }))
  // The page hears of an error, but would not hear of a rejected promise.
  .catch(reportError);

// After a trap the workspace is in no state to answer, and the page starts a new worker.
addEventListener("error", () => (self.onmessage = null));
