/** What the training text says comes next: a pruned trie of interpolated n-gram counts. */

import { at, int } from "./integers.ts";

/** Counts are scaled so that every context leaves this much to the shorter ones. */
const ESCAPE = 64;
const WHOLE = 1 << 24;
const SHALLOW = 3;
const MOST_CACHED = 4096;

/** A context is the nodes that match the end of the text so far, shortest first. */
export class Ngrams {
  #symbols: Uint8Array;
  #counts: Int32Array;
  #firstChild: Int32Array;
  #even: Int32Array;
  #shallow = new Map<string, Int32Array>();

  constructor(trie: Uint8Array, counts: number[], topics: number, symbols: number) {
    const size = trie.length / 3;
    this.#symbols = trie.subarray(0, size);
    this.#counts = new Int32Array(size);
    this.#firstChild = new Int32Array(size + 1).fill(1 + topics);
    for (let node = 0; node < size; node++) {
      this.#counts[node] = at(counts, at(trie, size + node));
      this.#firstChild[node + 1] = int(this.#firstChild, node) + at(trie, 2 * size + node);
    }
    this.#even = new Int32Array(symbols + 1).map((_, n) => n * Math.floor(WHOLE / symbols));
  }

  start(topic: number): number[] {
    return [0, 1 + topic];
  }

  advance(context: number[], symbol: number): number[] {
    const [first, next] = [this.#firstChild, [0]];
    for (const node of context) {
      for (let child = int(first, node); child < int(first, node + 1); child++) {
        const isContext = int(first, child) < int(first, child + 1);
        if (this.#symbols[child] === symbol && isContext) next.push(child);
      }
    }
    return next;
  }

  /** Running totals of the symbols' masses: by the whole context, and by its start. */
  predict(context: number[]): [Int32Array, Int32Array] {
    const start = context.slice(0, SHALLOW);
    const shallow = this.#shallow.get(start.join()) ?? this.#blend(start, this.#even);
    if (this.#shallow.size >= MOST_CACHED) this.#shallow.clear();
    this.#shallow.set(start.join(), shallow);
    return [this.#blend(context.slice(SHALLOW), shallow), shallow];
  }

  /** Takes and gives running totals. */
  #blend(nodes: number[], base: Int32Array): Int32Array {
    const totals = new Int32Array(base.length);
    let left = WHOLE;
    for (const node of nodes.toReversed()) {
      const first = int(this.#firstChild, node);
      const end = int(this.#firstChild, node + 1);
      let total = ESCAPE;
      for (let child = first; child < end; child++) total += int(this.#counts, child);
      for (let child = first; child < end; child++) {
        const after = (this.#symbols[child] as number) + 1;
        totals[after] = int(totals, after) + Math.floor((left * int(this.#counts, child)) / total);
      }
      left = Math.floor((left * ESCAPE) / total);
    }
    for (let after = 1; after < totals.length; after++) {
      const inherited = Math.floor(((int(base, after) - int(base, after - 1)) * left) / WHOLE);
      totals[after] = int(totals, after - 1) + int(totals, after) + inherited + 1;
    }
    return totals;
  }
}
