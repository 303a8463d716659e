/** Flags, picks and numbers whose chances start from a prior and follow the message. */

import { CERTAIN, type Coder } from "./coder.ts";

/** A prior counts as this many observations. */
const STRENGTH = 3;
const LONGEST_NUMBER = 24;

export class Choices {
  readonly coder: Coder;
  #seen = new Map<string, [number, number]>();

  constructor(coder: Coder) {
    this.coder = coder;
  }

  flag(key: string, perMille: number, flag: boolean): boolean {
    const [ones, total] = this.#seen.get(key) ?? [0, 0];
    const chance = (CERTAIN * (STRENGTH * perMille + 1000 * ones)) / (1000 * (STRENGTH + total));
    const coded = this.coder.bit(Math.floor(chance), flag);
    this.#seen.set(key, [ones + Number(coded), total + 1]);
    return coded;
  }

  pick(key: string, weights: readonly number[], index: number): number {
    let left = weights.reduce((sum, weight) => sum + weight);
    for (const [each, weight] of weights.slice(0, -1).entries()) {
      const prior = Math.floor((1000 * weight) / left);
      if (this.flag(`${key} ${each}`, prior, index === each)) return each;
      left -= weight;
    }
    return weights.length - 1;
  }

  /** Elias's gamma code. The prior is the chance of each further binary digit. */
  number(key: string, perMille: number, number: number): number {
    let length = 0;
    while (
      length < LONGEST_NUMBER &&
      this.flag(`${key} ${length}`, perMille, number + 1 >= 2 << length)
    ) {
      length++;
    }
    return (1 << length) + this.coder.bits(length, number + 1) - 1;
  }

  signed(key: string, perMille: number, number: number): number {
    const size = this.number(key, perMille, Math.abs(number));
    return size && this.flag(`${key} minus`, 400, number < 0) ? -size : size;
  }
}
