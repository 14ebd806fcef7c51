// Follows docs/tutorial.md step by step.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";

import { expect, test } from "../support/fixtures.js";
import { picture } from "../support/pictures.js";
import { choose, downloaded, mendCar } from "../support/workspaces.js";

const WINDOW = { width: 1200, height: 760 };
const REQUEST = "Please mount the left wheel.";

test.use({ viewport: WINDOW });

test("the tutorial does what it says", async ({ app, visit }) => {
  await test.step("Review a delivery", () => review(app));
  await test.step("Extend the library", () => extendLibrary(app));
  await test.step("Accept what can stay", () => accept(app));
  const link = await test.step("Share the result", () => share(app));
  await test.step("Open it as the recipient", async () => receive(await visit(link)));
  await test.step("Keep it", () => keep(app));
});

async function review(app) {
  await app.openCarExample();
  await expect(app.individuals.getByRole("option")).toHaveCount(9);
  await expect(app.individual("BackAxle")).toContainText(/Part\s*~Axle/);
  await expect(app.individual("FordFocus")).toContainText("1 below");
  const wheels = app.property("hasWheels");
  await expect(wheels.getByRole("note")).toContainText("hasWheels needs exactly 2, has 1");
  await expect(app.storage).toHaveText("Saved");
  await picture(app, "review");

  await app.button("Why?", wheels).click();
  const explanation = wheels.getByRole("list", { name: "Explanation" });
  await expect(explanation).toContainText("The wheels in an axle's assembly are its wheels");
  await expect(explanation).toContainText(/stated in car\.stp:\d+/);
  await wheels.evaluate((group) => group.scrollIntoView());
  await picture(app, "why", app.details);

  await mendCar(app);
  await app.page.keyboard.press("Control+z");
  await app.expectBackAxleWarning();

  await app.button("Comment…", wheels).click();
  await app.dialog.getByLabel("Comment", { exact: true }).fill(REQUEST);
  await app.dialog.getByLabel("Your name").fill("Ada");
  await app.submit("Add comment");
  await expect(wheels.getByRole("note")).toContainText(REQUEST);
}

async function extendLibrary(app) {
  const select = (name, label) =>
    app.dialog.getByRole("combobox", { name, exact: true }).selectOption({ label });
  const open = async (label) => {
    await app.class(label).click();
    await expect(app.title).toHaveText(label);
  };

  await app.tab("Library");
  await open("Axle");
  await expect(app.class("Part").getByRole("img", { name: "locked" })).toBeVisible();
  const checks = app.section("Rules and constraints");
  await expect(checks).toContainText("The wheels in an axle's assembly are its wheels");
  await expect(checks).toContainText(/exactly 2 hasWheels.*Violated/);
  await checks.scrollIntoViewIfNeeded();
  await picture(app, "library");

  await open("Wheel");
  await app.button("Build a rule").click();
  await select("Kind of rule", "Range of values");
  await select("Check", "QuantityOfCO2");
  await app.dialog.getByLabel("Upper limit").fill("9.5");
  const preview = app.dialog.getByRole("region", { name: "Preview" });
  await expect(preview.getByRole("listitem")).toHaveText(Array(4).fill(/found 9\.81 kg/));
  await picture(app, "builder", app.dialog);
  await app.submit("Save");
  await expect(app.verdict).toContainText("1 error, 4 warnings");

  await app.button("Add subclass").click();
  await app.dialog.getByLabel("Label").fill("LeftWheel");
  await app.submit("Add class");
  await expect(app.title).toHaveText("LeftWheel");
  await app.button("Classify by name").click();
  await select("The name", "contains");
  await expect(app.dialog.getByRole("status")).toContainText("Matches 2");
  await app.submit("Add rule");
}

async function accept(app) {
  await app.tab("Review");
  await expect(app.individuals.getByRole("option", { name: /~LeftWheel/ })).toHaveText([
    /^BackLeftWheel/,
    /^FrontLeftWheel/,
  ]);
  await app.button("Accept all…").click();
  await app.dialog.getByLabel("Comment", { exact: true }).fill("Agreed for this batch.");
  await app.submit("Accept");
  await expect(app.verdict).toContainText(/1 error\s*4 accepted/);
}

async function share(app) {
  await expect(app.title).toHaveText("BackAxle");
  await app.button("Share").click();
  await expect(app.dialog.getByRole("radio", { name: /^Whole workspace/ })).toBeChecked();
  await expect(app.dialog).toContainText("Holds: car-library.ttl, car.stp, review.ttl");
  await expect(app.button("Copy link")).toBeVisible();
  await expect(app.dialog).toContainText("only on this computer");
  await expect(app.dialog.getByRole("radiogroup")).toContainText(/Review file.*\d+ kB/);
  await picture(app, "share", app.dialog);
  return app.takeLink();
}

async function receive(guest) {
  await guest.page.setViewportSize(WINDOW);
  await guest.expectBackAxleWarning();
  await expect(guest.page.getByText("Read-only")).toBeVisible();
  await expect(guest.about).toContainText("recomputed here");
  await expect(guest.property("hasWheels").getByRole("note")).toContainText(REQUEST);
  await expect(guest.verdict).toContainText("4 accepted");
  await picture(guest, "recipient");

  await guest.button("Make my own copy").click();
  await expect(guest.storage).toHaveText("Saved");
  await guest.addValue("hasAssembly", "BackLeftWheel");
  await expect(guest.verdict).toContainText("No open problems");
}

async function keep(app) {
  const file = await downloaded(app, () => choose(app, "Download workspace file"));
  expect(file.name).toBe("car.ontomill.zip");

  test.skip(!process.env.ONTOMILL_CLI, "its last step needs ONTOMILL_CLI");
  const path = test.info().outputPath(file.name);
  writeFileSync(path, file.buffer);
  const { status, stdout } = spawnSync(process.env.ONTOMILL_CLI, ["check", path]);
  expect(String(stdout)).toContain("car.stp:25: error: BackAxle");
  expect(String(stdout)).toContain("1 error; 4 findings accepted");
  expect(status).toBe(1);
}
