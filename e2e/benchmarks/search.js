// Times Ctrl-K among 50,000 classes, beside Fuse.js on the same names in the same browser.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

import { chromium, expect } from "@playwright/test";

import { App } from "../support/app.js";
import { findChromium } from "../support/chromium.js";
import { turtle } from "../support/files.js";
import { serveSite } from "../support/server.js";

const CLASSES = 50_000;

// Real words, so that letters are as common as they are in labels.
const source = readFileSync(
  path.join(process.env.ONTOMILL_CORPUS, "ontologies/pato/pato-base.owl"),
);
const words = [...new Set(source.toString().match(/(?<= )[a-z]{4,14}(?= )/g))];
let seed = 1;
const word = () => words[(seed = (seed * 48271) % 2147483647) % words.length];
const classes = Array.from({ length: CLASSES }, (_, at) => ({
  name: `C_${String(at).padStart(7, "0")}`,
  label: `${word()} ${word()} ${word()}`,
  synonym: `${word()} ${word()}`,
}));
const statements = classes.map(
  ({ name, label, synonym }, at) =>
    `:${name} a owl:Class ; rdfs:label "${label}" ; :synonym "${synonym}" ;
      rdfs:subClassOf ${at ? `:${classes[(at - 1) >> 4].name}` : "owl:Thing"} .`,
);

const swapped = (text) => text.slice(0, 2) + text[3] + text[2] + text.slice(4);
const sought = [
  classes[7].label,
  classes[4242].synonym,
  swapped(classes[31_000].label),
  "C:0049999",
];
const keys = sought.flatMap((text) => Array.from(text, (_, at) => text.slice(0, at + 1)));

/** In the page: from each key until its matches are in the document. */
async function typeAll(keys) {
  const field = document.querySelector(".top-bar [role=combobox]");
  const times = [];
  for (const text of keys) {
    const answered = new Promise((resolve) => (window.onAnswer = resolve));
    const start = performance.now();
    field.value = text;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await answered;
    times.push(performance.now() - start);
    await new Promise(requestAnimationFrame);
  }
  return times;
}

/** In the page: reports each of the worker's messages once the page has dealt with it. */
function listenToWorker() {
  window.Worker = class extends Worker {
    constructor(...parameters) {
      super(...parameters);
      this.addEventListener("message", () => setTimeout(() => window.onAnswer?.()));
    }
  };
}

function searchWithFuse([classes, keys]) {
  const fuse = new window.module.exports(classes, { keys: ["label", "synonym", "name"] });
  return keys.map((text) => {
    const start = performance.now();
    fuse.search(text, { limit: 20 });
    return performance.now() - start;
  });
}

function row(name, times) {
  times.sort((a, b) => a - b);
  const at = (share) => `${times[Math.floor(share * (times.length - 1))].toFixed(0)} ms`;
  console.log(`| ${name} | ${at(0.5)} | ${at(0.95)} | ${at(1)} |`);
}

const site = await serveSite();
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ["--disable-background-networking", "--disable-gpu"],
});
try {
  const page = await browser.newPage();
  await page.addInitScript(listenToWorker);
  await page.goto(site.address);
  const app = new App(page);
  await app.pickFiles([turtle("classes.ttl", statements.join("\n"))]);
  await app.settled();
  await expect(app.storage).toHaveText("Saved", { timeout: 60_000 });
  console.log(`| ${keys.length} keys | Median | 95th percentile | Slowest |\n|---|---|---|---|`);
  row("Indexing, before the first key", await page.evaluate(typeAll, ["a b"]));
  row("Ontomill", await page.evaluate(typeAll, keys));

  const fuse = readFileSync(createRequire(import.meta.url).resolve("fuse.js"), "utf8");
  await page.evaluate(`window.module = {}; ${fuse}; 0`);
  row("Fuse.js", await page.evaluate(searchWithFuse, [classes, keys]));
} finally {
  await browser.close();
  site.close();
}
