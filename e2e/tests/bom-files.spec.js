import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";

const csv = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

test("a dropped list is corrected and imported, and an open delivery is the other side", async ({
  app,
  page,
}) => {
  const outcome = app.dialog.getByRole("status", { name: "Outcome" });
  const remarks = app.dialog.getByRole("list", { name: "Faults and notes" });
  const tree = app.dialog.getByRole("list", { name: "Resulting tree" }).getByRole("listitem");
  const text = "Cart,Frame,1\nCart,<b>Wheel</b>,four\nFrame,Tube,2.5 m\n";
  await app.openCarExample();
  await app.tab("Models");

  await app.dropFiles([csv("cart.csv", text)]);
  await expect(remarks).toContainText("The table has no headings");
  await app.dialog.getByLabel("Column B holds").selectOption("Name");
  await expect(outcome).toHaveText("4 items, 1 assembly, 3 lines");
  const first = app.dialog.getByLabel("Column A holds");
  await first.focus();
  await first.selectOption("Parent");
  await expect(outcome).toHaveText("4 items, 2 assemblies, 3 lines");
  await expect(first).toBeFocused();
  await expect(app.dialog.getByLabel("Structure is given by")).toHaveValue("Parent and child");
  await app.dialog.getByLabel("Column C holds").selectOption("Quantity");
  await expect(remarks).toContainText('Cell C2 ("four") is not a quantity.');
  await expectAccessible(page, "BOM file with a fault");

  const mended = csv("cart.csv", text.replace("four", "4"));
  await app.pickFiles([mended], app.button("Another file", app.dialog));
  await expect(tree).toHaveText(["Cart", "Frame × 1", "Tube × 2.5 m", "<b>Wheel</b> × 4"]);
  await expectAccessible(page, "BOM file");
  await app.button("Import", app.dialog).click();
  await expect(app.dialog.getByRole("alert")).toContainText("No side is chosen.");
  await app.dialog.getByLabel("Import as").selectOption("The manufacturing BOM");
  await app.submit("Import");
  await expect(page.getByRole("main").getByText("Tube", { exact: true }).first()).toBeVisible();

  await page.getByRole("button", { name: /Choose.*engineering/i }).click();
  await app.dialog.getByRole("list", { name: "Open deliveries" }).getByRole("button").click();
  await expect(tree.filter({ hasText: "BackAxle" })).toHaveCount(1);
  await expect(app.dialog.getByLabel("Import as")).toHaveValue("The engineering BOM");
  await app.submit("Import");
  await expect(page.getByRole("main").getByText("BackAxle").first()).toBeVisible();
});
