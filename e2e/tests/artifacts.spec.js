import path from "node:path";

import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";

const questions = (app) => app.page.getByRole("region", { name: "Questions" });
const answers = (scope, name) => scope.getByRole("table", { name }).locator("tbody tr");
const aspect = (app, name) => app.property(name, "Description").getByRole("listitem");

async function select(app, label) {
  await app.part(label).first().click();
  await expect(app.title).toContainText(label);
}

async function add(app, name, value) {
  await app.button(`Add a ${name.toLowerCase()}`).click();
  await app.page.keyboard.type(value);
  await app.page.keyboard.press("Enter");
  await expect(aspect(app, name)).toHaveText([value]);
}

test("the clock's gear is one with its product, and is fixed to its shaft", async ({
  app,
  page,
  visit,
}) => {
  await page.getByRole("button", { name: /^Clock/ }).click();
  await expect(app.title).toHaveText("16-teeth gear");
  await app.settled();
  await expect(app.assembly.getByRole("treeitem", { level: 2 })).toHaveCount(6);
  await expect(app.assembly.getByRole("treeitem", { selected: true })).toContainText("16-teeth");
  await expect(aspect(app, "Function")).toHaveText(["Change angular speed", "Transmit motion"]);
  await expect(app.section("Product")).toContainText(/Joined by name.*CL-410/);
  await expect(answers(app.details, "fixed connection")).toHaveText(["Gear shaft"]);
  await app.pick("Which function", "Oscillate");
  await expect(answers(questions(app))).toHaveText(["Bob", "Pendulum"]);
  await expectAccessible(page, "the clock");

  await app.button("Rename the artifact").click();
  await app.dialog.getByLabel("Name").fill("Pinion");
  await app.submit("Rename");
  await expect(app.details.getByRole("note")).toContainText("No product");
  await expect(app.part("Pinion")).toContainText("No product");
  await page.getByRole("button", { name: /^Undo/ }).click();
  await expect(app.section("Product")).toContainText("Joined by name");

  const guest = await visit(await app.shareLink());
  await expect(guest.title).toHaveText("16-teeth gear");
  await expect(answers(questions(guest))).toHaveText(["Bob", "Pendulum"]);
  await expect(guest.page.getByRole("main").getByRole("button")).toHaveCount(0);

  await app.section("Product").getByRole("link").click();
  await expect(app.property("function")).toContainText("Transmit motion");
  await expect(app.section("Source")).toContainText("PRODUCT('CL-410'");
  await page.goBack();
  await page.setViewportSize({ width: 420, height: 800 });
  await expect(questions(app)).toBeVisible();
  expect(await page.getByRole("main").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
  await questions(app).getByRole("link", { name: "Open as a query" }).click();
  await expect(answers(page, "Results")).toHaveText([/Bob|Pendulum/, /Bob|Pendulum/]);
});

test("the parts of a real assembly are described by forms", async ({ app, page }) => {
  test.skip(!process.env.ONTOMILL_CORPUS, "needs ONTOMILL_CORPUS");
  await app.pickFiles(
    path.join(process.env.ONTOMILL_CORPUS, "step/solidworks_trailer_car_ebom.step"),
  );
  await app.settled();
  await app.tab("Models");
  await page.getByRole("link", { name: "Functions" }).click();
  await expect(app.title).toHaveText("What geometry leaves out");

  await select(app, "Cooling fan LN");
  await add(app, "Function", "Move air");
  await add(app, "Behaviour", "Runs on demand");
  await add(app, "Material", "Aluminium");
  await add(app, "Geometry", "Axial rotor");
  await add(app, "Feature", "Flange");
  await app.button("Connect").click();
  await app.pick("Other part", "Evaporating fan ZF");
  await app.details.getByLabel("Kind").selectOption("moveable");
  await app.pick("Feature of this part", "Flange");
  await expectAccessible(page, "the connection form");
  await app.button("Add connection").click();
  await app.section("Connections").getByRole("link", { name: "Evaporating fan ZF" }).click();
  await expect(answers(app.details, "moveable connection")).toHaveText(["Cooling fan LN"]);
  await app.button("Add a function").click();
  await app.pick("Function", "Move air");
  await app.button("Add").click();
  await expect(answers(questions(app))).toHaveText([/Cooling fan/, /Evaporating fan/]);
  await app.button("Remove the moveable connection to Cooling fan LN").click();
  await expect(app.section("Connections")).toContainText("None given");

  await select(app, "Air conditioning unit");
  await expect(app.section("Product")).toContainText("shares its name with 1 other product");
  await app.button("New artifact").click();
  await app.dialog.getByLabel("Name").fill("Air conditioning unit KT-190143518");
  await app.submit("Create");
  await expect(app.details.getByRole("note")).toContainText("Several products are called");
  await add(app, "Function", "Cool the cabin");
  await app.button("Join this one").first().click();
  await expect(app.section("Product")).toContainText("Joined by choice");

  await app.reload();
  await expect(app.part("Air conditioning unit").filter({ hasText: "Cool the cabin" })).toHaveCount(
    1,
  );
  await app.button("Remove Cool the cabin").click();
  await expect(aspect(app, "Function")).toHaveCount(0);
});
