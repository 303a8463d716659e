/** Any text: its spelling, then its capitals, then what the alphabet lacks. */

import { Capitals } from "./capitals.ts";
import type { Choices } from "./choices.ts";
import { DAMAGED, PackingError } from "./coder.ts";
import { at } from "./integers.ts";
import type { Model } from "./model.ts";
import { BREAK, OTHER, Speller } from "./spelling.ts";

/** A line break, in the full profile and in the standard one. */
const BREAKS = ["\\n", "\\/ "];
const TOKEN = /\\n|\\\/ |./gsu;
const CAPITAL = /[A-ZÀ-Ü]/;
const LAST_CODE_POINT = 0x10ffff;

const shifted = (letter: string, by: number) => String.fromCharCode(letter.charCodeAt(0) + by);

function symbolOf(token: string, alphabet: string): string {
  if (BREAKS.includes(token)) return BREAK;
  const lower = CAPITAL.test(token) ? shifted(token, 32) : token;
  return alphabet.includes(lower) ? lower : OTHER;
}

export class Text {
  #speller: Speller;
  #capitals: Capitals;
  #alphabet: string;
  #choices: Choices;
  #block = 0x40;

  constructor(model: Model, choices: Choices) {
    this.#speller = new Speller(model, choices.coder);
    this.#capitals = new Capitals(model, choices);
    this.#alphabet = model.tables.alphabet;
    this.#choices = choices;
  }

  code(text: string, topic: number, code: number): string {
    const tokens: string[] = text.match(TOKEN) ?? [];
    const wanted = tokens.map((token) => symbolOf(token, this.#alphabet));
    const symbols = this.#speller.code(wanted.join(""), topic, code);
    const changed = tokens.map((token, place) => token !== wanted[place]);
    return this.#capitals
      .code(symbols, changed, topic)
      .map((isCapital, place) => this.#token(at(symbols, place), isCapital, tokens[place] ?? " "))
      .join("");
  }

  #token(symbol: string, isCapital: boolean, token: string): string {
    if (symbol === BREAK) {
      return at(BREAKS, Number(this.#choices.flag("break", 400, token === BREAKS[1])));
    }
    if (symbol === OTHER) return this.#other(token.codePointAt(0) as number);
    return isCapital ? shifted(symbol, -32) : symbol;
  }

  #other(point: number): string {
    const choices = this.#choices;
    if (choices.flag("new block", 500, point >> 7 !== this.#block)) {
      this.#block = choices.number("block", 850, point >> 7);
    }
    let node = 1;
    for (let place = 6; place >= 0; place--) {
      const key = `point ${this.#block} ${node}`;
      node = 2 * node + Number(choices.flag(key, 500, ((point >> place) & 1) === 1));
    }
    const coded = 128 * this.#block + node - 128;
    const isSurrogate = coded >= 0xd800 && coded < 0xe000;
    if (coded > LAST_CODE_POINT || isSurrogate) throw new PackingError(DAMAGED);
    return String.fromCodePoint(coded);
  }
}
