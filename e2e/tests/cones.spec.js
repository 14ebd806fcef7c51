import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";

/** A BOM whose assemblies have five components each. */
function sheet(count) {
  const line = (_, at) => `P-${Math.floor(at / 5)},P-${at + 1},1`;
  const lines = ["Parent,Child,Quantity", ...Array.from({ length: count - 1 }, line)];
  return { name: "large.csv", mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) };
}

test("cones are turned, zoomed, linked, and folded at 2,000 items", async ({ app, page }) => {
  const view = page.getByRole("region", { name: "Cones" });
  const [stage, tally] = [view.getByRole("img", { name: "Cones" }), view.getByLabel("Cones shown")];
  const cone = (name) => stage.locator("[data-cone]").filter({ hasText: name });
  const outline = (name) => cone(name).locator(".mantle").getAttribute("d");
  const choose = (label) => view.getByLabel("Cone", { exact: true }).selectOption({ label });
  await page.getByRole("button", { name: "Car: two bills of materials" }).click();
  await app.view("Cones");
  await expect(stage.locator("[data-cone].isolated")).toHaveCount(3);
  await expect(tally).toHaveText("13 cones");

  const [before, { width }] = [await outline("Edoor"), await cone("Edoor").boundingBox()];
  await stage.dragTo(stage, {
    sourcePosition: { x: 20, y: 20 },
    targetPosition: { x: 120, y: 50 },
  });
  expect(await outline("Edoor")).not.toBe(before);
  await app.button("Fit").click();
  await expect.poll(() => outline("Edoor")).toBe(before);
  await stage.press("+");
  await expect.poll(async () => (await cone("Edoor").boundingBox()).width).toBeGreaterThan(width);
  await stage.press("-");

  await cone("Emetalsheet").click();
  await expect(app.title).toHaveText("Emetalsheet");
  await app.button("Link to…").click();
  await cone("Msheet1").click();
  await expect(cone("Msheet1")).toContainText("linked");
  await app.button("Link to…").click();
  await choose("Msheet2 (manufacturing, isolated)");
  await expect(app.verdict).toContainText("No problems found");
  await expect(stage.locator(".isolated, .tie")).toHaveCount(0);
  await expectAccessible(page, "cones");

  await app.view("Trees");
  await app.pickFiles([sheet(2_000)], app.button("New EBOM revision"));
  await expect(app.dialog.getByRole("list", { name: "Resulting tree" })).toBeVisible();
  await app.submit("Import");
  await app.view("Cones");
  await expect(tally).toHaveText(/^1\d\d cones, 1,8\d\d items folded away$/);
  await choose("P-0 (engineering, no interface)");
  await app.button("Fold").click();
  await expect(tally).toHaveText("8 cones, 1,999 items folded away");
  await app.button("Unfold").click();
  await expect(cone("P-30 ")).toBeVisible();
});
