/** The model file: all that packing knows, frozen when it was trained. */

import { at, bitLength, clamp } from "./integers.ts";
import { Ngrams } from "./ngrams.ts";

/** A field that a form or a row may have. The link is to options, or to a layout for rows. */
export type Slot = [code: number, group: string, kind: string, topic: number, link: number];

interface Tables {
  alphabet: string;
  splits: [middle: number, next: number][];
  topics: number;
  counts: number[];
  logs: number[];
  chances: number[];
  mixer: [deep: number, shallow: number, bias: number][];
  case_weights: Record<string, number>;
  forms: string[];
  form_weights: number[];
  layouts: Slot[][];
  options: string[][];
  presence: Record<string, number[]>;
}

interface NodeProcess {
  getBuiltinModule(name: "node:fs"): { readFileSync(url: URL): Uint8Array<ArrayBuffer> };
}

export class Model {
  readonly tables: Tables;
  readonly ngrams: Ngrams;

  constructor(tables: Tables, trie: Uint8Array) {
    this.tables = tables;
    this.ngrams = new Ngrams(trie, tables.counts, tables.topics, tables.alphabet.length);
  }

  /** In 256ths of a bit. */
  log(mass: number): number {
    const length = bitLength(mass);
    return 256 * length + at(this.tables.logs, ((mass << (32 - length)) >>> 23) - 256);
  }

  /** From log odds in 256ths of a bit. */
  chance(odds: number): number {
    return at(this.tables.chances, (clamp(odds, -3072, 3071) + 3072) >> 3);
  }
}

export async function loadModel(): Promise<Model> {
  const url = new URL("../../../../forms/relay/packing/model-1.bin", import.meta.url);
  const unzipped = (await read(url)).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(unzipped).arrayBuffer());
  const end = bytes.indexOf("\n".charCodeAt(0));
  const tables = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return new Model(tables, bytes.subarray(end + 1));
}

async function read(url: URL): Promise<Blob> {
  if (url.protocol === "file:") {
    // Node cannot fetch a file, and an import of node:fs would upset the bundler.
    const { process } = globalThis as unknown as { process: NodeProcess };
    return new Blob([process.getBuiltinModule("node:fs").readFileSync(url)]);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The packing model did not load (${response.status}).`);
  return response.blob();
}
