// What a first visit downloads, counted at the host. Usage: node e2e/benchmarks/download.js

import { gzipSync } from "node:zlib";

import { expect } from "@playwright/test";

import { App } from "../support/app.js";
import { brotli, serveSlowly, totalLength } from "../support/download.js";
import { browser, closePage, row } from "./timing.js";

/** As docs/hosting.md asks. Without it, the service worker fetches each file a second time. */
function asAGoodHost(body, name, response) {
  const isNamedByContent = !["index.html", "offline.js", "icon.svg"].includes(name);
  response.setHeader("Cache-Control", isNamedByContent ? "max-age=31536000" : "no-cache");
  // The browser's cache takes a file only up to a size, as it was sent.
  response.setHeader("Content-Encoding", "gzip");
  return gzipSync(body, { level: 1 });
}

const site = await serveSlowly(asAGoodHost);
const page = await browser.newPage();
await page.goto(site.address, { waitUntil: "commit" });
const app = new App(page);
await app.button("Open the car example").click();
await expect(page.getByRole("status")).toContainText("waiting");
const untilUsable = [...site.sent];

site.releasePage();
site.releaseWorker();
await expect(app.title).toHaveText("BackAxle", { timeout: 60_000 });
await page.waitForFunction(() => navigator.serviceWorker.controller);
await closePage();
site.close();

const forms = new Map();
for (const { name, body } of site.sent) {
  if (!forms.has(name)) forms.set(name, [await brotli(body), gzipSync(body, { level: 9 }), body]);
}

function report(subject, files, target = "") {
  const total = (form) => totalLength(files.map(({ name }) => forms.get(name)[form]));
  const sizes = [0, 1, 2].map((form) => `${Math.ceil(total(form) / 1000).toLocaleString("en")} kB`);
  row(subject, files.length, ...sizes, target);
}

const named = (pattern) => site.sent.filter(({ name }) => pattern.test(name));
row("Download", "Requests", "Brotli", "gzip", "Uncompressed", "Target");
row(...Array(6).fill("---"));
report("Until the start page takes a choice", untilUsable, "600 kB");
report("The page's module", named(/frontend.*wasm$/));
report("The worker's module", named(/worker.*wasm$/));
report("In all, with the copy for offline use", site.sent, "3,000 kB");
