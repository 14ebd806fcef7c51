import path from "node:path";

import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";
import { picture } from "../support/pictures.js";

const corpus = (name) => path.join(process.env.ONTOMILL_CORPUS, name);

const tree = (page, side) => page.getByRole("tree", { name: `${side} BOM` });
const item = (page, side, name) => tree(page, side).getByRole("treeitem", { name });
const entries = (page, list) => page.getByRole("list", { name: list }).getByRole("listitem");

async function choose(app, button, file) {
  await app.pickFiles([file], app.button(button));
  await expect(app.dialog.getByRole("list", { name: "Resulting tree" })).toBeVisible();
  await app.submit("Import");
  await app.settled();
}

async function start(app, file) {
  await app.page.getByRole("button", { name: "Compare your own two BOMs" }).click();
  await choose(app, "Choose a file", file);
}

test("the car's three isolated items are linked, by mouse and keyboard", async ({ app, page }) => {
  const problems = entries(page, "Problems");
  const pair = page.getByRole("status", { name: "Selected pair" });
  await page.getByRole("button", { name: "Car: two bills of materials" }).click();
  await expect(problems).toHaveText([/Emetalsheet/, /Msheet1/, /Msheet2/]);
  await expect(item(page, "Engineering", /same$/)).toHaveCount(4);
  await expect(item(page, "Engineering", /^Edoor/)).toContainText("no interface");
  await expect(page.locator(".bom-ties .same").first()).toHaveAttribute("d", /^(M[^M]+){4}$/);
  await picture(app, "bom");

  await problems.getByRole("link", { name: "Emetalsheet" }).click();
  await item(page, "Manufacturing", /^Msheet1/).click();
  await expect(pair).toHaveText("Emetalsheet and Msheet1");
  await expectAccessible(page, "BOM trees");
  await app.button("Link").click();
  await expect(pair).toHaveText("Emetalsheet is linked to Msheet1");
  await tree(page, "Manufacturing").press("ArrowDown");
  await expect(pair).toHaveText("Emetalsheet and Msheet2");
  await app.button("Link").press("Enter");
  await expect(app.verdict).toContainText("No problems found");
  await expect(item(page, "Engineering", /^Emetalsheet/)).toContainText(/Msheet1 \+1.*linked/);

  await app.button("Unlink").click();
  await expect(problems).toHaveText([/Msheet2/]);
  await page.getByLabel("State of manufacturing items").selectOption("isolated (1)");
  await expect(item(page, "Manufacturing")).toHaveText([/Mcar/, /Msheet2/]);
  await app.reload();
  await expect(app.title).toHaveText("Msheet2");
  await app.view("Cones");
  await expect(page.getByRole("region", { name: "Cones" })).toBeVisible();
  await app.view("Trees");
  await page.setViewportSize({ width: 420, height: 800 });
  expect(await page.getByRole("main").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);

  await page.goto(await app.shareLink());
  await expect(page.getByText("Read-only")).toBeVisible();
  await app.tab("Models");
  await item(page, "Engineering", /^Eglass/).click();
  await expect(app.details).toContainText("Same as Mglass");
  const buttons = page.getByRole("main").getByRole("button");
  await expect(buttons).toHaveText([/Suggestions/, /Problems/, /Changes/]);
});

test.describe("real files", () => {
  test.skip(!process.env.ONTOMILL_CORPUS, "needs ONTOMILL_CORPUS");

  test("the railway carriage is reconciled", async ({ app, page }) => {
    const file = (side) => corpus(`step/solidworks_trailer_car_${side}bom.step`);
    await start(app, file("e"));
    await expect(item(page, "Engineering", /^Rebite MD/)).toContainText(/×8.*no interface/);
    await choose(app, "Choose the manufacturing BOM", file("m"));
    const suggestions = entries(page, "Suggestions");
    await expect(suggestions).toHaveCount(16);
    await app.button("Accept 10 exact").click();
    await expect(suggestions).toHaveCount(6);
    await page.getByRole("button", { name: "Accept Trailer car TC (EBOM) as" }).click();
    await expect(suggestions).toHaveCount(5);
    await app.button("Accept all").click();
    const problems = entries(page, "Problems");
    await expect(problems).toHaveText([/trailer body CT/, /Rebite MD/, /Relay JD/]);

    for (const [part, assembly, side] of [
      ["Drawing of trailer body CT", /^Trailer car/, "Manufacturing"],
      ["Rebite MD", /^Bogie composition ZZ-31586/, "Manufacturing"],
      ["Relay JD", /^Trailer car/, "Engineering"],
    ]) {
      await problems.getByRole("link", { name: part }).click();
      await expect(app.title).toHaveText(part);
      await tree(page, side).press("Home");
      await item(page, side, assembly).click();
      await expect(app.title).toHaveText(assembly);
      await app.button("Link").click();
      await expect(problems.getByRole("link", { name: part })).toBeHidden();
    }
    await expect(app.verdict).toContainText("No problems found");
  });

  test("a CAD list is compared with the ERP's tree, and then revised", async ({ app, page }) => {
    await start(app, corpus("bom/solidworks_JZ099238.xlsx"));
    await choose(app, "Choose the manufacturing BOM", corpus("bom/syteline_JZ099238_levels.xlsx"));
    await app.button("Accept all").click();
    await app.button("Link the 150 items under them").click();
    await expect(entries(page, "Problems")).toHaveText([/NIPPLE 2\.0.*isolated/]);
    await item(page, "Engineering", /^SWITCH LEVEL/).click();
    await expect(item(page, "Manufacturing", /^SWITCH LEVEL 1" MNPT N7/)).toBeInViewport();
    await expect(app.details).toContainText("The product takes 2 pieces");

    const text =
      "Level,Part number,Description,Qty\n0,,JZ99238,1\n1,6910-0100-003,Float switch,3\n";
    await choose(app, "New EBOM revision", {
      name: "b.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(text),
    });
    const change = entries(page, "Changes").filter({ hasText: "Float switch" });
    await expect(change).toContainText(/Renamed from.*went from 2 to 3.*Touches SWITCH LEVEL/);
    await change.getByRole("link", { name: /^SWITCH LEVEL/ }).click();
    await expect(app.details).toContainText(
      "engineering takes 3 pieces, and manufacturing takes 2",
    );
    await expect(item(page, "Manufacturing", /^SWITCH LEVEL 1" MNPT N7/)).toContainText("touched");
    await expectAccessible(page, "BOM changes");
    await page.getByRole("button", { name: /^Undo/ }).click();
    await expect(item(page, "Engineering", /^SWITCH LEVEL/)).toContainText("same");
    await expect(entries(page, "Changes")).toHaveCount(0);
  });
});
