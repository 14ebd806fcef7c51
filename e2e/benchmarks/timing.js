// What the benchmarks that open files share.

import path from "node:path";

import { chromium } from "@playwright/test";

import { App } from "../support/app.js";
import { findChromium } from "../support/chromium.js";
import { serveSite } from "../support/server.js";

const RUNS = 3;

export const corpus = (name) => path.join(process.env.ONTOMILL_CORPUS, name);

export async function median(measure) {
  const runs = [];
  while (runs.length < RUNS) runs.push(await measure());
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
}

const site = await serveSite();
export const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ["--disable-background-networking", "--disable-gpu"],
});

/** The start page, in a browser that has stored nothing. */
export async function openApp() {
  const page = await browser.newPage();
  await page.goto(site.address);
  const app = new App(page);
  await app.loaded({ timeout: 60_000 });
  return app;
}

export const FINAL_VERDICT = "[aria-label=Verdict][aria-busy=false]";

/** The seconds from the last `event` that an action causes until the page has all of `selectors`. */
export async function timed(page, event, action, ...selectors) {
  await page.evaluate(
    ([event, selectors]) => {
      window.measured = new Promise((resolve) => {
        let start;
        document.addEventListener(event, () => (start = performance.now()), true);
        new MutationObserver((_, observer) => {
          if (start && selectors.every((it) => document.querySelector(it))) {
            observer.disconnect();
            resolve(performance.now() - start);
          }
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      });
    },
    [event, selectors],
  );
  await action();
  return (await page.evaluate(() => window.measured)) / 1000;
}

/** From the choice of the files until the verdict is final. */
export const inPage = (...files) =>
  median(async () => {
    const app = await openApp();
    const { page } = app;
    const seconds = await timed(page, "change", () => app.pickFiles(files), FINAL_VERDICT);
    const reasoning = await page.getByRole("group", { name: "OWL reasoning" }).textContent();
    await page.close();
    return { seconds, reasoning };
  });

export async function closePage() {
  await browser.close();
  site.close();
}

export const shown = ({ seconds }) => `${seconds.toFixed(2)} s`;
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function headings(...cells) {
  row(...cells);
  row(...cells.map(() => "---"));
}
