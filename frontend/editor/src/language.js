// Highlighting. Turtle is nearly a part of SPARQL, and SWRL has few tokens of its own, so one
// tokenizer serves all.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** @param {string} text */
const words = (text) => text.trim().split(/\s+/);

export const KEYWORDS = words(`
  SELECT WHERE FILTER OPTIONAL PREFIX CONSTRUCT ASK DESCRIBE DISTINCT REDUCED AS FROM NAMED UNION
  MINUS GRAPH LATERAL BIND VALUES UNDEF NOT EXISTS IN GROUP ORDER BY HAVING ASC DESC LIMIT OFFSET
  SEPARATOR BASE INSERT DELETE DATA USING CLEAR DEFAULT`);

export const FUNCTIONS = words(`
  COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT STR LANG LANGMATCHES DATATYPE BOUND IRI URI BNODE RAND
  ABS CEIL FLOOR ROUND CONCAT SUBSTR STRLEN REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS
  STRENDS STRBEFORE STRAFTER YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5
  SHA1 SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT sameTerm isIRI isURI isBLANK isLITERAL
  isNUMERIC REGEX`);

const RESERVED = new Set([...KEYWORDS, ...FUNCTIONS, "A"].map((word) => word.toUpperCase()));

/** Tried in this order. @type {[RegExp, string][]} */
const TOKENS = [
  [/^#.*/, "comment"],
  [/^<[^\s<>"{}|^`]*>/, "url"],
  [/^'(?:[^'\\]|\\.)*'(?=\()/, "namespace"],
  [/^"(?:[^"\\]|\\.)*"?|^'(?:[^'\\]|\\.)*'?/, "string"],
  [/^->|^\^(?=\s|$)/, "keyword"],
  [/^[?$][\p{L}\p{N}_]+/u, "variableName"],
  [/^@(?:prefix|base)\b/, "keyword"],
  [/^@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/, "meta"],
  [/^(?:[\p{L}_][\p{L}\p{N}_.-]*)?:(?:\.*(?:[\p{L}\p{N}_:%-]|\\.))*/u, "namespace"],
  [/^(?:\d*\.)?\d+(?:e[+-]?\d+)?|^(?:true|false)\b/i, "number"],
];

/** @typedef {{ quote: string, depth: number }} State The open long string, and open brackets. */

/**
 * @param {import("@codemirror/language").StringStream} stream
 * @param {State} state
 */
function token(stream, state) {
  if (!state.quote) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^(?:"""|''')/)) state.quote = stream.current();
  }
  if (state.quote) {
    while (state.quote && !stream.eol()) {
      if (stream.match(state.quote)) state.quote = "";
      else if (stream.next() === "\\") stream.next();
    }
    return "string";
  }
  for (const [pattern, name] of TOKENS) if (stream.match(pattern)) return name;
  if (stream.match(/^[\p{L}\p{N}_]+/u)) {
    return RESERVED.has(stream.current().toUpperCase()) ? "keyword" : null;
  }
  const sign = stream.next() ?? "";
  if ("{[(".includes(sign)) state.depth += 1;
  if ("}])".includes(sign)) state.depth = Math.max(0, state.depth - 1);
  return null;
}

const language = StreamLanguage.define({
  startState: () => /** @type {State} */ ({ quote: "", depth: 0 }),
  token,
  // Outside brackets, a new line starts where the one above does.
  indent: ({ quote, depth }, after, { unit }) =>
    quote || depth === 0 ? null : unit * (depth - Number(/^[}\])]/.test(after))),
  languageData: {
    commentTokens: { line: "#" },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*[}\])]$/,
  },
});

// The page's stylesheet has the colours, so that they follow its theme.
export const style = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.keyword, class: "code-keyword" },
  { tag: [tags.url, tags.namespace], class: "code-name" },
  { tag: [tags.string, tags.number, tags.meta], class: "code-literal" },
  { tag: tags.variableName, class: "code-variable" },
]);

export const highlighting = [language, syntaxHighlighting(style)];
