/** The page's side of an editor. */
interface Page {
  /** The id of the element that names the editor. */
  labelledBy: string;
  /** The user has changed the text. */
  onChange(text: string): void;
}

/** For a template's instantiation path. */
export interface PathHost extends Page {
  language: "path";
  /** The schema's entities that match best. */
  entities(text: string): Promise<string[]>;
  /** What the template has of a kind; pins and outputs are those of the owner. */
  names(kind: PathName, owner: string): string[];
}

export type PathName = "input" | "reference" | "template" | "pin" | "output";

/** A fault of a whole line, which is counted from 1. */
export interface Mark {
  line: number;
  tone: "error" | "warning" | "note" | "to-do";
  message: string;
}

/** For the other languages. The questions are answered by the workspace. */
export interface Host extends Page {
  language: "sparql" | "turtle" | "swrl";
  /** The prefixes that need no declaration. */
  prefixes(): [prefix: string, namespace: string][];
  check(text: string): Promise<Fault | null>;
  /** Entities of any namespace, by label. */
  search(text: string): Promise<Entity[]>;
  names(namespace: string, text: string): Promise<Entity[]>;
  /** Null unless the text, which is cut at the cursor, is SWRL or SQWRL. */
  completeRule(before: string, after: string): Promise<Partial<Completions>> | null;
}

export interface Completions {
  from: number;
  to: number;
  options: { label: string; detail: string }[];
}

/** Lines and columns count from 1, columns in code points. */
export interface Fault {
  message: string;
  line: number | null;
  column: number | null;
}

export interface Entity {
  iri: string;
  label: string;
  kind?: string;
}
