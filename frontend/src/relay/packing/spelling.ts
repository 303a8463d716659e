/** Lower-case text, symbol by symbol, from the n-grams mixed with the message's own text. */

import { PASTED_BYTES } from "../../catalogue/limits.ts";
import { type Coder, PackingError } from "./coder.ts";
import { at, bitLength, clamp, int } from "./integers.ts";
import type { Model } from "./model.ts";

/** Symbols that are no characters. Capitals are free to stand for them. */
export const [END, BREAK, OTHER, START] = ["E", "B", "O", "S"];
export const PARAGRAPH = 0;
export const TOO_LONG = "The packed message holds more than the limit of 1 MB.";

/** The mixer's rows, by where each group of them starts. */
const [LONGEST, SPLIT, DEPTH, SURPRISE, ODDS, ENDING] = [576, 1152, 1408, 1424, 1440, 1472];
const MOST_REMEMBERED = 1 << 15;
const LETTER = /[a-zà-ü]/;

/** For one context, the last decisions at each split, behind a leading 1. */
type History = Map<number, number>;

export class Speller {
  #model: Model;
  #coder: Coder;
  #memory = Array.from({ length: 9 }, () => new Map<string, History>());
  #count = 0;
  #surprise = 0;

  constructor(model: Model, coder: Coder) {
    this.#model = model;
    this.#coder = coder;
  }

  code(symbols: string, topic: number, code: number): string {
    const { ngrams, tables } = this.#model;
    let context = ngrams.start(topic);
    let [recent, word, coded] = [String.fromCharCode(0x100 + (code % 1000)) + START, "", ""];
    for (;;) {
      const wanted = tables.alphabet.indexOf(symbols[coded.length] ?? END);
      const histories = this.#histories(recent, word);
      const symbol = this.#symbol(wanted, context, histories, topic, coded.length);
      const character = at(tables.alphabet, symbol);
      if (character === END) return coded;
      coded += character;
      if (coded.length > PASTED_BYTES) throw new PackingError(TOO_LONG);
      context = ngrams.advance(context, symbol);
      recent = recent.slice(-15) + character;
      word = LETTER.test(character) ? word.slice(-15) + character : "";
    }
  }

  #histories(recent: string, word: string): History[] {
    if (this.#count++ % MOST_REMEMBERED === 0) for (const memory of this.#memory) memory.clear();
    const last = (length: number) => recent.slice(-length);
    return ["", last(1), last(2), word, ...[3, 4, 6, 10, 16].map(last)].map((key, index) => {
      const memory = at(this.#memory, index);
      const history = memory.get(key) ?? new Map();
      memory.set(key, history);
      return history;
    });
  }

  #symbol(wanted: number, context: number[], histories: History[], topic: number, place: number) {
    const model = this.#model;
    const [deep, shallow] = model.ngrams.predict(context);
    const log = (totals: Int32Array, from: number, to: number) =>
      model.log(int(totals, to) - int(totals, from));
    const isLine = Number(topic !== PARAGRAPH);
    let [split, low, high] = [0, 0, deep.length - 1];
    while (high - low > 1) {
      const [middle, nextSplit] = at(model.tables.splits, split);
      const odds = log(deep, middle, high) - log(deep, low, middle);
      const plain = log(shallow, middle, high) - log(shallow, low, middle);
      const states = histories.map((history) => history.get(split) ?? 1);
      const rows = states.map((state, n) => 64 * n + state).filter((row) => row % 64 > 1);
      rows.push(
        LONGEST + (rows.at(-1) ?? 0),
        SPLIT + 2 * split + isLine,
        DEPTH + context.length,
        SURPRISE + Math.min(this.#surprise >> 10, 15),
        ODDS + clamp((odds >> 8) + 16, 0, 31),
      );
      if (middle === 1) rows.push(ENDING + 2 * Math.min(bitLength(place), 15) + isLine);
      const bit = Number(this.#decide(rows, odds, plain, wanted >= middle));
      states.forEach((state, n) => {
        at(histories, n).set(split, state < 32 ? 2 * state + bit : 32 | ((2 * state) & 31) | bit);
      });
      if (bit) [split, low] = [nextSplit, middle];
      else [split, high] = [split + 1, middle];
    }
    this.#surprise += log(deep, 0, deep.length - 1) - log(deep, low, high) - (this.#surprise >> 3);
    return low;
  }

  #decide(rows: number[], odds: number, plain: number, bit: boolean): boolean {
    let [scaled, bias] = [0, 0];
    for (const row of rows) {
      const weights = at(this.#model.tables.mixer, row);
      scaled += weights[0] * odds + weights[1] * plain;
      bias += weights[2];
    }
    return this.#coder.bit(this.#model.chance((scaled >> 8) + 4 * bias), bit);
  }
}
