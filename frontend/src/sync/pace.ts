/** How many characters a request may carry: cut when one fails, and doubled as they succeed. */

import { Unreachable } from "./server.ts";

/** Anything of this size goes whole. A link that cannot carry it cannot carry a TLS handshake. */
export const SMALLEST_SLICE = 2_000;
/** A failure can take half a minute, so a size that failed is not tried again at once. */
const SUCCESSES_BEFORE_RETRY = 8;

export class Pace {
  readonly #least: number;
  readonly #most: number;
  #failed?: { size: number; successes: number };
  size: number;

  constructor(least: number, most: number) {
    [this.#least, this.#most, this.size] = [least, most, most];
  }

  get isFull(): boolean {
    return this.size === this.#most;
  }

  async follow<Result>(request: Promise<Result>, carried = this.size): Promise<Result> {
    try {
      const result = await request;
      this.#grow();
      return result;
    } catch (error) {
      if (error instanceof Unreachable) this.#shrink(Math.min(carried, this.size));
      throw error;
    }
  }

  #grow(): void {
    const [next, failed] = [Math.min(2 * this.size, this.#most), this.#failed];
    if (failed && next >= failed.size) {
      if (++failed.successes < SUCCESSES_BEFORE_RETRY) return;
      this.#failed = undefined;
    }
    this.size = next;
  }

  #shrink(carried: number): void {
    // If something small fails, the server is out of reach, and size says nothing.
    this.#failed = carried > SMALLEST_SLICE ? { size: carried, successes: 0 } : undefined;
    this.size = Math.max(Math.floor(carried / 4), this.#least);
  }
}
