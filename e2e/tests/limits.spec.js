import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { expectMendedCar, mendCar, openSavedCar } from "../support/workspaces.js";

const LIBRARY = ":Thing a owl:Class .";

/** Their journal entry is over a megabyte, and so is kept as a blob. */
function things(name, count) {
  const lines = Array.from({ length: count }, () => `:a${crypto.randomUUID()} a :Thing .`);
  return turtle(name, [LIBRARY, ...lines].join("\n"));
}

/** In the worker: leaves it this many megabytes of its 4 GiB. Untouched pages cost nothing. */
async function takeMemory(megabytes) {
  const { memory } = await self.eval("wasm_bindgen")();
  memory.grow(65536 - memory.buffer.byteLength / 65536 - megabytes * 16);
}

/** In the worker: holds it, for ever, once it has told of this work. */
function holdAt(word) {
  const { postMessage } = self;
  const { now } = performance;
  // Its clock runs fast, so that it tells of all its work however quick the machine is.
  performance.now = () => now.call(performance) * 1000;
  self.postMessage = (message, transfer) => {
    const isThere = !Array.isArray(message) && new TextDecoder().decode(message).includes(word);
    postMessage(message, transfer);
    while (isThere);
  };
}

test("too much input is refused with a command, and the workspace stays", async ({
  app,
  page,
  guard,
}) => {
  guard.allowError(/unreachable/);
  await openSavedCar(app);
  await mendCar(app);
  const alert = page.getByRole("alert");
  const expectRefusal = async (reason, file) => {
    await expect(alert).toContainText(
      `too large for a browser tab: ${reason}. Nothing was changed.`,
    );
    await expect(alert.locator("pre")).toHaveText(`ontomill check workspace.ontomill.zip ${file}`);
    await app.settled();
    await expectMendedCar(app);
  };

  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    const piece = new Blob([new Uint8Array(10_000_000)]);
    dataTransfer.items.add(new File(Array(200).fill(piece), "whole fleet.nt"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expectRefusal("the limit is 1,800 MB at once", "'whole fleet.nt'");

  await page.workers()[0].evaluate(takeMemory, 1);
  await app.dropFiles([things("many.ttl", 200_000)]);
  await expectRefusal("its memory ran out", "many.ttl");
  await app.reload();
  await expectMendedCar(app);
  await expect(alert).toBeHidden();
});

test("reading shows its progress, and cancelling it leaves the workspace", async ({
  app,
  page,
}) => {
  await app.pickFiles([things("first.ttl", 60_000)]);
  await app.settled();
  await page.workers()[0].evaluate(holdAt, "second.ttl");
  await app.dropFiles([things("second.ttl", 10_000)]);
  const work = page.getByRole("status", { name: "Long work" });
  await expect(work).toContainText(/Reading second.ttl: 0.\d of 0.\d MB/);
  const share = await work.getByRole("progressbar").evaluate((bar) => bar.position);
  expect(share).toBeGreaterThan(0);
  expect(share).toBeLessThan(1);
  await app.button("Cancel", work).click();
  await expect(page.getByRole("alert")).toContainText("as it was before");
  await app.reload();
  await app.settled();
  await expect(app.verdict).toContainText("of 60,000 individuals");
  await expect(work).toBeHidden();
});

test("inferring is cancelled without a pass, and taken back if it fills the memory", async ({
  app,
  page,
  guard,
}) => {
  guard.allowError(/unreachable/);
  await app.pickFiles([things("first.ttl", 5_001)]);
  await app.settled();
  // From here on, the work between requests waits, as if each of its steps took long.
  await page.workers()[0].evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    self.waiting = [];
    MessagePort.prototype.postMessage = function (message) {
      self.waiting.push(() => postMessage.call(this, message));
    };
    const [today, now] = [Date.now, performance.now.bind(performance)];
    let slices = 0;
    Date.now = () => today() + 1000 * slices++;
    performance.now = () => now() * 1000;
  });
  const parents = Array.from({ length: 300 }, (_, number) => `:Parent${number}`);
  await app.dropFiles([turtle("parents.ttl", `:Thing rdfs:subClassOf ${parents.join(", ")} .`)]);
  const work = page.getByRole("status", { name: "Long work" });
  await expect(work).toContainText(/Inferring: [\d,]+ facts so far/);
  await app.button("Cancel", work).click();
  await expect(app.verdict).toContainText("Cancelled: the results are incomplete.");
  await expect(app.verdict).not.toContainText("No problems");
  await app.button("Resume").click();
  await expect(app.verdict).toContainText("Working");

  await page.getByRole("button", { name: "Undo: Open parents.ttl" }).click();
  await app.dropFiles([turtle("more.ttl", `:Thing rdfs:subClassOf ${parents.join(", ")} .`)]);
  await expect(page.getByRole("button", { name: "Undo: Open more.ttl" })).toBeVisible();
  await page.workers()[0].evaluate(takeMemory, 1);
  await page.workers()[0].evaluate(() => void setInterval(() => self.waiting.pop()?.()));
  await expect(page.getByRole("alert")).toContainText("ontomill check first.ttl more.ttl");
  await app.reload();
  await app.settled();
  await expect(page.getByRole("button", { name: "Undo: Open first.ttl" })).toBeVisible();
});
