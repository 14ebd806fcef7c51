import { expectAccessible } from "../support/accessibility.js";
import { expect, test } from "../support/fixtures.js";
import { Designer } from "../support/templates.js";
import { downloaded } from "../support/workspaces.js";

const csv = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
const card = (app, name) => app.page.getByRole("button", { name: new RegExp(`^${name}`) });
const field = (app, label) => app.details.locator("form").getByLabel(label, { exact: true });
const bodyRows = (scope, name) => scope.getByRole("table", { name }).locator("tbody tr");

/** Downloads the file that the form writes to. */
async function written(app, format) {
  await app.button("Download", app.section("File")).click();
  await app.dialog.getByLabel("Format").selectOption(format);
  return (await downloaded(app, () => app.submit("Download"))).buffer.toString();
}

test("a form makes a wheel, and pickers offer only what an input admits", async ({ app, page }) => {
  const designer = new Designer(app);
  await card(app, "Shipment example").click();
  await designer.choose("Templates: Add", "Templates for the embryo");
  await designer.open("Wheel");
  await app.view("Use");
  const form = page.getByRole("form", { name: "New object" });
  const created = app.section("Created object");
  await field(app, "Id").fill("W-1");
  await expect(form.getByRole("note")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(field(app, "Name")).toBeFocused();
  await expect(field(app, "Name")).toHaveAttribute("aria-invalid", "true");
  await page.keyboard.type("Front <b>left</b>");
  await expect(form).toContainText(/Will make.*part.*ontology.*owl_class.*classification/i);
  await page.keyboard.press("Enter");
  await expect(bodyRows(created, "Instances")).toHaveCount(4);
  await expect(created).toContainText("=PART('W-1','Front <b>left</b>',");

  await expect(field(app, "Name")).toBeFocused();
  await page.keyboard.type("Spare");
  await expect(form).toContainText(/Will reuse.*ontology.*owl_class/i);
  await page.keyboard.press("Enter");
  await expect(bodyRows(created, "Instances").filter({ hasText: "shared" })).toHaveCount(2);
  expect((await written(app, "stp")).match(/=(PART|OWL_CLASS)\(/g)).toHaveLength(3);
  expect(await written(app, "ttl")).toContain('"Spare"');

  await designer.open("number_property");
  const matches = page.getByRole("listbox", { name: "Matches" }).getByRole("option");
  await field(app, "Property").fill("Wheel");
  await expect(field(app, "Property")).toHaveAccessibleDescription(/error.*Wheel/);
  await expect(matches).toHaveCount(0);

  await designer.open("classifying");
  await field(app, "Items").fill("r");
  await expect(matches).toContainText(["Front <b>left</b>", "Spare"]);
  await app.pick("Items", "Spare");
  await app.button("Add another value to Items").click();
  await expect(field(app, "Items").last()).toBeFocused();
  await page.keyboard.type("Front");
  await matches.filter({ hasText: "Front" }).click();
  await app.pick("Class name", "Wheel");
  await expectAccessible(page, "a form");
  await app.button("Create").click();
  await expect(app.property("Items", "Created object").getByRole("link")).toHaveCount(2);

  await created.getByRole("link", { name: "Spare" }).first().click();
  await expect(app.section("Classes")).toContainText("~Wheel");
  const holder = app.section("Business objects").getByRole("group", { name: "Wheel Spare" });
  await holder.getByRole("link", { name: "Change" }).click();
  await expect(field(app, "Name")).toHaveValue("Spare");
});

test("a sheet's bad row is named, and a shipment is changed and deleted whole", async ({
  app,
  page,
}) => {
  await card(app, "Shipment example").click();
  await app.view("Use");
  const blank = await downloaded(app, () => app.button("Download a blank sheet").click());
  expect(blank.name).toBe("shipment.xlsx");
  const rows = ["Acme,Ann,1 Quay St", "Acme,,2 Mill Rd", "Acme,Bob,3 High St", "Zed,Cy,4 Low St"];
  await app.dropFiles([csv("orders.csv", ["Expediter,Recipient,Where", ...rows].join("\n"))]);
  const faults = page.getByRole("list", { name: "Errors and warnings" });
  const outcome = page.getByRole("status", { name: "Outcome" });
  await expect(faults).toContainText("No column is headed shipping_address");
  await page.getByLabel("Column C fills").selectOption("Shipping address");
  await expect(faults.getByRole("listitem")).toHaveText([/B3 Recipient/]);
  await expect(bodyRows(page, "Preview").getByRole("img", { name: "error" })).toHaveCount(1);
  await expect(outcome).toHaveText("3 good rows, 1 bad row, 8 instances to make");
  await expectAccessible(page, "a spreadsheet");
  await app.button("Skip 1 row and create 3 objects").click();
  await page.getByRole("link", { name: "Show the objects" }).click();

  const objects = bodyRows(page, "Objects");
  const selected = app.section("Selected object");
  await expect(objects).toHaveText([/Acme.*Ann/, /Acme.*Bob/, /Zed.*Cy/]);
  await page.getByRole("searchbox", { name: "Search objects" }).fill("acme");
  await expect(objects).toHaveCount(2);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await expect(selected).toContainText("3 High St");
  await app.button("Change").click();
  await field(app, "Expediter").fill("Acme North");
  await app.button("Save").click();
  await expect(objects.getByRole("cell", { name: /^Acme/ })).toHaveText(["Acme", "Acme North"]);
  await app.button("Change").click();
  await field(app, "Expediter").fill("Acme");
  await app.button("Save").click();
  await expect(selected.getByRole("row", { name: /shared/ })).toHaveText([
    /ORGANIZATION\('Acme'\)/,
  ]);

  await expect(page).not.toHaveURL(/change=/);
  await app.reload();
  await app.button("Delete", selected).click();
  await expect(app.dialog).toContainText("This deletes 2 instances");
  await expect(app.dialog.getByRole("listitem")).toHaveText([/^Acme/]);
  await app.submit("Delete");
  await expect(objects).toHaveText([/Acme.*Ann/]);
  await app.view("Use");
  const file = await written(app, "stp");
  expect(file.match(/(?<=\(')[A-Z][a-z][^']*(?='\);)/g)).toEqual(["Acme", "Ann", "Zed", "Cy"]);
});

test("a delivery's bikes are recognized, and a DEX finds what is left over", async ({
  app,
  page,
  visit,
}) => {
  await card(app, "Bike example").click();
  await app.view("Objects");
  await app.settled();
  await expect(bodyRows(page, "Objects")).toHaveText([/Roadster/, /Scrambler/]);
  await expect(app.row("Objects", "Roadster").getByRole("img")).toHaveCount(0);
  await expect(app.row("Objects", "Scrambler").getByRole("img")).toHaveAccessibleName(/error/);
  await app.row("Objects", "Scrambler").click();
  await expect(app.section("Selected object").getByRole("note")).toContainText([/connection/i]);
  await expectAccessible(page, "objects");

  const designer = new Designer(app);
  await designer.choose("Templates: Add", "New DEX");
  await field(app, "Name").fill("Whole bikes");
  await field(app, "Bike").check();
  await field(app, "Enforce it").check();
  await app.button("Create DEX").click();
  await expect(app.title).toHaveText("Whole bikes");
  await expect(app.row("Templates of the DEX", "Bike").getByRole("cell")).toHaveText("1");
  await expect(page.getByRole("status", { name: "Conformance" })).toContainText("9 of 24");
  await expectAccessible(page, "a DEX");

  const guest = await visit(await app.shareLink());
  await expect(bodyRows(guest.page, "Strays")).toHaveCount(9);
  const buttons = guest.details.getByRole("button", { name: /^(?!Close the object|.*Export)/ });
  await expect(buttons).toHaveCount(0);
  await guest.row("Templates of the DEX", "Bike").getByRole("link").click();
  await guest.row("Objects", "Roadster").click();
  await expect(bodyRows(guest.page, "Instances")).toHaveCount(15);
  await expect(buttons).toHaveCount(0);
  await guest.view("Use");
  await expect(guest.section("Inputs")).toContainText("What the bike is called");
  await expect(buttons).toHaveCount(0);

  await app.row("Strays", "Scrambler").getByRole("link").click();
  await expect(app.details).toContainText("belongs to no object of the DEX Whole bikes");
  await page.goBack();
  await app.button("Remove").click();
  await app.submit("Remove");
  await expect(designer.list).not.toContainText("Whole bikes");
});
