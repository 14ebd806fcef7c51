import { existsSync } from "node:fs";
import path from "node:path";

const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];

/** Without a result, Playwright looks for a browser that it has installed itself. */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.ONTOMILL_CHROMIUM || candidates.find(existsSync);
}
