// A template's instantiation path: its colours, its completions, and the marks on its lines.

import { autocompletion } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { lintGutter } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";

import { style } from "./language.js";

/** @import { CompletionContext } from "@codemirror/autocomplete" */
/** @import { Mark, PathHost, PathName } from "./host" */

const NAME = String.raw`[\p{L}\p{N}_]`;

/** @param {string} pattern In it, `~` stands for a character of a name. */
const named = (pattern) => new RegExp(pattern.replaceAll("~", NAME), "u");

/** @type {[RegExp, string | null][]} */
const TOKENS = [
  [/^--.*/, "comment"],
  [/^'(?:[^']|'')*'?/, "string"],
  [named("^@~*"), "variableName"],
  [named("^[\\^$]~*"), "namespace"],
  [named("^/~*"), "keyword"],
  [named("^~+"), null],
];

const language = StreamLanguage.define({
  token(stream) {
    for (const [pattern, name] of TOKENS) if (stream.match(pattern)) return name;
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "--" }, closeBrackets: { brackets: [] } },
});

/** What stands before a name tells its kind, and may name its owner. @type {[RegExp, PathName][]} */
const CONTEXTS = [
  [/@$/, "input"],
  [/\^$/, "reference"],
  [/^\s*\/$|\$$/, "template"],
  [named("\\$(~+)\\.$"), "output"],
  [named("(\\^?~+)\\.$"), "pin"],
  [named("^\\s*/(~+)\\((?:.*,)?\\s*$"), "pin"],
];

/**
 * @param {PathHost} host
 * @param {CompletionContext} context
 */
async function complete(host, context) {
  const { state, pos, explicit } = context;
  const typed = context.matchBefore(named("~*"));
  if (!typed || ["string", "comment"].includes(syntaxTree(state).resolveInner(pos, -1).name)) {
    return null;
  }
  const before = state.sliceDoc(state.doc.lineAt(pos).from, typed.from);
  const word = typed.text.toLowerCase();
  const [pattern, kind] = CONTEXTS.find(([pattern]) => pattern.test(before)) ?? [];
  let names;
  if (pattern && kind) {
    const all = host.names(kind, before.match(pattern)?.[1] ?? "");
    names = [...new Set(all)].filter((name) => name.toLowerCase().includes(word));
  } else {
    names = explicit || word.length > 1 ? await host.entities(typed.text) : [];
  }
  // Enter must start a new line after a name that is complete.
  if (!explicit && names.some((name) => name.toLowerCase() === word)) return null;
  return { from: typed.from, options: names.map((label) => ({ label })), filter: false };
}

/** @param {PathHost} host */
export const pathMode = (host) => [
  language,
  syntaxHighlighting(style),
  EditorView.lineWrapping,
  lintGutter(),
  autocompletion({ override: [(context) => complete(host, context)], icons: false }),
];

const SEVERITIES = /** @type {const} */ ({
  error: "error",
  warning: "warning",
  note: "info",
  "to-do": "info",
});

/**
 * @param {import("@codemirror/state").Text} text
 * @param {Mark[]} marks
 */
export function diagnostics(text, marks) {
  return marks.map(({ line, tone, message }) => {
    const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
    return { from, to, message, severity: SEVERITIES[tone] };
  });
}
