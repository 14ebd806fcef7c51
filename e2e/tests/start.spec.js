import { expectAccessible } from "../support/accessibility.js";
import { App } from "../support/app.js";
import { brotli, serveSlowly, totalLength } from "../support/download.js";
import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";

const BOLT = turtle("bolt.ttl", ":Bolt a owl:Class . :bolt1 a :Bolt .");

async function visitSlowly(page, guard, fragment = "") {
  const site = await serveSlowly();
  guard.allowOrigin(site.origin);
  page.on("close", site.close);
  await page.goto(site.address + fragment, { waitUntil: "commit" });
  return site;
}

const drawnByModule = (page) => page.getByRole("button", { name: /^Switch to the/ });

test("the start page takes an example before the modules, and shows only to a newcomer", async ({
  page,
  guard,
}) => {
  const site = await visitSlowly(page, guard);
  const app = new App(page);
  await app.button("Open the car example").click();
  const status = page.locator("#start").getByRole("status");
  await expect(status).toHaveText("Open the car example: waiting for Ontomill to load…");
  const early = await Promise.all(site.sent.map(({ body }) => brotli(body)));
  expect(totalLength(early)).toBeLessThan(600_000);
  await expectAccessible(page, "the start page before the modules");

  site.releasePage();
  await expect(drawnByModule(page)).toBeVisible();
  await expect(status).toContainText("waiting");
  await expect(app.button("Open the car example")).toBeFocused();
  site.releaseWorker();
  await app.expectBackAxleWarning();

  await page.getByRole("button", { name: "Switch to the dark theme" }).click();
  await page.addInitScript(() => {
    const look = () => (window.sawStart ||= !!document.querySelector("#start:not([hidden])"));
    new MutationObserver(look).observe(document, { subtree: true, attributes: true });
  });
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/frontend.*wasm$/, (route) => held.then(() => route.continue()));
  await expect(app.storage).toHaveText("Saved");
  await page.reload({ waitUntil: "commit" });
  await expect(page.getByText("Loading Ontomill")).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  release();
  await app.expectBackAxleWarning();
  expect(await page.evaluate(() => window.sawStart)).toBe(false);
});

test("files that are picked or dropped before the worker has arrived are opened", async ({
  page,
  guard,
}) => {
  const site = await visitSlowly(page, guard);
  const app = new App(page);
  await app.pickFiles([turtle("mistaken.ttl", "")]);
  await expect(page.getByText("mistaken.ttl: waiting")).toBeVisible();
  site.releasePage();
  await expect(drawnByModule(page)).toBeVisible();
  await app.dropFiles([BOLT]);
  await expect(page.getByText("bolt.ttl: waiting")).toBeVisible();
  site.releaseWorker();
  await expect(app.individual("bolt1")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a link shows no start page, and a module that does not arrive is reported", async ({
  page,
  guard,
}) => {
  const site = await visitSlowly(page, guard, "#share=token");
  await page.waitForFunction(() => window.startPage && indexedDB.databases());
  await expect(page.getByText("Loading Ontomill")).toBeVisible();
  await expect(page.locator("#start")).toBeHidden();
  guard.allowError(/ERR_|Failed to fetch/);
  site.close();
  await expect(page.getByRole("alert")).toContainText("Ontomill could not be loaded");
});
