// Fails if a relative link in the README or the manual leads to no file or heading, or if no link
// leads to one of the manual's pages or pictures.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const manual = readdirSync("docs", { recursive: true })
  .filter(extname)
  .map((name) => join("docs", name));
const unlinked = new Set(manual);
const faults = [];

for (const page of ["README.md", ...manual.filter((file) => file.endsWith(".md"))]) {
  const prose = withoutBlocks(page).replace(/`[^`\n]*`/g, "");
  for (const [, link] of prose.matchAll(/\]\((?!https?:)([^)\s]+)\)/g)) {
    const [path, anchor] = link.split("#");
    const file = path ? join(dirname(page), path) : page;
    if (path) unlinked.delete(file);
    if (!existsSync(file)) faults.push(`${page}: ${link} leads to no file`);
    else if (anchor && !anchors(file).includes(anchor)) {
      faults.push(`${page}: ${link} leads to no heading`);
    }
  }
}
for (const file of unlinked) faults.push(`${file}: no link leads here`);

for (const fault of faults) console.error(fault);
process.exitCode = faults.length ? 1 : 0;

function withoutBlocks(page) {
  return readFileSync(page, "utf8").replace(/^ *```.*?^ *```/gms, "");
}

/** The anchors that GitHub gives to a page's headings. */
function anchors(page) {
  return [...withoutBlocks(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
