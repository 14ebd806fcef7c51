import { expectAccessible } from "../support/accessibility.js";
import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { picture } from "../support/pictures.js";
import { Designer } from "../support/templates.js";
import { downloaded, startNewWorkspace } from "../support/workspaces.js";

const shipped = (name) =>
  new URL(`../../reference-data/templates/${name}`, import.meta.url).pathname;

const SHIPMENT = [
  "Organization",
  "Organization.name = @expediter",
  "Person",
  "Person.name = @recipient",
  "Address",
  "%^Shipment = Address%",
  "Address.location = @shipping_address",
  "Address.addressee -> Person",
  "Address.sender -> Organization",
];

test("a user draws Shipment, edits its text, and fills in its form", async ({ app, page }) => {
  const designer = new Designer(app);
  await app.pickFiles(shipped("shipping.exp"));
  await app.tab("Templates");
  await expectAccessible(page, "No templates");
  await designer.create("Shipment", "shipping");

  for (const entity of ["Organization", "Person", "Address"]) await designer.addEntity(entity);
  await expect(designer.state).toHaveText(/^Unfinished: \d things to do$/);
  await expect(designer.selection.getByLabel("Name of the reference")).toHaveValue("Shipment");
  await app.button("Add reference").click();
  await expect(designer.part("Reference Shipment")).toBeVisible();
  await designer.addInput("Organization.name", "expediter");
  await designer.addInput("Person.name", "recipient");
  await designer.faults.getByRole("button", { name: /location/ }).click();
  await expect(designer.part("Pin Address.location")).toHaveAttribute("aria-pressed", "true");
  await expectAccessible(page, "A pin that lacks a value");
  await designer.addInput("Address.location", "shipping_address");

  await designer.part("Output Person").dragTo(designer.part("Pin Address.addressee"));
  await expect(designer.part("Flow Person to Address.addressee")).toBeAttached();
  await designer.part("Output Organization").click();
  await expect(designer.part("Pin Address.sender")).toHaveClass(/fitting/);
  await expect(designer.part("Pin Address.location")).not.toHaveClass(/fitting/);
  await designer.part("Pin Address.sender").click();
  await designer.expectLines(SHIPMENT);
  await expect(designer.state).toHaveText("Ready to use");

  // Each edit is one step for undo, and the keyboard can make it too.
  await page.keyboard.press("Control+z");
  await designer.expectLines(SHIPMENT.slice(0, -1));
  await designer.part("Pin Address.addressee").focus();
  await page.keyboard.press("ArrowDown");
  await expect(designer.part("Pin Address.sender")).toBeFocused();
  await page.keyboard.press("Enter");
  await app.button("Organization", designer.selection).press("Enter");
  await designer.expectLines(SHIPMENT);
  await expect(designer.part("Pin Address.sender")).toBeFocused();

  await designer.typeAtEnd("Person\nPerson.name = @exp");
  await page.getByRole("option", { name: "expediter" }).click();
  await expect(designer.part("Flow @expediter to Person (2).name")).toBeAttached();
  await designer.typeAtEnd("\nPerson.age = '40'");
  await expect(designer.state).toHaveText("1 error");
  await expect(designer.faults.getByRole("button")).toContainText(/age.*line 12/);
  await expect(designer.path.locator(".cm-lintRange-error").first()).toContainText("Person.age");
  await expectAccessible(page, "A fault in the path");

  // What is typed survives leaving at once, and undo takes it back.
  await designer.typeAtEnd(" -- unsure");
  await page.goBack();
  await expect(designer.path).toBeHidden();
  await page.goForward();
  await expect(designer.path).toContainText("-- unsure");
  await designer.path.fill(SHIPMENT.join("\n"));
  await expect(designer.state).toHaveText("Ready to use");
  await app.button(/^Undo/).click();
  await expect(designer.path).toContainText("-- unsure");
  await app.button(/^Redo/).click();
  await designer.expectLines(SHIPMENT);

  await app.button("Add a uniqueness constraint").click();
  await app.dialog.getByLabel("Entity").selectOption({ label: "organization" });
  await app.dialog.getByRole("checkbox").first().check();
  await app.submit("Add constraint");
  await expect(designer.selection).toContainText(/One organization for each name/i);
  await app.section("It yields").getByRole("link").last().click();
  await expect(app.section("Code")).toBeVisible();
  await page.goBack();

  const made = await designer.fill({
    Expediter: "Acme",
    Recipient: "Ada",
    "Shipping address": "1 Quay Road",
  });
  const instances = made.getByRole("table", { name: "Instances" });
  for (const record of ["ORGANIZATION('Acme')", "PERSON('Ada')", "ADDRESS('1 Quay Road',#"]) {
    await expect(instances).toContainText(record);
  }
});

