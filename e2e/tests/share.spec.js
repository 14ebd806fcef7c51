import { execFileSync } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { hostFile, storedIn } from "../support/links.js";
import { downloaded } from "../support/workspaces.js";

const example = (name) =>
  fileURLToPath(new URL(`../../reference-data/examples/${name}`, import.meta.url));
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Each individual with its classes, and each finding, as the Review screen lists them. */
async function results(app) {
  await app.settled();
  await app.view("List");
  await expect(app.individual("BackAxle")).toContainText("~Axle");
  await expect(app.problems).toContainText("BackAxle");
  const findings = await app.problems.getByRole("treeitem").allTextContents();
  return {
    individuals: await app.individuals.getByRole("option").allTextContents(),
    findings: findings.map((row) => row.replace(/Accept( all)?…$/, "")),
  };
}

const listed = (app, name) =>
  app.page.getByRole("list", { name, exact: true }).getByRole("listitem");
const sideways = (app) =>
  app.page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);

test("the dialog warns of loopback and of length, and remembers the public address", async ({
  app,
}) => {
  const link = app.dialog.getByLabel("Link", { exact: true });
  const address = app.dialog.getByLabel("Public address of this site");
  const notes = app.dialog.getByRole("note");
  await app.pickFiles([turtle("small.ttl", ":a a :B .")]);
  await app.button("Share").click();
  await expect(notes).toHaveText([/only on this computer.*scripts\/package.*static host/]);
  await address.fill("example.org");
  await expect(notes).toHaveText([/Enter a full address/]);
  await address.fill("https://example.org/tools/ontomill/");
  await expect(link).toHaveValue(/^https:\/\/example\.org\/tools\/ontomill\/#share=[\w-]+$/);
  await expect(app.dialog).toContainText(`${(await link.inputValue()).length} characters`);
  await expect(notes).toHaveCount(0);
  await app.submit("Close");

  await app.dropFiles([
    turtle("noise.ttl", `:noisy :note "${randomBytes(2000).toString("hex")}" ; a :B .`),
  ]);
  await expect(app.individual("noisy")).toBeVisible();
  await app.reload();
  await app.button("Share").click();
  await expect(address).toHaveValue("https://example.org/tools/ontomill/");
  await expect(notes).toHaveText([/more than 2,000 characters/]);
});

test("a link neither shows nor changes the recipient's own workspace", async ({
  app,
  site,
  visit,
}) => {
  await app.openCarExample();
  const link = await app.shareLink();
  const guest = await visit(site.address);
  await guest.pickFiles([turtle("mine.ttl", ":Mine a :Thing .")]);
  await expect(guest.individual("Mine")).toBeVisible();
  await expect(guest.storage).toHaveText("Saved");

  await guest.page.goto(link);
  await guest.expectBackAxleWarning();
  await expect(guest.individual("Mine")).toBeHidden();
  await guest.dropFiles([turtle("other.ttl", ":Other a :Thing .")]);
  await expect(guest.page.getByRole("alert")).toContainText("cannot be added");
  await guest.selectIndividual("FrontAxle");
  await guest.page.reload();
  await expect(guest.title).toHaveText("FrontAxle");

  await guest.page.getByRole("link", { name: "Go to my workspace" }).click();
  await expect(guest.individuals.getByRole("option")).toHaveText([/^Mine/]);
});

test("the whole workspace opens as the sender saw it, and is stored only as an own copy", async ({
  app,
  visit,
}) => {
  await app.openCarExample();
  const sent = await results(app);
  await app.page.getByRole("searchbox", { name: "Filter individuals" }).fill("axle");
  await app.button("Share").click();
  await expect(app.dialog.getByRole("radiogroup").locator("label")).toHaveText([
    /^Whole workspace A link with 2 documents [\d,]+ characters$/,
    /^Current view A link with 2 individuals and 1 finding [\d,]+ characters$/,
    /^Library alone A link with 1 document [\d,]+ characters$/,
    /^Hosted file A short link to 2 documents \d+ kB$/,
    /^Review file One HTML file with 2 individuals and 1 finding \d+ kB$/,
  ]);
  await expect(app.dialog).toContainText("Holds: car-library.ttl, car.stp");

  const guest = await visit(await app.takeLink());
  await guest.expectBackAxleWarning();
  await expect(guest.individuals.getByRole("option")).toHaveText([/^BackAxle/, /^FrontAxle/]);
  await expect(guest.about).toContainText(/of \d{4}-\d\d-\d\d .*were recomputed here/);
  await guest.button("2 inputs, nothing skipped").click();
  await expect(listed(guest, "Inputs")).toContainText(
    ["car-library.ttl", "car.stp"].map(
      (name) => `${name} SHA-256 ${sha256(readFileSync(example(name)))}`,
    ),
  );
  await guest.page.getByRole("searchbox", { name: "Filter individuals" }).fill("");
  await expect(guest.individuals.getByRole("option")).toHaveCount(sent.individuals.length);
  expect(await results(guest)).toEqual(sent);

  await guest.page.getByRole("button", { name: /^Switch to the/ }).click();
  await guest.page.getByRole("separator").first().press("ArrowRight");
  expect(await storedIn(guest.page)).toEqual([]);

  await guest.button("Make my own copy").click();
  await expect(guest.storage).toHaveText("Saved");
  await guest.reload();
  await guest.view("List");
  await guest.selectIndividual("BackAxle");
  await guest.addValue("hasAssembly", "BackLeftWheel");
  await expect(guest.verdict).toContainText("No problems found");
});

test("a view holds the sender's results, and the car's one warning fits in a mail", async ({
  app,
  visit,
}) => {
  await app.openCarExample();
  const sent = await results(app);
  const message = await app
    .property("hasWheels")
    .getByRole("note")
    .locator("div")
    .first()
    .innerText();
  const all = await visit(await app.shareLink("Current view"));
  // The page also spells out the signs for screen readers.
  const words = (rows) =>
    rows.map((row) => row.replace(/\s|\d+\s*(error|warning)?$|\(1 error\)/g, ""));
  await expect(listed(all, "Individuals")).toHaveCount(sent.individuals.length);
  expect(words(await listed(all, "Individuals").allTextContents())).toEqual(
    words(sent.individuals),
  );

  await app.page.getByLabel("Severity").selectOption("With problems");
  const link = await app.shareLink("Current view");
  expect(link.length).toBeLessThanOrEqual(2000);
  const guest = await visit(link);
  await guest.page.setViewportSize({ width: 390, height: 800 });
  await expect(guest.title).toHaveText("BackAxle");
  await expect(listed(guest, "Individuals")).toHaveText([/^BackAxle.*~Axle/]);
  await expect(listed(guest, "Findings")).toContainText([message.split("\n")[0]]);
  await expect(guest.details.getByRole("list", { name: "Explanation" }).first()).toBeVisible();
  await expect(guest.about).toContainText("the sender's results; they were not recomputed");
  await guest.button("2 inputs, nothing skipped").click();
  await expect(listed(guest, "Inputs").last()).toContainText(
    sha256(readFileSync(example("car.stp"))),
  );
  expect(await sideways(guest)).toBe(0);
  expect(await storedIn(guest.page)).toEqual([]);
});

test("a hosted file is fetched after consent, and opens only if it is the one shared", async ({
  app,
  guard,
  visit,
}) => {
  await app.openCarExample();
  const sent = await results(app);
  await app.button("Share").click();
  await app.chooseForm("Hosted file");
  const file = await downloaded(app, () => app.button("Download the file").click());
  const host = await hostFile(guard, file.buffer);
  await app.dialog.getByLabel("Address of the hosted file").fill(host.address);
  const link = await app.takeLink();
  expect(link.endsWith(`sha256=${sha256(file.buffer)}`)).toBe(true);

  await app.reload();
  await app.button("Share").click();
  await app.chooseForm("Hosted file");
  await app.pickFiles([file], app.button("Use an earlier download"));
  await app.dialog.getByLabel("Address of the hosted file").fill(host.address);
  expect(await app.takeLink()).toBe(link);

  const guest = await visit(link);
  await guest.page.context().addCookies([{ name: "who", value: "me", url: host.origin }]);
  await expect(guest.page.getByRole("heading")).toContainText(new URL(host.origin).host);
  expect(host.requests).toEqual([]);
  await guest.button("Fetch and open").click();
  await guest.expectBackAxleWarning();
  expect(await results(guest)).toEqual(sent);
  expect(host.requests.map(({ cookie, referer }) => [cookie, referer])).toEqual([
    [undefined, undefined],
  ]);
  expect(await storedIn(guest.page)).toEqual([]);

  host.bytes = Buffer.concat([host.bytes, Buffer.from(" ")]);
  await guest.page.reload();
  await guest.button("Fetch and open").click();
  await expect(guest.page.getByRole("alert")).toContainText("not the one that was shared");
  host.close();
});

test("a supplier checks a file against a library that was shared alone", async ({ app, visit }) => {
  await app.openCarExample();
  const sent = await results(app);
  const guest = await visit(await app.shareLink("Library alone"));
  await expect(guest.about).toContainText("Drop your delivery");
  await expect(guest.about).toContainText("1 input,");
  await guest.dropFiles([{ name: "car.stp", buffer: readFileSync(example("car.stp")) }]);
  await expect(guest.about).toContainText("2 inputs,");
  expect(await results(guest)).toEqual(sent);
  expect(await storedIn(guest.page)).toEqual([]);
  await guest.button("Start again").click();
  await expect(guest.about).toContainText("1 input,");
});

test("a shared workspace fits a phone, and prints every row and what was not checked", async ({
  app,
  visit,
}) => {
  const parts = Array.from({ length: 400 }, (_, n) => `:part${1000 + n} a :Bolt .`);
  const header = "<urn:mine> a owl:Ontology ; owl:imports <urn:absent> .";
  await app.pickFiles([turtle("bolts.ttl", [header, ...parts].join("\n"))]);
  await app.selectIndividual("part1000");
  const guest = await visit(await app.shareLink());
  await guest.page.setViewportSize({ width: 390, height: 800 });
  await expect(guest.title).toHaveText("part1000");
  await guest.button("1 input, 1 not checked").click();
  await expect(listed(guest, "Not checked")).toContainText(["urn:absent"]);
  expect(await sideways(guest)).toBe(0);
  await guest.button("1 input, 1 not checked").click();

  // A headless browser has no print dialog to hold the sheet open.
  await guest.page.evaluate(() => (window.print = () => dispatchEvent(new Event("beforeprint"))));
  await guest.button("Print").click();
  await guest.page.emulateMedia({ media: "print" });
  await expect(listed(guest, "Individuals")).toHaveCount(400);
  await expect(listed(guest, "Not checked")).toBeVisible();
  await expect(guest.individuals).toBeHidden();
  const pages = (await guest.page.pdf()).toString("latin1").match(/\/Type \/Page\b/g);
  expect(pages.length).toBeGreaterThan(5);
});

test("a link made by the command line opens read-only", async ({ site, visit }) => {
  test.skip(!process.env.ONTOMILL_CLI, "needs ONTOMILL_CLI");
  const files = ["car-library.ttl", "car.stp"].map(example);
  const link = execFileSync(process.env.ONTOMILL_CLI, ["share", ...files, "--base", site.address], {
    stdio: "pipe",
  });
  const guest = await visit(link.toString().trim());
  await guest.selectIndividual("BackAxle");
  await guest.expectBackAxleWarning();
  await guest.expectReadOnly();
});
