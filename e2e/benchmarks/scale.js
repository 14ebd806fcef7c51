// Opens files in the page and works on them, for scripts/scale/page.py. The plan and the answers are JSON.

import { setTimeout as pause } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

import { expect as impatient } from "@playwright/test";

import { counts, longTasks, untilRepainted, workerBytes } from "./probes.js";
import { FINAL_VERDICT, closePage, openApp, timed } from "./timing.js";

const REFUSAL = "body:not(:has([aria-label=Verdict][aria-busy=true])) [role=alert]";
const CAPPED = { failure: "over the time cap" };
const KEY_MILLISECONDS = 80;

const plan = JSON.parse(process.argv[2]);
const timeout = plan.capSeconds * 1000;
const expect = impatient.configure({ timeout });
const app = await openApp();
const { page } = app;
page.setDefaultTimeout(timeout);
const filter = page.getByRole("searchbox", { name: "Filter individuals" });
const answers = {};

/** Waits without Playwright's queries by role, which would be long tasks themselves. */
const until = (predicate, argument) => page.waitForFunction(predicate, argument, { polling: 200 });

async function rest() {
  await pause(1000);
  await until((final) => document.querySelector(final), FINAL_VERDICT);
}

async function load() {
  let seconds;
  const open = async () => {
    const choose = () => app.pickFiles(plan.files);
    seconds = await timed(page, "change", choose, `${FINAL_VERDICT}, ${REFUSAL}`);
    // Drawing the first screen and storing the files belong to the loading.
    await until(() => !document.querySelector("[aria-label=Storage]")?.innerText.match(/^Saving/));
    await pause(500);
  };
  answers.loading = await longTasks(page, "change", open);
  const [alert] = await page.getByRole("alert").allInnerTexts();
  const found = (await app.verdict.count()) ? await counts(page) : null;
  if (!found?.stored) return { refusal: alert.replace(/\s+/g, " ") };
  return { seconds, bytes: await workerBytes(page), ...found };
}

async function scroll() {
  await app.individuals.hover();
  const height = await app.individuals.evaluate((list) => list.scrollHeight);
  const steps = [...Array(30).fill(300), ...Array(20).fill(height / 20), -height];
  return longTasks(page, "wheel", async () => {
    for (const step of steps) {
      await page.mouse.wheel(0, step);
      await pause(50);
    }
    await rest();
  });
}

async function type() {
  const tasks = [];
  for (const field of [filter, page.getByRole("combobox", { name: "Search", exact: true })]) {
    await field.focus();
    const typeAndErase = async () => {
      await page.keyboard.type(plan.typed, { delay: KEY_MILLISECONDS });
      await rest();
      for (let left = plan.typed.length; left; left--) {
        await page.keyboard.press("Backspace", { delay: KEY_MILLISECONDS });
      }
      await rest();
    };
    tasks.push(...(await longTasks(page, "keydown", typeAndErase)));
    await field.blur();
  }
  return tasks;
}

/** The filter is emptied again, so that an edit has the whole lists to repaint. */
async function select(label) {
  await filter.fill(label);
  const option = app.individuals.getByText(label, { exact: true }).first();
  await expect(async () => {
    await option.click();
    await expect(app.title).toHaveText(label, { timeout: 3000 });
  }).toPass();
  const rows = app.individuals.getByRole("option").first();
  const filtered = await rows.getAttribute("aria-setsize");
  await filter.fill("");
  await expect(rows).not.toHaveAttribute("aria-setsize", filtered);
  await pause(200);
}

async function edit() {
  const times = {};
  const { findings } = answers.load;
  const click = async (kind, button, isFaulty) => {
    (times[kind] ??= []).push(await untilRepainted(page, button));
    const now = (await counts(page)).findings;
    if (isFaulty ? now <= findings : now !== findings) {
      throw new Error(`“${kind}” leaves ${now} findings, where the files have ${findings}.`);
    }
  };
  for (const round of plan.edits) {
    await select(round.classified);
    await app.button("Classify").click();
    await app.pick("Class", round.class);
    await click("add a class", app.button("Add class"), true);
    await click("remove that class", app.button(`Remove class ${round.class}`), false);
    if (round.owner !== round.classified) await select(round.owner);
    await click("remove a value", app.button(`Remove ${round.value}`), true);
    await click("undo that", page.getByRole("button", { name: /^Undo/ }), false);
  }
  return times;
}

/** Submits the dialog, and requires that one of the counts rises by at least `reach`. */
async function submit(name, count, reach) {
  const before = (await counts(page))[count];
  const time = await untilRepainted(page, app.button(name, app.dialog));
  const rise = (await counts(page))[count] - before;
  if (rise < reach) throw new Error(`An addition for ${reach} individuals adds ${rise} ${count}.`);
  return time;
}

async function add() {
  await app.tab("Files");
  await app.pickFiles([plan.additions.file]);
  await expect(page.getByRole("button", { name: /^Undo.*batches/ })).toBeVisible();
  await rest();
  await app.tab("Library");
  const additions = [];
  for (const reach of plan.additions.reaches) {
    const times = { reach };
    await app.selectClass("Wheel");
    await app.button("Add subclass").click();
    await app.dialog.getByLabel("Label").fill(`Batch${reach}`);
    times.class = await submit("Add class", "inferred", reach);
    await expect(app.title).toHaveText(`Batch${reach}`);

    await app.button("Add SPARQL rule").click();
    await app.dialog.getByLabel("Description").fill("Its label in the batch is its name");
    await app.dialog.getByLabel("SPARQL").fill(`CONSTRUCT { ?this car:inBatch${reach} ?name }
      WHERE { ?this mp:part_has_name ?name }`);
    await rest();
    times.rule = await submit("Save", "inferred", reach);

    await app.button("Add constraint").click();
    await app.dialog.getByRole("combobox", { name: "Property" }).fill(`serial${reach}`);
    await app.dialog.getByLabel("At least").fill("1");
    await rest();
    times.constraint = await submit("Save", "findings", reach);
    additions.push(times);
  }
  return additions;
}

/** Keeps the answer or the failure, so that one part does not lose the others. */
async function attempt(name, work, caps = 1) {
  // A part that is over the cap goes on, and would disturb the next.
  if (Object.values(answers).includes(CAPPED)) {
    answers[name] = { failure: "skipped: an earlier part is over the time cap" };
    return;
  }
  const capped = pause(caps * timeout, CAPPED, { ref: false });
  const failed = ({ message }) => ({
    failure: stripVTControlCharacters(message).replace(/\s+/g, " ").slice(0, 300),
  });
  answers[name] = await Promise.race([work().catch(failed), capped]);
}

await attempt("load", load);
if (answers.load.seconds) {
  if (plan.typed) await attempt("scrolling", scroll, 0.5);
  if (plan.typed) await attempt("typing", type, 0.5);
  if (plan.edits) await attempt("edits", edit, 1.5);
  if (plan.additions) await attempt("additions", add);
}
console.log(JSON.stringify(answers));
await closePage();
