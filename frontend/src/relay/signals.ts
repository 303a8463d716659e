/** The short answers that go back: a receipt, a request for parts, a request for the whole form. */

import { asSpelled } from "../catalogue/reference.ts";

const LONGEST = 67;

export const SIGNAL =
  /QXA[ \t]+([0-9A-Z]{7})\b|QXW[ \t]+([0-9A-Z]{8})\b|QXR[ \t]+([0-9A-Z]{5})((?:[ \t]+(?:TO[ \t]+)?[0-9]{1,3}\b){1,40})/iy;

export interface Signal {
  kind: "receipt" | "whole" | "again";
  /** A string's digest, a form's reference, or a message's name. */
  subject: string;
  /** The parts asked for, from 1. */
  numbers: number[];
}

export const receipt = (digest: string): string => `QXA ${digest}`;

export const requestWhole = (reference: string): string => `QXW ${reference}`;

/** As many as fit the shortest channel. The rest are asked for next time. */
export function requestParts(name: string, numbers: number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    if (runs.at(-1)?.at(-1) === number - 1) runs.at(-1)?.push(number);
    else runs.push([number]);
  }
  let request = `QXR ${name}`;
  for (const run of runs) {
    const words = run.length > 3 ? `${run[0]} TO ${run.at(-1)}` : run.join(" ");
    if (request.length + 1 + words.length > LONGEST) break;
    request += ` ${words}`;
  }
  return request;
}

export function readSignal([, digest, reference, name = "", listed = ""]: RegExpExecArray): Signal {
  const subject = asSpelled(digest ?? reference ?? name);
  if (digest || reference) return { kind: digest ? "receipt" : "whole", subject, numbers: [] };
  return {
    kind: "again",
    subject,
    // When asked for: `1 TO 999` is a few characters, and a text may say it 50,000 times.
    get numbers() {
      return numbersIn(listed);
    },
  };
}

function numbersIn(listed: string): number[] {
  const numbers = new Set<number>();
  for (const [, first, last] of listed.matchAll(/([0-9]+)(?:\s+TO\s+([0-9]+))?/gi)) {
    for (let number = Number(first); number <= Number(last ?? first); number++) numbers.add(number);
  }
  return [...numbers].sort((one, other) => one - other);
}