const CARS = turtle(
  "cars.ttl",
  `<http://example.org/test> a owl:Ontology ; owl:imports <http://www.nist.gov/OntoSTEP/manufacturedpart/proxy> .
  :HorsePower a owl:Class ; rdfs:subClassOf <http://www.nist.gov/OntoSTEP/embryo#dynamic_property> .`,
);

test("a user makes the car family, and an underpowered SportCar is flagged", async ({
  app,
  page,
}) => {
  const designer = new Designer(app);
  const addVariant = async (name) => {
    await app.button("Add variant").click();
    await app.dialog.getByLabel("Name").fill(name);
    await app.submit("Add variant");
    await expect(app.title).toHaveText(name);
  };
  await app.pickFiles(shipped("embryo-templates.ttl"));
  await app.tab("Files");
  await app.pickFiles(CARS);
  await expect(page.getByRole("main")).toContainText("cars.ttl");
  await app.tab("Templates");
  await designer.create("Car", "manufacturedpart");
  await designer.addEntity("Part");
  await app.button("Add reference").click();
  await designer.addInput("Part.name");
  await page.getByLabel("Add a call").selectOption("assigning_number");
  await designer.part("Pin assigning_number.item").click();
  await app.button("Part", designer.selection).click();
  await designer.setConstant("assigning_number.class_name", "Car");
  await designer.setConstant("assigning_number.property", "HorsePower");
  await designer.setConstant("assigning_number.library", "http://example.org/test");
  await designer.addInput("assigning_number.value", "HorsePower");
  await expect(designer.state).toHaveText("Ready to use");

  await designer.part("Input HorsePower").click();
  await app.button("Change the input").click();
  await expect(app.dialog.getByLabel("Type")).toHaveValue("Real number");
  await app.dialog.getByLabel("Specialization entry").check();
  await app.submit("Save");
  await app.view("Family");
  await app.button("Mark as a family member").click();
  await addVariant("LuxuryCar");
  await app.view("Design");
  await designer.addEntity("String_value");
  await designer.addInput("String_value.content", "upholstery");
  await designer.open("Car");
  await app.view("Family");
  await addVariant("SportCar");
  await expect(app.button("Specialize name")).toHaveCount(0);
  await app.button("Specialize HorsePower").click();
  await app.dialog.getByLabel("Narrow it to").selectOption("A minimum or maximum");
  await app.dialog.getByLabel("Minimum", { exact: true }).fill("300");
  await app.submit("Save");

  await expect(app.section("Family tree").getByRole("link")).toHaveText(["Car", "LuxuryCar"]);
  await expect(app.row("Variants", "at least 300")).toContainText("HorsePower");
  await expect(app.row("Variants", "upholstery").first()).toContainText("added");
  await expectAccessible(page, "Family");

  const made = await designer.fill({ Name: "Moped", "Horse power": "90" });
  await expect(made.getByRole("note")).toContainText("300");
  await app.tab("Review");
  await expect(app.problems).toContainText(/300/);
});

test("exports download, our XMI opens again, and a link is read-only", async ({
  app,
  page,
  visit,
}) => {
  const designer = new Designer(app);
  const exported = (item) => downloaded(app, () => designer.choose("Template: Export", item));
  await page.getByRole("button", { name: "Shipment example" }).click();
  await expect(designer.state).toHaveText("Ready to use");
  await expect(designer.path).toContainText("Address");
  await picture(app, "templates");
  const lines = (await designer.path.locator(".cm-line").allTextContents()).filter(Boolean);
  expect(String((await exported("Diagram as SVG")).buffer)).toMatch(/<svg[^]*shipping_address/);
  expect(String((await exported("Schema as XMI")).buffer)).toContain("uml:Class");
  const activity = await exported("Activity as XMI");

  const guest = await visit(await app.shareLink());
  const shown = new Designer(guest);
  await shown.part("Pin Address.sender").click();
  await expect(shown.selection).toContainText("Organization");
  await expect(shown.selection.getByRole("button")).toHaveAccessibleName("Back to the template");
  await shown.part("Action Person").press("Delete");
  await shown.path.press("x");
  await shown.expectLines(lines);
  await expect(guest.details.getByRole("combobox")).toHaveCount(0);
  await expect(
    guest.page
      .getByRole("button", { name: /Add|New|Remove|Rename/ })
      .and(guest.page.locator("button")),
  ).toHaveCount(0);

  await startNewWorkspace(app);
  await app.pickFiles(activity);
  await app.tab("Templates");
  await designer.open("Shipment");
  await designer.expectLines(lines);
  await expect(designer.state).toHaveText("Ready to use");
});
