import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";
import { picture } from "../support/pictures.js";
import { downloaded } from "../support/workspaces.js";

const view = (page, name) =>
  page.getByRole("group", { name: "View of the designs" }).getByRole("link", { name }).click();

async function select(app, name) {
  await app.page.getByLabel("Filter things").fill(name);
  await app.page.getByRole("treeitem", { name, exact: true }).click();
  await expect(app.title).toHaveText(name);
}

/** Presses a button, fills in the form that it opens, and submits that. */
async function fillIn(app, button, fields, submit = "Add") {
  await app.button(button).click();
  for (const [label, value] of Object.entries(fields)) {
    const field = app.dialog.getByLabel(label, { exact: true });
    const isList = (await field.evaluate((it) => it.tagName)) === "SELECT";
    await (isList ? field.selectOption({ label: value }) : field.fill(value));
  }
  await app.submit(submit);
}

test("both fastenings meet the requirement, and real joints conform", async ({ app, page }) => {
  await page.getByRole("button", { name: "Plate fastening example" }).click();
  await select(app, "Fastening with rivet");
  const diagram = page.getByRole("img", { name: "Composite structure of Fastening with rivet" });
  await expect(diagram.locator(".connector.inherited text")).toHaveText("fixes: Fixes");
  await expect(diagram.locator(".wire")).toHaveCount(4);
  await picture(app, "designs");
  await expectAccessible(page);

  await view(page, "Requirements");
  for (const design of ["Fastening with rivet", "Fastening with bolt"]) {
    await expect(app.row("Designs against requirements", design)).toContainText("Meets");
  }
  await view(page, "Conformance");
  const rulings = app.row("Real systems against models", "Riveted joint").locator(".ruling");
  await expect(rulings.filter({ hasText: "Conforms" })).toHaveCount(2);
  await expectAccessible(page);

  await view(page, "Things");
  await select(app, "Fastening with rivet");
  await fillIn(app, "Add element", { Role: "washer", Type: "Plate" });
  await fillIn(app, "Add connector", {
    Name: "clamps",
    Relation: "Fixes",
    "held: Solid": "washer",
    "holder: Solid": "device",
  });
  await expect(diagram.locator(".wire")).toHaveCount(6);
  await fillIn(app, "New", { Name: "Washer 1", Kind: "Real thing", Type: "Plate" }, "Create");
  await select(app, "Riveted joint");
  await expect(app.details).toContainText("has 0 as washer, and needs 1");
  await fillIn(app, "Fill a role", { Role: "washer: Plate", "Played by": "Washer 1" });
  await fillIn(app, "Add link", {
    Connector: "clamps: Fixes",
    "held: Solid": "Washer 1",
    "holder: Solid": "Rivet 1",
  });
  await expect(app.section("Links")).toContainText("Washer 1 – Rivet 1");
  await expect(app.details.getByRole("note")).toHaveCount(0);

  await page.getByRole("button", { name: "Download as OWL" }).click();
  const item = page.getByRole("menuitem", { name: "Real things (M0)" });
  expect((await downloaded(app, () => item.click())).buffer.toString()).toContain("Washer 1");

  await page.goto(await app.shareLink());
  await expect(page.getByText("Read-only")).toBeVisible();
  await expect(app.title).toHaveText("Riveted joint");
  await expect(page.getByRole("main").getByRole("button")).toHaveText([/Download/, "IRI"]);
});

test("a user makes two limits by form, and Combine names the clash", async ({ app, page }) => {
  await app.openCarExample();
  await app.tab("Models");
  await page.getByRole("link", { name: "Designs", exact: true }).click();
  const light = { Name: "Light", Kind: "Design", "Name of the artifact": "Automobile" };
  await fillIn(app, "Start a model", light, "Create");
  await fillIn(app, "Add limit", { Quantity: "mass", Number: "2000", Unit: "kg" });
  await expect(app.section("Limits")).toContainText("the device's mass is under 2000 kg");

  const heavy = { Name: "Heavy", Kind: "Design", Specifies: "Automobile", File: "A new file" };
  await fillIn(app, "New", { ...heavy, "Name of the file": "supplier" }, "Create");
  await expect(app.title).toHaveText("Heavy");
  await fillIn(app, "Add limit", { Quantity: "mass", "Must be": "over", Number: "2", Unit: "t" });

  await view(page, "Combine");
  await page.getByLabel("Light", { exact: true }).check();
  await page.getByLabel("Heavy", { exact: true }).check();
  const outcome = page.getByRole("status", { name: "Combination" });
  await expect(outcome).toContainText("Clashes");
  await expect(outcome).toContainText("Light: the device's mass is under 2000 kg models.ttl");
  await expect(outcome).toContainText("Heavy: the device's mass is over 2000 kg supplier.ttl");
  await expectAccessible(page);

  await page.getByRole("button", { name: /^Undo/ }).click();
  await expect(outcome).toContainText("Consistent");
  await fillIn(app, "Keep as a new model", { Name: "Both" }, "Create");
  await app.reload();
  await expect(app.section("Limits")).toContainText("inherited from Light");
  await page.setViewportSize({ width: 420, height: 800 });
  const overflow = (element) => element.scrollWidth - element.clientWidth;
  expect(await page.getByRole("main").evaluate(overflow)).toBe(0);
});
