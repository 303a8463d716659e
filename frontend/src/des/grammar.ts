/** The grammar of ICS-DES: a tree of codes and text, with no knowledge of any form. */

import * as limits from "../catalogue/limits.ts";
import { TOO_MANY_ROWS } from "../catalogue/validation.ts";
import { isBlank, SPACE, squeeze, trim, trimEnd, trimStart } from "../catalogue/values.ts";

const ESCAPES = new Map(
  Object.entries({
    "|": "/",
    "~": ":",
    "[": "(",
    "]": ")",
    "\\": "\\",
    "{": "<",
    "}": ">",
    "\n": "n",
  }),
);
const UNESCAPES = new Map([...ESCAPES].map(([character, mark]) => [mark, character])).set(
  "N",
  "\n",
);

const SPACES = new RegExp(`[${SPACE}]*`, "y");
const CODE = new RegExp(`[0-9][0-9${SPACE}]*`, "y");
const ROWS = new RegExp(`\\[[${SPACE}]*(?:\\[|\\][${SPACE}]*[|}\\]])`, "y");
const LONE_ROW = new RegExp(`\\[[${SPACE}]*[0-9]+~`, "y");
const CODE_DIGITS = 6;

export interface Node {
  code: number;
  text: string;
  rows?: Node[][];
  /** A period is written from~to, with its ~ bare. */
  isPair?: boolean;
  offset?: number;
  warnings?: string[];
}

export class GrammarError {
  readonly cause: string;
  readonly offset: number;

  constructor(cause: string, offset: number) {
    this.cause = cause;
    this.offset = offset;
  }
}

export function matchAt(pattern: RegExp, text: string, offset: number): string | null {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? null;
}

export const write = (nodes: Node[], pairs = true): string =>
  nodes.map((node) => `${node.code}~${writeValue(node, pairs)}`).join("|");

function writeValue(node: Node, pairs: boolean): string {
  if (node.rows) return `[${node.rows.map((row) => `[${write(row, pairs)}]`).join("|")}]`;
  if (node.isPair && pairs) return node.text;
  return node.text.replace(/[|~[\]\\{}\n]/g, (character) => `\\${ESCAPES.get(character)}`);
}

/** Reads what follows a string's opening brace. After an error, `nodes` is what was read. */
export class Parser {
  nodes: Node[] = [];
  offset = 0;
  readonly #source: string;
  #rowCount = 0;
  #spacedOut = false;

  constructor(source: string) {
    this.#source = source;
  }

  parse(): void {
    try {
      this.#fields(this.nodes, 0);
    } finally {
      this.nodes = tidy(this.nodes, this.#spacedOut);
    }
  }

  /** The next character that is not white space. */
  #peek(): string {
    const end = this.offset + (matchAt(SPACES, this.#source, this.offset)?.length ?? 0);
    if (end === this.#source.length) throw this.#cutOff();
    this.offset = end;
    return this.#source.charAt(end);
  }

  #cutOff(): GrammarError {
    const cause = "The string is cut off: its closing } is missing.";
    return new GrammarError(cause, trimEnd(this.#source).length);
  }

  #fields(nodes: Node[], depth: number): void {
    const closer = depth ? "]" : "}";
    for (;;) {
      const padded = this.#source[this.offset] === " ";
      const character = this.#peek();
      if (character === "|" || character === closer) {
        this.offset++;
        if (character === closer) return;
      } else if (character === "}") {
        throw new GrammarError("A row is not closed: ] is missing before this }.", this.offset);
      } else {
        this.#spacedOut ||= padded;
        this.#field(nodes, depth);
      }
    }
  }

  #field(nodes: Node[], depth: number): void {
    const start = this.offset;
    const code = matchAt(CODE, this.#source, start);
    if (!code || squeeze(code).length > CODE_DIGITS) {
      throw new GrammarError("A field code was expected here. In text, write | as \\/.", start);
    }
    this.offset += code.length;
    const node: Node = { code: Number(squeeze(code)), text: "", offset: start };
    if (this.#peek() !== "~") {
      throw new GrammarError(`A ~ was expected after code ${node.code}.`, this.offset);
    }
    nodes.push(node);
    const valueStart = ++this.offset;
    this.#peek();
    if (matchAt(ROWS, this.#source, this.offset)) {
      this.#rows(node, depth + 1);
    } else if (matchAt(LONE_ROW, this.#source, this.offset)) {
      throw new GrammarError("Rows need double brackets: [[...]|[...]].", this.offset);
    } else {
      this.offset = valueStart;
      this.#text(node, depth);
    }
  }

  #rows(node: Node, depth: number): void {
    if (depth > limits.NESTING) {
      throw new GrammarError("Rows are nested past the limit of 4 deep.", this.offset);
    }
    node.rows = [];
    this.offset++;
    for (let character = this.#peek(); character !== "]"; character = this.#peek()) {
      if (!"[|".includes(character)) {
        throw new GrammarError("A row's [ or the list's closing ] was expected.", this.offset);
      }
      this.offset++;
      if (character === "[") {
        if (++this.#rowCount > limits.FORM_ROWS)
          throw new GrammarError(TOO_MANY_ROWS, this.offset - 1);
        const row: Node[] = [];
        node.rows.push(row);
        this.#fields(row, depth);
      }
    }
    this.offset++;
    if (!"|]}".includes(this.#peek())) {
      throw new GrammarError("A | was expected after the rows.", this.offset);
    }
  }

  #text(node: Node, depth: number): void {
    const start = this.offset;
    let [braces, brackets] = [0, 0];
    for (; this.offset < this.#source.length; this.offset++) {
      const character = this.#source[this.offset];
      const closes = (character === "}" && !braces) || (character === "]" && depth && !brackets);
      if (character === "|" || closes) break;
      braces += Number(character === "{") - Number(character === "}");
      brackets += Number(character === "[") - Number(character === "]");
    }
    unescapeInto(node, this.#source.slice(start, this.offset));
    if (this.offset === this.#source.length) throw this.#cutOff();
  }
}

function unescapeInto(node: Node, source: string): void {
  let raw = source;
  // A line break beside a structure mark is layout; the spaces that adjoin it go with it.
  if (raw.slice(0, raw.length - trimStart(raw).length).includes("\n")) raw = trimStart(raw);
  if (raw.slice(trimEnd(raw).length).includes("\n")) raw = trimEnd(raw);
  let hasStray = false;
  node.text = raw.replace(/\\(.?)/gs, (whole, mark: string) => {
    hasStray ||= !UNESCAPES.has(mark);
    return UNESCAPES.get(mark) ?? whole;
  });
  node.warnings = [];
  if (raw.includes("\n")) {
    node.warnings.push("A line break in the text was kept. It may have come from wrapping.");
  }
  if (hasStray) node.warnings.push("A backslash that is not an escape was kept as typed.");
}

/** Drop what is empty. Where someone spaced the marks out, spaces around text are layout too. */
function tidy(nodes: Node[], spacedOut: boolean): Node[] {
  for (const node of nodes) {
    if (node.rows)
      node.rows = node.rows.map((row) => tidy(row, spacedOut)).filter((row) => row.length);
    else if (spacedOut) node.text = trim(node.text, " \t");
  }
  return nodes.filter((node) => node.rows?.length || !isBlank(node.text));
}
