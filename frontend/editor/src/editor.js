// The code editor for SPARQL, Turtle, SWRL and paths. The page loads it when it first needs it.

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { Annotation, Compartment, EditorState, Transaction } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";

import { completions } from "./completion.js";
import { faults, labels, rangeOf } from "./hints.js";
import { highlighting } from "./language.js";
import { abbreviate, prefixesOf } from "./names.js";
import { diagnostics, pathMode } from "./path.js";

/** @import { Fault, Host, Mark, PathHost } from "./host" */

/** A longer text goes to the page at a pause in typing, rather than at each key. */
const LONG_TEXT = 200_000;
const PAUSE_MILLISECONDS = 400;

const fromPage = Annotation.define();

/** @param {Host} host */
const rdfMode = (host) => [
  highlighting,
  host.language === "swrl" ? EditorView.lineWrapping : [],
  faults(host),
  labels(host),
  autocompletion({
    override: [completions(host)],
    activateOnCompletion: ({ type }) => type === "namespace",
    icons: false,
  }),
];

class Editor {
  #host;
  #view;
  #access = new Compartment();
  /** Set while the page has an older text. @type {number | undefined} */
  #timer;

  /**
   * @param {HTMLElement} parent
   * @param {string} text
   * @param {Host | PathHost} host
   */
  constructor(parent, text, host) {
    this.#host = host;
    // The page acts on Ctrl-Enter, once it has the text.
    const submit = { key: "Mod-Enter", run: () => (this.#report(), true) };
    const complete = { key: "Tab", run: acceptCompletion };
    const keys = [closeBracketsKeymap, defaultKeymap, historyKeymap, searchKeymap, lintKeymap];
    const extensions = [
      this.#access.of([]),
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      search({ top: true }),
      host.language === "path" ? pathMode(host) : rdfMode(host),
      keymap.of([submit, complete, ...keys.flat()]),
      EditorView.contentAttributes.of({ "aria-labelledby": host.labelledBy, tabindex: "0" }),
      EditorView.domEventObservers({ blur: () => this.#report() }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (!transactions.some((it) => it.docChanged && !it.annotation(fromPage))) return;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.#report(), PAUSE_MILLISECONDS);
        if (state.doc.length < LONG_TEXT) this.#report();
      }),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
  }

  #report() {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#host.onChange(this.#view.state.doc.toString());
  }

  /**
   * Replaces only what differs, so that the cursor and the scroll position stay.
   * @param {string} text
   * @param {boolean} isUndoable
   */
  setText(text, isUndoable) {
    const old = this.#view.state.doc.toString();
    text = text.replace(/\r\n?/g, "\n");
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let [start, end] = [0, 0];
    while (start < shorter && old[start] === text[start]) start++;
    while (end < shorter - start && old.at(-1 - end) === text.at(-1 - end)) end++;
    this.#view.dispatch({
      changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) },
      annotations: [fromPage.of(true), Transaction.addToHistory.of(isUndoable)],
    });
  }

  /** @param {boolean} isReadOnly */
  setReadOnly(isReadOnly) {
    this.#view.dispatch({ effects: this.#access.reconfigure(EditorState.readOnly.of(isReadOnly)) });
  }

  /** @param {Mark[]} marks */
  mark(marks) {
    const { state } = this.#view;
    this.#view.dispatch(setDiagnostics(state, diagnostics(state.doc, marks)));
  }

  /** @param {string} iri */
  insertName(iri) {
    if (this.#host.language === "path") return;
    const { state } = this.#view;
    this.#view.dispatch(state.replaceSelection(abbreviate(iri, prefixesOf(state, this.#host))));
    this.#view.focus();
  }

  /** @param {Fault} fault */
  goTo(fault) {
    const { from } = rangeOf(this.#view.state.doc, fault);
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.#view.dispatch({ selection: { anchor: from }, effects });
    this.#view.focus();
  }

  destroy() {
    this.#report();
    this.#view.destroy();
  }
}

/** @param {ConstructorParameters<typeof Editor>} parts */
export const createEditor = (...parts) => new Editor(...parts);
