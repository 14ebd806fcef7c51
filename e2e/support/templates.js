import { expect } from "@playwright/test";

/** The editor of the Templates screen, as a user knows it. */
export class Designer {
  constructor(app) {
    const { page } = app;
    this.app = app;
    this.page = page;
    this.list = page.getByRole("tree", { name: "Templates by schema" });
    this.diagram = page.getByRole("group", { name: "Activity diagram" });
    this.selection = page.getByRole("region", { name: "Selection" });
    this.faults = page.getByRole("region", { name: "Faults" });
    this.state = this.faults.getByRole("status");
    this.path = page.getByRole("textbox", { name: "Instantiation path" });
  }

  /** A node, pin or flow, such as `Pin Address.sender`. */
  part(name) {
    return this.app.button(name, this.diagram);
  }

  async choose(menu, item) {
    await this.app.button(menu).click();
    await this.page.getByRole("menuitem", { name: item }).click();
  }

  async open(name) {
    await this.list.getByText(name, { exact: true }).click();
    await expect(this.app.title).toHaveText(name);
  }

  async create(name, schema) {
    await this.choose("Templates: Add", "New template…");
    await this.app.dialog.getByLabel("Name").fill(name);
    await this.app.dialog.getByLabel("Schema").selectOption(schema);
    await this.app.submit("Create template");
    await expect(this.app.title).toHaveText(name);
  }

  async addEntity(name) {
    await this.app.pick("Add an entity", name.toLowerCase());
    await expect(this.part(`Action ${name}`)).toHaveAttribute("aria-pressed", "true");
  }

  /** Gives a pin an input of its own, under the name that is offered if there is none. */
  async addInput(pin, name) {
    await this.part(`Pin ${pin}`).click();
    const field = this.selection.getByLabel("Name of the new input");
    if (name) await field.fill(name);
    const given = await field.inputValue();
    await this.app.button("Add input").click();
    await expect(this.part(`Flow @${given} to ${pin}`)).toBeAttached();
  }

  async setConstant(pin, text) {
    await this.part(`Pin ${pin}`).click();
    await this.selection.getByRole("textbox", { name: "Constant" }).fill(text);
    await this.page.keyboard.press("Enter");
    await expect(this.part(`Pin ${pin}`)).toContainText(`'${text.slice(0, 5)}`);
  }

  async expectLines(lines) {
    const written = async () =>
      (await this.path.locator(".cm-line").allTextContents()).filter(Boolean);
    await expect.poll(written).toEqual(lines);
  }

  async typeAtEnd(text) {
    await this.path.press("Control+End");
    await this.page.keyboard.type(text);
  }

  async fill(values) {
    await this.app.view("Use");
    const form = this.page.getByRole("form", { name: "New object" });
    for (const [label, value] of Object.entries(values)) {
      await form.getByLabel(label, { exact: true }).fill(value);
    }
    await this.app.button("Create", form).click();
    return this.page.getByRole("region", { name: "Created object" });
  }
}
