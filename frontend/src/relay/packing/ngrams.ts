/** What the training text says comes next: a pruned trie of interpolated n-gram counts. */

import { at } from "./integers.ts";

/** Counts are scaled so that every context leaves this much to the shorter ones. */
const ESCAPE = 64;
const WHOLE = 1 << 24;
const SHALLOW = 3;

/** A context is the nodes that match the end of the text so far, shortest first. */
export class Ngrams {
  #symbols: Uint8Array;
  #counts: Int32Array;
  #firstChild: Int32Array;
  #even: number[];

  constructor(trie: Uint8Array, counts: number[], topics: number, symbols: number) {
    const size = trie.length / 3;
    this.#symbols = trie.subarray(0, size);
    this.#counts = new Int32Array(size);
    this.#firstChild = new Int32Array(size + 1).fill(1 + topics);
    for (let node = 0; node < size; node++) {
      this.#counts[node] = at(counts, at(trie, size + node));
      this.#firstChild[node + 1] = at(this.#firstChild, node) + at(trie, 2 * size + node);
    }
    this.#even = Array(symbols).fill(Math.floor(WHOLE / symbols));
  }

  start(topic: number): number[] {
    return [0, 1 + topic];
  }

  advance(context: number[], symbol: number): number[] {
    const [first, next] = [this.#firstChild, [0]];
    for (const node of context) {
      for (let child = at(first, node); child < at(first, node + 1); child++) {
        const isContext = at(first, child) < at(first, child + 1);
        if (this.#symbols[child] === symbol && isContext) next.push(child);
      }
    }
    return next;
  }

  /** Running totals of the symbols' masses: by the whole context, and by its start. */
  predict(context: number[]): [number[], number[]] {
    const shallow = this.#blend(context.slice(0, SHALLOW), this.#even);
    return [runningTotals(this.#blend(context.slice(SHALLOW), shallow)), runningTotals(shallow)];
  }

  #blend(nodes: number[], base: number[]): number[] {
    const masses = base.map(() => 1);
    let left = WHOLE;
    for (const node of nodes.toReversed()) {
      const [first, end] = [at(this.#firstChild, node), at(this.#firstChild, node + 1)];
      let total = ESCAPE;
      for (let child = first; child < end; child++) total += at(this.#counts, child);
      for (let child = first; child < end; child++) {
        const symbol = at(this.#symbols, child);
        masses[symbol] = at(masses, symbol) + Math.floor((left * at(this.#counts, child)) / total);
      }
      left = Math.floor((left * ESCAPE) / total);
    }
    return masses.map((mass, symbol) => mass + Math.floor((at(base, symbol) * left) / WHOLE));
  }
}

function runningTotals(masses: number[]): number[] {
  const totals = [0];
  for (const mass of masses) totals.push(at(totals, totals.length - 1) + mass);
  return totals;
}
