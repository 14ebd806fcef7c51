// Times a spreadsheet of parts in the page, through the template `representing_part` on AP239.

import { expect as impatient } from "@playwright/test";

import { Designer } from "../support/templates.js";
import {
  FINAL_VERDICT,
  closePage,
  corpus,
  headings,
  median,
  openApp,
  row,
  shown,
  timed,
} from "./timing.js";

const expect = impatient.configure({ timeout: 150_000 });

function parts(count) {
  const part = (_, at) => `P-${at},Bracket ${at},${"ABC"[at % 3]},Supplier ${at % 50}`;
  const lines = ["id,name,version,owner", ...Array.from({ length: count }, part)];
  return { name: "parts.csv", mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) };
}

async function run(count) {
  const app = await openApp();
  const { page } = app;
  const designer = new Designer(app);
  await app.pickFiles([corpus("express/ap239e1_arm_lf.exp")]);
  await app.tab("Templates");
  await designer.choose("Templates: Add", "Templates for AP239");
  await designer.open("representing_part");
  await app.view("Use");
  await app.settled();

  const objects = `${count.toLocaleString("en")} objects`;
  const choose = () => app.pickFiles([parts(count)], app.button("Choose a spreadsheet"));
  const isRead = "[aria-label=Spreadsheet][aria-busy=false] tbody tr";
  const preview = await timed(page, "change", choose, isRead);
  const create = () => app.button(`Create ${objects}`).click();
  const seconds = await timed(page, "click", create, "[aria-label='Last run'] p", FINAL_VERDICT);
  const verdict = await app.verdict.locator(".outcome").textContent();
  const show = () => page.getByRole("link", { name: "Show the objects" }).click();
  const recognition = await timed(page, "click", show, "[aria-label=Objects] tbody tr");
  await expect(page.getByRole("status", { name: "Rows" })).toContainText(`of ${objects}`);
  await page.close();
  return { seconds, preview, recognition, verdict };
}

try {
  headings("Rows", "Preview", "Creating, until the verdict is final", "Recognition", "Verdict");
  for (const count of [1_000, 10_000]) {
    const { preview, seconds, recognition, verdict } = await median(() => run(count));
    const times = [preview, seconds, recognition].map((seconds) => shown({ seconds }));
    row(count.toLocaleString("en"), ...times, verdict.trim());
  }
} finally {
  await closePage();
}
