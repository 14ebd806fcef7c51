import { expect, test } from "../support/fixtures.js";

test.beforeEach(({ app }) => app.openCarExample());

test("Back and reload return to the same screen, selection and filter", async ({ app, page }) => {
  await app.class("Wheel").click();
  await app.selectIndividual("FrontLeftWheel");
  await app.section("Classes").getByRole("link", { name: "Wheel", exact: true }).click();
  await expect(app.section("Annotations")).toContainText("A rim with its tyre.");

  await page.goBack();
  await expect(app.title).toHaveText("FrontLeftWheel");
  await app.reload();
  await expect(app.title).toHaveText("FrontLeftWheel");
  await expect(app.individuals.getByRole("option")).toHaveCount(4);
  await page.goBack();
  await expect(app.title).toHaveText("BackAxle");
  await page.goBack();
  await expect(app.individuals.getByRole("option")).toHaveCount(9);
});

test("the trees, the list and the forms work by keyboard", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await app.classes.focus();
  await press("End");
  await expect(app.class("Wheel")).toHaveAttribute("aria-selected", "true");
  await expect(app.classes).toHaveAttribute(
    "aria-activedescendant",
    await app.class("Wheel").getAttribute("id"),
  );
  await press("ArrowLeft");
  await expect(app.class("Part")).toHaveAttribute("aria-selected", "true");
  await press("ArrowLeft");
  await expect(app.class("Wheel")).toBeHidden();
  await press("ArrowRight");
  await expect(app.class("Wheel")).toBeVisible();

  await app.individuals.focus();
  await press("End", "ArrowUp");
  await expect(app.title).toHaveText("FrontRightWheel");
  await press("Control+k");
  await page.keyboard.type("backaxle");
  await press("Enter");
  await expect(app.title).toHaveText("BackAxle");

  const add = app.button("Add a value to hasAssembly");
  await add.press("Enter");
  await expect(app.details.getByRole("combobox", { name: "Value" })).toBeFocused();
  await page.keyboard.type("BackLeftWheel");
  await press("Enter");
  await expect(app.verdict).toContainText("No problems found");
  await expect(add).toBeFocused();

  await app.button("New individual").press("Enter");
  await expect(app.dialog.getByLabel("Name")).toBeFocused();
  await press("Escape");
  await expect(app.button("New individual")).toBeFocused();
});

test("undo and redo work by button and by key, but not inside a text field", async ({
  app,
  page,
}) => {
  await app.addValue("hasAssembly", "BackLeftWheel");
  await page.getByRole("searchbox").press("Control+z");
  await app.settled();
  await expect(app.verdict).toContainText("No problems found");

  await app.individuals.press("Control+z");
  await app.expectBackAxleWarning();
  await app.individuals.press("Control+Shift+z");
  await expect(app.verdict).toContainText("No problems found");

  await page.getByRole("button", { name: /^Undo: ./ }).click();
  await app.expectBackAxleWarning();
  await app.reload();
  await page.getByRole("button", { name: /^Redo: ./ }).click();
  await expect(app.verdict).toContainText("No problems found");
});

test("the theme follows the system until it is chosen; it and the panes are remembered", async ({
  app,
  page,
}) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await app.button("Switch to the light theme").click();
  const edge = page.getByRole("separator", { name: "Width of the classes" });
  const { x, y } = await edge.boundingBox();
  await page.mouse.move(x, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 100);
  await page.mouse.up();

  await app.reload();
  await expect(app.button("Switch to the dark theme")).toBeVisible();
  await expect(page.getByRole("main")).toHaveCSS("color-scheme", "light");
  expect((await edge.boundingBox()).x).toBe(x + 60);
});

test("no screen is wider than a narrow window", async ({ app, page }) => {
  await page.setViewportSize({ width: 420, height: 800 });
  await app.selectIndividual("FrontAxle");
  for (const tab of ["Library", "Rules", "Templates", "Models", "Query", "Files", "Review"]) {
    await app.tab(tab);
    const overflow = (element) => element.scrollWidth - element.clientWidth;
    expect(await page.getByRole("main").evaluate(overflow)).toBe(0);
    expect(await page.getByRole("document").evaluate(overflow)).toBe(0);
  }
});
