// Prints the figures of docs/performance.md. `scripts/benchmark` sets up what it needs.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

import { closePage, corpus, inPage, median, row, shown } from "./timing.js";

const folder = mkdtempSync(path.join(tmpdir(), "ontomill-"));

// Python's start and its imports are not timed.
const PEER = `
import sys, time, ifcopenshell, ifcopenshell.validate as validate
start = time.perf_counter()
validate.validate(ifcopenshell.open(sys.argv[1]), validate.json_logger())
print(time.perf_counter() - start)`;

/** A file that holds another's instances several times, with new #ids and IFC identifiers. */
function enlarged(name, copies) {
  const [, head, data, tail] = readFileSync(corpus(name), "latin1").match(
    /^(.*?\bDATA;)(.*)(ENDSEC;.*)$/s,
  );
  const step = [...data.matchAll(/#(\d+)/g)].reduce((most, [, id]) => Math.max(most, +id), 0);
  const copy = (_, index) =>
    data
      .replace(/#(\d+)/g, (_, id) => `#${+id + index * step}`)
      .replace(/(=\s*IFC\w+\('\d[\w$]{10})[\w$]{2}([\w$]{9}')/g, (_, start, end) => {
        return start + index.toString(36).padStart(2, "0") + end;
      });
  const file = path.join(folder, `${copies}-${path.basename(name)}`);
  writeFileSync(file, head + Array.from({ length: copies }, copy).join("") + tail, "latin1");
  return file;
}

function run(command, args, accepted) {
  const report = path.join(folder, "time");
  const start = performance.now();
  const done = spawnSync("/usr/bin/time", ["-qo", report, "-f", "%M", command, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (!accepted.includes(done.status)) throw new Error(`${command} failed: ${done.stderr}`);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, memory: Number(readFileSync(report, "utf8")) / 1024, output: done.stdout };
}

const check = (...args) => median(() => run(process.env.ONTOMILL_CLI, ["check", ...args], [0, 1]));

const peer = (file) =>
  median(() => {
    const { memory, output } = run(process.env.ONTOMILL_PYTHON, ["-c", PEER, file], [0]);
    return { memory, seconds: Number(output) };
  });

const size = (file) => `${(statSync(file).size / 1e6).toFixed(1)} MB`;

try {
  row("AP242 in the page", shown(await inPage(corpus("express/ap242_smrl11_mim_lf.exp"))));

  row("IFC file", "IfcOpenShell", "Ontomill", "Ratio");
  for (const copies of [1, 10, 40]) {
    const file = enlarged("step/ifc4_allplan.ifc", copies);
    const theirs = await peer(file);
    const ours = await check(file, corpus("express/IFC4.exp"));
    row(size(file), shown(theirs), shown(ours), (theirs.seconds / ours.seconds).toFixed(1));
  }

  row("STEP file", "Command line", "Page");
  for (const copies of [4, 10, 20, 40]) {
    const files = [
      enlarged("step/fusion_robot_arm.step", copies),
      corpus("express/ap214e3_automotive_design.exp"),
    ];
    row(size(files[0]), shown(await check(...files)), shown(await inPage(...files)));
  }
} finally {
  await closePage();
  rmSync(folder, { recursive: true });
}
