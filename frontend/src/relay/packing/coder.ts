/** A binary range coder. No product passes 2 ** 53, so every figure is an exact integer. */

/** A chance is that of a 1, out of this. */
export const CERTAIN = 1 << 16;
export const DAMAGED = "The packed message is damaged or cut off.";

/** The first bytes from here up name later models. */
const LATER_MODELS = 0xf0;
const WINDOW = 4;
const LEAST_CHANCE = 16;
const LEAST_RANGE = 1 << 24;
/** Holds the work of unpacking in proportion to the bytes received. */
const DECISIONS_PER_BYTE = 512;

export class PackingError extends Error {}
export class NoRoomError extends PackingError {}

const bigEndian = (bytes: Iterable<number>): number =>
  [...bytes].reduce((number, byte) => 256 * number + byte, 0);

/** The encoder writes the value given and returns it. The decoder returns what it reads. */
export abstract class Coder {
  protected range = LATER_MODELS * 2 ** 24;
  protected decisions = 0;

  abstract bit(chance: number, bit: boolean): boolean;

  bits(count: number, number: number): number {
    let coded = 0;
    for (let place = count - 1; place >= 0; place--) {
      coded = 2 * coded + Number(this.bit(CERTAIN / 2, Math.floor(number / 2 ** place) % 2 !== 0));
    }
    return coded;
  }

  uniform(count: number, number: number): number {
    let [low, high] = [0, count];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      const chance = Math.floor((CERTAIN * (high - middle)) / (high - low));
      if (this.bit(chance, number >= middle)) low = middle;
      else high = middle;
    }
    return low;
  }

  protected shareOfOne(chance: number): number {
    this.decisions++;
    const held = Math.min(Math.max(chance, LEAST_CHANCE), CERTAIN - LEAST_CHANCE);
    return Math.floor((this.range * held) / CERTAIN);
  }
}

export class Encoder extends Coder {
  /** The low end of the interval. The range lies over its last four bytes. */
  #low: number[] = Array(WINDOW).fill(0);
  #room: number;

  constructor(room = Number.POSITIVE_INFINITY) {
    super();
    this.#room = room;
  }

  bit(chance: number, bit: boolean): boolean {
    const share = this.shareOfOne(chance);
    if (bit) {
      this.range = share;
    } else {
      this.#add(share);
      this.range -= share;
    }
    while (this.range < LEAST_RANGE) {
      this.range *= 256;
      this.#low.push(0);
      if (this.#low.length - WINDOW > this.#room)
        throw new NoRoomError(`The packed text is longer than ${this.#room} bytes.`);
    }
    return bit;
  }

  /** The shortest bytes that, followed by zeros, lie in the interval. */
  finish(): Uint8Array {
    const window = bigEndian(this.#low.slice(-WINDOW));
    const roundingUp = (bytes: number) => (256 ** WINDOW - window) % 256 ** bytes;
    let spared = WINDOW;
    while (roundingUp(spared) >= this.range) spared--;
    this.#add(roundingUp(spared));
    const bytes = this.#low.slice(0, this.#low.length - spared);
    const least = Math.floor(this.decisions / DECISIONS_PER_BYTE) + 1;
    const packed = new Uint8Array(Math.max(bytes.length, least));
    packed.set(bytes);
    return packed;
  }

  #add(amount: number): void {
    for (let place = this.#low.length - 1, carry = amount; carry; place--) {
      carry += this.#low[place] as number;
      this.#low[place] = carry % 256;
      carry = Math.floor(carry / 256);
    }
  }
}

export class Decoder extends Coder {
  #bytes: Uint8Array;
  #value: number;
  #offset = WINDOW;

  constructor(packed: Uint8Array) {
    super();
    if (packed[0] === undefined) throw new PackingError(DAMAGED);
    if (packed[0] >= LATER_MODELS) {
      throw new PackingError("The message was packed by a newer version. Update the app.");
    }
    this.#bytes = packed;
    this.#value = bigEndian(Array.from({ length: WINDOW }, (_, at) => packed[at] ?? 0));
  }

  bit(chance: number): boolean {
    const share = this.shareOfOne(chance);
    if (this.decisions >= this.#bytes.length * DECISIONS_PER_BYTE) throw new PackingError(DAMAGED);
    const bit = this.#value < share;
    if (bit) {
      this.range = share;
    } else {
      this.#value -= share;
      this.range -= share;
    }
    while (this.range < LEAST_RANGE) {
      if (this.#offset === this.#bytes.length + WINDOW) throw new PackingError(DAMAGED);
      this.range *= 256;
      this.#value = 256 * this.#value + (this.#bytes[this.#offset++] ?? 0);
    }
    return bit;
  }
}
