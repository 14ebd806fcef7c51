import { pathToFileURL } from "node:url";

import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";

const SECTIONS = {
  Properties: { shows: "hasWheels", select: true, dialogs: ["New property"] },
  Datatypes: { shows: "New datatype" },
  Individuals: { shows: "BackAxle", select: true },
  "General axioms": { shows: "Class axioms" },
  Ontology: { shows: "Ontology IRI" },
  Grid: { shows: "NonSustainablePart" },
  Quality: { shows: "From the label", dialogs: ["Change policy"] },
  Spreadsheets: { shows: "Export XLSX" },
  Releases: { shows: "Compare versions", dialogs: ["New release", "Export as SHACL"] },
};

/** Checks the screen, and then the dialog that each button opens. */
async function checkWithDialogs(app, place, buttons = []) {
  await app.settled();
  await expectAccessible(app.page, place);
  for (const name of buttons) {
    await app.button(name).first().click();
    await expect(app.dialog).toBeVisible();
    await expectAccessible(app.page, `${place}: ${name}`);
    await expect(async () => {
      await app.page.keyboard.press("Escape");
      await expect(app.dialog).toBeHidden({ timeout: 1000 });
    }).toPass();
  }
}

test("axe-core finds nothing serious on the reviewer's screens", async ({ app, page }) => {
  await expectAccessible(page, "Start");
  await app.openCarExample();
  await app.button("Why?").first().click();
  await checkWithDialogs(app, "Review", ["Accept…", "Export findings", "Share"]);
  await app.view("Assembly");
  await expect(app.part("FordFocus")).toBeVisible();
  await page.getByRole("combobox", { name: "Search" }).fill("wheel");
  await expect(page.getByRole("listbox", { name: "Matches" })).toBeVisible();
  await checkWithDialogs(app, "Assembly and search");
  await app.tab("Rules");
  await expect(page.getByRole("main")).toContainText("Violated");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Rules");
  await expect(app.section("Schema checks")).toContainText("car.stp: 38 instances, checked");
  await checkWithDialogs(app, "Rules");
  await app.tab("Query");
  await app.button("Run").click();
  await expect(page.getByRole("table", { name: "Results" })).toBeVisible();
  await checkWithDialogs(app, "Query");
  await page.goto(`${page.url()}&turtle=1`);
  await expect(page.getByRole("main")).toContainText("@prefix");
  await checkWithDialogs(app, "Turtle");
  await app.tab("Files");
  await expect(app.row("Documents", "car.stp")).toBeVisible();
  await checkWithDialogs(app, "Files", ["Download"]);
});

test("axe-core finds nothing serious in the library", async ({ app, page }) => {
  await app.openCarExample();
  await app.tab("Library");
  await app.selectClass("Axle");
  await app.button("Show the diagram").click();
  await expect(app.section("Diagram").getByRole("link").first()).toBeVisible();
  await checkWithDialogs(app, "Classes", [
    "New library",
    "Paste a list",
    "Delete",
    "Add SPARQL rule",
  ]);
  const sections = page.getByRole("group", { name: "Section" }).getByRole("link");
  await expect(sections).toHaveText(["Classes", ...Object.keys(SECTIONS)]);
  for (const [name, { shows, select, dialogs }] of Object.entries(SECTIONS)) {
    await sections.getByText(name).click();
    const shown = page.getByRole("main").getByText(shows).first();
    await expect(shown).toBeVisible();
    if (select) {
      await shown.click();
      await expect(app.title).toHaveText(shows);
    }
    await checkWithDialogs(app, name, dialogs);
  }
});

test("axe-core finds nothing serious in what a recipient opens", async ({ app, page, visit }) => {
  await app.openCarExample();
  for (const form of ["Whole workspace", "Current view"]) {
    const guest = await visit(await app.shareLink(form));
    await expect(guest.title).toHaveText("BackAxle");
    await expectAccessible(guest.page, form);
  }
  await app.button("Share").click();
  await app.chooseForm("Review file");
  const started = page.waitForEvent("download");
  await app.button("Download the review file").click();
  const file = test.info().outputPath("review.html");
  await (await started).saveAs(file);
  const reader = await visit(pathToFileURL(file).href);
  await expect(reader.title).toHaveText("BackAxle");
  await expectAccessible(reader.page, "Review file");
});
