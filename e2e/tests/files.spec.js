import { readFile } from "node:fs/promises";

import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { listen } from "../support/server.js";

const ANIMALS = "http://example.org/animals/2";

const pets = (imported) =>
  turtle(
    "pets.ttl",
    `<http://example.org/pets> a owl:Ontology ; owl:imports <${imported}> . :Rex a :Pet ; :chases :Tom .`,
  );
const animals = (iri) =>
  turtle(
    "animals.ttl",
    `<${iri}> a owl:Ontology . :Animal a owl:Class . :chases rdfs:domain :Animal .`,
  );

test("a syntax error names file, line and column, changes nothing, and stays until dismissed", async ({
  app,
  page,
}) => {
  await app.openCarExample();
  const before = await app.verdict.textContent();
  await app.dropFiles([
    turtle("good.ttl", ":a a :B ."),
    turtle("bad.ttl", ":a a :B .\n:c :d ?? ."),
  ]);
  const alert = page.getByRole("alert");
  await expect(alert).toContainText(/bad\.ttl, line 6, column 7/);
  await app.tab("Files");
  await expect(app.row("Documents", "car-library.ttl")).toBeVisible();
  await expect(app.row("Documents", "good.ttl")).toHaveCount(0);
  await expect(app.verdict).toHaveText(before);
  await app.button("Dismiss", alert).click();
  await expect(alert).toBeHidden();

  await app.dropFiles([turtle("bad.ttl", ":c :d ?? .")]);
  await expect(alert).toBeVisible();
  await app.dropFiles([turtle("bad.ttl", ":c :d :e .")]);
  await expect(alert).toBeHidden();
});

test.describe("a missing import", () => {
  async function openWithMissing(app, files, iri) {
    await app.pickFiles(files);
    const banner = app.page.getByRole("status", { name: "Missing imports" });
    await expect(banner).toContainText("1 import is missing");
    await expect(app.verdict).toContainText("1 not checked");
    await banner.getByRole("link").click();
    const row = app.row("Imports", iri);
    await expect(row).toContainText("Missing");
    return row;
  }

  async function expectResolved(app, row, state) {
    await expect(row).toContainText(state);
    await app.reload();
    await expect(row).toContainText(state);
    await app.tab("Review");
    await expect(app.individual("Rex")).toBeVisible();
    await expect(app.page.getByRole("status", { name: "Missing imports" })).toBeHidden();
  }

  test("is resolved by dropping its file", async ({ app }) => {
    const row = await openWithMissing(app, [pets(ANIMALS)], ANIMALS);
    await app.dropFiles([animals(ANIMALS)]);
    await expectResolved(app, row, "Found in animals.ttl");
    await expect(app.individual("Rex")).toContainText("~Animal");
  });

  test("is resolved by picking a file, whatever that calls itself", async ({ app }) => {
    const row = await openWithMissing(app, [pets(ANIMALS)], ANIMALS);
    await app.pickFiles([animals("http://example.org/zoo")], app.button("Pick the file"));
    await expectResolved(app, row, "animals.ttl");
  });

  test("is fetched only on request, and a failure says why", async ({ app, page, guard }) => {
    let requests = 0;
    const mock = await listen((_, response) => {
      response.writeHead(++requests === 1 ? 503 : 200, { "Access-Control-Allow-Origin": "*" });
      response.end(animals(iri).buffer);
    });
    const iri = `${mock.origin}/animals`;
    guard.allowOrigin(mock.origin);
    guard.allowError(/status of 503/);
    try {
      const row = await openWithMissing(app, [pets(iri)], iri);
      expect(requests).toBe(0);
      await app.button("Fetch").click();
      await expect(page.getByRole("alert")).toContainText("the server answered with status 503");
      await app.button("Fetch").click();
      await expectResolved(app, row, "Found in animals");
      await expect(app.individual("Rex")).toContainText("~Animal");
      expect(requests).toBe(2);
    } finally {
      mock.close();
    }
  });

  test("is substituted by another version", async ({ app }) => {
    const row = await openWithMissing(
      app,
      [pets(ANIMALS), animals("http://example.org/animals/1")],
      ANIMALS,
    );
    await app.button("Substitute").click();
    await app.submit("Substitute");
    await expectResolved(app, row, "Substituted by animals.ttl");
  });

  test("is waived, and missing again after a reset", async ({ app }) => {
    const row = await openWithMissing(app, [pets(ANIMALS)], ANIMALS);
    await app.button("Waive").click();
    await expectResolved(app, row, "Waived");
    await app.tab("Files");
    await app.button("Reset").click();
    await expect(row).toContainText("Missing");
  });
});

test("a document downloads in the chosen syntax, with or without inferences", async ({
  app,
  page,
}) => {
  const download = async (withInferred) => {
    await app.button("Download", app.row("Documents", "car.stp")).click();
    await app.dialog.getByLabel("Format").selectOption("nt");
    await app.dialog.getByLabel("Include what is inferred").setChecked(withInferred);
    const started = page.waitForEvent("download");
    await app.submit("Download");
    const file = await started;
    expect(file.suggestedFilename()).toMatch(/^car.*\.nt$/);
    return readFile(await file.path(), "utf8");
  };
  await app.openCarExample();
  await app.tab("Files");
  const stated = await download(false);
  expect(stated).toContain("<file:///car.stp#i14>");
  expect(stated).not.toContain("#hasWheels>");
  expect(await download(true)).toContain("#hasWheels>");
});

test("a document changes its role and is removed", async ({ app, page }) => {
  await app.openCarExample();
  await app.tab("Files");
  const role = page.getByRole("combobox", { name: "Role of car-library.ttl" });
  await expect(role).toHaveValue("Library");
  await role.selectOption("Schema");
  await expect(page.getByRole("button", { name: /^Undo: .*car-library\.ttl/ })).toBeVisible();
  await app.reload();
  await expect(role).toHaveValue("Schema");
  await app.button("Remove", app.row("Documents", "car-library.ttl")).click();
  await expect(app.row("Documents", "car-library.ttl")).toHaveCount(0);
  await expect(app.verdict).toContainText("0 of 9 parts classified, 1 check run");
});

test("markup in labels, values and file names stays text", async ({ app, page }) => {
  const markup = "<img src=x onerror=console.error(1)><b>bold</b>";
  await app.pickFiles([
    turtle(
      "<i>name.ttl",
      `:C a owl:Class ; rdfs:label "${markup}" . :x a :C ; rdfs:label "${markup}" ; :note "${markup}" .`,
    ),
  ]);
  await app.selectIndividual(markup);
  await expect(app.class(markup)).toBeVisible();
  await expect(app.property("note")).toContainText(markup);
  await expect(page.getByRole("main").locator("img, b, i")).toHaveCount(0);
  await app.tab("Files");
  await expect(app.row("Documents", "<i>name.ttl")).toBeVisible();
});
