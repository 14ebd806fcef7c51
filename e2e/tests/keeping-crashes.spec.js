import { App } from "../support/app.js";
import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { expectMendedCar, mendCar, openSavedCar } from "../support/workspaces.js";

const KILLS = 50;
const LONGEST_EDITING_MILLISECONDS = 150;

/** Numbers from 0 to 1, the same in every run (Park and Miller). */
function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** In the page: adds numbered files without a pause, and logs each that the page calls saved. */
function editForever(last) {
  const undone = () => document.querySelector("[aria-label^=Undo]").ariaLabel;
  const step = () => {
    if (undone() !== `Undo: Open ${last}.ttl`) return;
    if (document.querySelector("[aria-label=Storage]").textContent !== "Saved") return;
    console.debug(`saved ${last++}`);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([`<urn:part:${last}> a <urn:Part> .`], `${last}.ttl`));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  };
  const all = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(step).observe(document.querySelector("header"), all);
  step();
}

test(`a tab killed at ${KILLS} random moments loses no edit that it called saved`, async ({
  app,
  context,
  site,
}) => {
  test.slow();
  const random = seeded(20260331);
  let acknowledged = 1;
  context.on("console", (message) => {
    const [, number] = message.text().match(/^saved (\d+)$/) ?? [];
    if (number) acknowledged = Math.max(acknowledged, Number(number));
  });
  await app.pickFiles([turtle("1.ttl", "<urn:part:1> a <urn:Part> .")]);
  await expect(app.individuals.getByRole("option")).toHaveCount(1);
  await expect(app.storage).toHaveText("Saved");

  let [tab, last] = [app, 1];
  for (let kill = 0; kill < KILLS; kill++) {
    const browser = await context.newCDPSession(tab.page);
    // Every other tab is killed only after an edit of its own, however slow the machine is.
    const isOwn = (message) => message.text() === `saved ${last + 1}`;
    const edited = kill % 2 === 0 && tab.page.waitForEvent("console", isOwn);
    await tab.page.evaluate(editForever, last);
    await edited;
    await tab.page.waitForTimeout(random() * LONGEST_EDITING_MILLISECONDS);
    const crashed = tab.page.waitForEvent("crash");
    browser.send("Page.crash").catch(() => {});
    await crashed;
    await tab.page.close();

    tab = new App(await context.newPage());
    await tab.page.goto(site.address);
    const undo = tab.page.getByRole("button", { name: /^Undo: Open/ });
    last = Number((await undo.getAttribute("aria-label")).match(/\d+/)[0]);
    expect(last).toBeGreaterThanOrEqual(acknowledged);
    await expect(tab.verdict).toContainText(` of ${last.toLocaleString("en")} individual`);
  }
  expect(acknowledged).toBeGreaterThan(KILLS / 2);
});

test.describe("the worker", () => {
  test.beforeEach(async ({ app }) => {
    await openSavedCar(app);
    await mendCar(app);
    await app.settled();
  });

  const endings = {
    crashes: () => void setTimeout(() => reportError(new Error("staged crash"))),
    "is killed without a word": () => void setTimeout(() => close()),
  };
  for (const [ending, end] of Object.entries(endings)) {
    test(`that ${ending} is restarted with the work so far`, async ({ app, page, guard }) => {
      guard.allowError(/staged crash/);
      await page.workers()[0].evaluate(end);
      await expect(page.getByRole("alert")).toContainText("stopped and was restarted");
      await app.settled();
      await expectMendedCar(app);
      await page.getByRole("button", { name: /^Undo/ }).click();
      await app.expectBackAxleWarning();
    });
  }

  /** Makes the worker spin for ever on a request that has this word, and cancels that. */
  async function cancelEndless(app, word, action, task) {
    await app.page.workers()[0].evaluate((word) => {
      const answer = self.onmessage;
      self.onmessage = (event) => {
        while (new TextDecoder().decode([event.data].flat()[0]).includes(word));
        answer(event);
      };
    }, word);
    await action();
    const offer = app.page.getByRole("status", { name: "Long work" }).filter({ hasText: task });
    await app.button("Cancel", offer).click();
    await expect(app.page.getByRole("alert")).toContainText("stopped before it was done");
    await app.settled();
    await expectMendedCar(app);
  }

  test("that is cancelled in a load leaves the workspace as it was", async ({ app, page }) => {
    const drop = () => app.dropFiles([turtle("endless.ttl", ":a a :B .")]);
    await cancelEndless(app, "endless", drop, "Opening the files");
    await expect(page.getByRole("button", { name: /^Undo: Add hasAssembly/ })).toBeVisible();
    await expect(app.storage).toHaveText("Saved");
  });

  test("that is cancelled in a query runs it again only when asked", async ({ app, page }) => {
    await app.tab("Query");
    // Typed text would reach the worker twice: to be checked, and to be run.
    const run = () => page.goto(`${page.url()}&query=SELECT (1 AS ?endless) {}`);
    await cancelEndless(app, "endless", run, "The query");
    const results = page.getByRole("table", { name: "Results" });
    await app.tab("Files");
    await expect(app.row("Documents", "car.stp")).toBeVisible();
    await app.tab("Query");
    await expect(page.getByRole("alert")).toContainText("stopped before it was done");
    await expect(results).toBeHidden();
    await app.button("Run it again").click();
    await expect(results).toContainText("endless");
  });
});
