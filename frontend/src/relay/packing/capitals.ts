/** Letter case, coded word by word once the spelling is known. */

import type { Choices } from "./choices.ts";
import { at, bitLength } from "./integers.ts";
import type { Model } from "./model.ts";
import { PARAGRAPH } from "./spelling.ts";

const WORD = /[a-zà-ü]+/g;
const SENTENCE_END = /[.!?:B]/;
const DIGIT = /[0-9]/g;
/** Lower, title, upper and mixed. */
const SHAPES = "ltum";
const SHOUTING = 3;

export class Capitals {
  #model: Model;
  #choices: Choices;
  #shapeOf = new Map<string, string>();
  #lastTwo = "--";
  #lastOpening = "-";
  #upperRun = 0;
  #lowerRun = 0;

  constructor(model: Model, choices: Choices) {
    this.#model = model;
    this.#choices = choices;
  }

  code(symbols: string, capitals: boolean[], topic: number): boolean[] {
    const coded: boolean[] = Array(symbols.length).fill(false);
    let [end, index] = [0, 0];
    for (const { 0: word, index: start } of symbols.matchAll(WORD)) {
      const gap = symbols.slice(end, start);
      end = start + word.length;
      const opens = index === 0 ? "f" : SENTENCE_END.test(gap) ? "s" : "w";
      const after = symbols.slice(end, end + 2);
      const features = this.#features(word, opens, gap, after, topic, Math.min(index++, 3));
      const wanted = Array.from(word, (_, place) => capitals[start + place] ?? false);
      const [shape, pattern] = this.#word(features, wanted);
      for (const [place, isCapital] of pattern.entries()) coded[start + place] = isCapital;
      this.#remember(word, opens, shape);
    }
    return coded;
  }

  #features(word: string, opens: string, gap: string, after: string, topic: number, index: number) {
    const place = opens + (topic === PARAGRAPH ? "p" : "n");
    const [last, size] = [this.#lastTwo[1], Math.min(word.length, 6)];
    const features = [
      `A${place}${this.#upperRun}${index}${Math.min(size, 2)}`,
      `B${place}${this.#shapeOf.get(word) ?? "-"}${last}`,
    ];
    if (this.#upperRun >= SHOUTING) return features;
    const isKnown = `0K${word}` in this.#model.tables.case_weights;
    return [
      ...features,
      `C${place}${this.#lastTwo}`,
      `D${place}${this.#lastOpening}${bitLength(this.#lowerRun)}`,
      `E${opens}${topic}${last}`,
      `F${opens}${size}${Number(isKnown)}`,
      `G${last}${gap.slice(-2).replace(DIGIT, "0")}`,
      `H${Math.min(size, 3)}${after.replace(DIGIT, "0").replace(WORD, "a")}`,
      `I${word.slice(-3)}`,
      `J${opens}${last}${word}`,
      `K${word}`,
    ];
  }

  #word(features: string[], wanted: boolean[]): [string, boolean[]] {
    const rest = wanted.length - 1;
    for (const [step, capitals] of [0, 1, wanted.length].entries()) {
      const pattern = wanted.map((_, place) => place < capitals);
      const differs = wanted.some((isCapital, place) => isCapital !== pattern[place]);
      if ((step && !rest) || !this.#decide(step, features, differs)) {
        return [at(SHAPES, step), pattern];
      }
    }
    const mixed = wanted.map((isCapital, place) =>
      this.#choices.flag(`capital ${Math.min(place, 2)} ${place === rest}`, 500, isCapital),
    );
    return [at(SHAPES, 3), mixed];
  }

  #decide(step: number, features: string[], bit: boolean): boolean {
    const weights = this.#model.tables.case_weights;
    const sum = features.reduce((sum, feature) => sum + (weights[step + feature] ?? 0), 0);
    return this.#choices.coder.bit(this.#model.chance(32 * sum), bit);
  }

  #remember(word: string, opens: string, shape: string): void {
    this.#shapeOf.set(word, shape + opens);
    this.#lastTwo = this.#lastTwo[1] + shape;
    this.#lowerRun = shape === "l" ? Math.min(this.#lowerRun + 1, 31) : 0;
    if (opens !== "w") this.#lastOpening = shape;
    if (word.length > 1) this.#upperRun = shape === "u" ? Math.min(this.#upperRun + 1, 8) : 0;
  }
}
