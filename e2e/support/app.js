import { expect } from "@playwright/test";

/** Matches a name that starts with these whole words. */
function startingWith(words) {
  return new RegExp(`^${words.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}(\\s|$)`);
}

/** The page as a user knows it: by roles and labels. */
export class App {
  constructor(page) {
    this.page = page;
    this.dialog = page.getByRole("dialog");
    this.details = page.getByRole("region", { name: "Details" });
    this.title = this.details.getByRole("heading", { level: 2 });
    this.about = page.getByRole("region", { name: "About this link" });
    this.verdict = page.getByRole("status", { name: "Verdict" });
    this.storage = page.getByRole("status", { name: "Storage" });
    this.individuals = page.getByRole("listbox", { name: "Individuals" });
    this.assembly = page.getByRole("tree", { name: "Assembly" });
    this.classes = page.getByRole("tree", { name: "Classes", exact: true });
    this.problems = page.getByRole("tree", { name: "Problems" });
  }

  button(name, scope = this.page) {
    return scope.getByRole("button", { name, exact: true });
  }

  individual(label) {
    return this.individuals.getByRole("option", { name: startingWith(label) });
  }

  /** A part's rows in the assembly tree. */
  part(label) {
    return this.assembly.getByRole("treeitem", { name: startingWith(label) });
  }

  class(label) {
    return this.classes.getByRole("treeitem", { name: startingWith(label) });
  }

  section(name) {
    return this.details.getByRole("region", { name, exact: true });
  }

  property(name, section = "Properties") {
    return this.section(section).getByRole("group", { name, exact: true });
  }

  row(table, text) {
    return this.page.getByRole("table", { name: table }).getByRole("row").filter({ hasText: text });
  }

  async tab(name) {
    const link = this.page.getByRole("navigation").getByRole("link", { name });
    await link.click();
    await expect(link).toHaveAttribute("aria-current", "page");
  }

  /** The start page shows before the modules have arrived; this waits for them. */
  async loaded(options) {
    await expect(this.page.locator("#start[data-ready]")).toBeVisible(options);
  }

  async settled() {
    await expect(this.verdict).toHaveAttribute("aria-busy", "false", { timeout: 150_000 });
  }

  async reload() {
    await expect(this.storage).toHaveText("Saved");
    await this.page.reload();
  }

  async openCarExample() {
    await this.page.getByRole("button", { name: "Open the car example" }).click();
    await expect(this.title).toHaveText("BackAxle");
    await this.settled();
  }

  async pickFiles(files, button = this.button("Open files")) {
    const chooser = this.page.waitForEvent("filechooser");
    await button.click();
    await (await chooser).setFiles(files);
  }

  async dropFiles(files) {
    const contents = files.map(({ name, buffer }) => [name, buffer.toString()]);
    const dataTransfer = await this.page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      contents.forEach(([name, text]) => transfer.items.add(new File([text], name)));
      return transfer;
    }, contents);
    await this.page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  }

  async selectIndividual(label) {
    await this.individual(label).click();
    await expect(this.title).toHaveText(label);
  }

  async selectClass(label) {
    await this.page.getByRole("searchbox", { name: "Filter classes" }).fill(label);
    // The filtered rows may arrive just as one of the old ones is clicked.
    await expect(async () => {
      await this.classes.getByText(label, { exact: true }).first().click();
      await expect(this.title).toHaveText(label, { timeout: 3000 });
    }).toPass();
  }

  /** Types into a picker and takes the first match with exactly this label. */
  async pick(field, label, scope = this.page) {
    await scope.getByRole("combobox", { name: field, exact: true }).fill(label);
    const matches = scope.getByRole("listbox", { name: "Matches" });
    await matches.getByText(label, { exact: true }).first().click();
  }

  async submit(name) {
    await this.button(name, this.dialog).click();
    await expect(this.dialog).toBeHidden();
  }

  async addValue(property, value) {
    await this.button(`Add a value to ${property}`).click();
    await this.pick("Value", value);
    await this.button("Add").click();
    await expect(this.property(property).getByRole("link", { name: value })).toBeVisible();
  }

  async classify(label) {
    await this.button("Classify").click();
    await this.pick("Class", label);
    await this.button("Add class").click();
    await expect(this.section("Classes").getByRole("link", { name: label })).toBeVisible();
  }

  async newLibrary(name, basis) {
    await this.tab("Library");
    await this.button("New library").click();
    await this.dialog.getByLabel("Name").fill(name);
    const bases = this.dialog.getByLabel("Start from");
    await bases.selectOption(await bases.getByText(basis).getAttribute("value"));
    await this.submit("Create library");
  }

  async addClass(parent, label, definition = "") {
    await this.selectClass(parent);
    await this.button("Add subclass").click();
    await this.dialog.getByLabel("Label").fill(label);
    await this.dialog.getByLabel("Definition").fill(definition);
    await this.submit("Add class");
    await expect(this.title).toHaveText(label);
  }

  async addConstraint({ property, min = "", max = "", type }) {
    await this.button("Add constraint").click();
    await this.dialog.getByRole("combobox", { name: "Property" }).fill(property);
    await this.dialog.getByLabel("At least").fill(min);
    await this.dialog.getByLabel("At most").fill(max);
    if (type) await this.pick("Type of the values", type);
    await this.submit("Save");
  }

  async view(name) {
    const link = this.page.getByRole("group", { name: "View" }).getByRole("link", { name });
    await link.click();
    await expect(link).toHaveAttribute("aria-current", "true");
  }

  async chooseForm(form) {
    await this.dialog.getByRole("radio", { name: startingWith(form) }).check();
  }

  /** The link in the Share dialog, which it closes. */
  async takeLink() {
    const field = this.dialog.getByLabel("Link", { exact: true });
    await expect(field).toHaveValue(/share=/);
    const link = await field.inputValue();
    await this.submit("Close");
    return link;
  }

  async shareLink(form = "Whole workspace") {
    await this.button("Share").click();
    await this.chooseForm(form);
    return this.takeLink();
  }

  /** Visits every screen, and allows only controls that are known to change nothing. */
  async expectReadOnly() {
    const reading =
      /^(Switch to the|All individuals|IRI$|Why\?|Why not…$|Show \d|Show the (diagram|axioms)|Another explanation$|Search longer$|(Cancel|Resume) reasoning$|Problems$|Run$|Download|Export|Print$|Make my own copy$|\d+ inputs?,)/;
    const check = async () => {
      const names = await this.page
        .getByRole("button")
        .evaluateAll((buttons) => buttons.map((it) => it.ariaLabel ?? it.textContent.trim()));
      expect(names.filter((name) => !reading.test(name))).toEqual([]);
      await expect(this.page.getByLabel(/^(Role of|Additions go to)/)).toHaveCount(0);
    };
    await expect(this.page.getByText("Read-only")).toBeVisible();
    await check();
    await this.tab("Library");
    await this.selectClass("Axle");
    await check();
    for (const [tab, text] of [
      ["Rules", "Violated"],
      ["Query", "Prefixes"],
      ["Files", "car.stp"],
    ]) {
      await this.tab(tab);
      await expect(this.page.getByRole("main")).toContainText(text);
      await check();
    }
  }

  /** The car case's one problem, on the row and beside the property. */
  async expectBackAxleWarning() {
    await expect(this.title).toHaveText("BackAxle");
    await expect(this.property("hasWheels").getByRole("note")).toContainText(/2.*1|1.*2/);
    await expect(this.individuals.getByRole("img")).toHaveCount(1);
    await expect(this.individual("BackAxle").getByRole("img")).toHaveText("1");
    await expect(this.verdict.getByRole("link", { name: /^1 (error|warning)$/ })).toBeVisible();
  }
}
