/**
 * Answers tests/faults/devices.py: several devices, each with its own database and its own instance
 * of the real store, sync, desk and file code. Python carries every request, or loses it.
 */

import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { registerHooks, stripTypeScriptTypes } from "node:module";
import { createInterface } from "node:readline";
import Dexie from "dexie";
import { IDBFactory } from "fake-indexeddb";

const STATEFUL = /\/(src\/(store|sync|desk|send|unsent)\/[\w-]+|tests\/device)\.ts$/;
const sources = new Map();

process.removeAllListeners("warning");
registerHooks({
  resolve(specifier, context, next) {
    const found = next(specifier, context);
    const instance = context.parentURL ? new URL(context.parentURL).search : "";
    return STATEFUL.test(found.url) ? { ...found, url: found.url + instance } : found;
  },
  load(url, context, next) {
    const [file, instance] = url.split("?");
    if (!instance) return next(url, context);
    if (!sources.has(file))
      sources.set(file, stripTypeScriptTypes(readFileSync(new URL(file), "utf8")));
    return { format: "module", source: sources.get(file), shortCircuit: true };
  },
});

let [now, chance, instances] = [0, 1, 0];
let current = null;

globalThis.location = { origin: "http://127.0.0.1" };
globalThis.Date = class extends Date {
  constructor(...given) {
    super(...(given.length ? given : [now]));
  }
  static now = () => now;
};
crypto.getRandomValues = (array) => {
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  for (const index of bytes.keys()) {
    chance = (Math.imul(chance, 1664525) + 1013904223) >>> 0;
    bytes[index] = Math.imul(chance ^ (chance >>> 15), 0x2c1b3c6d) >>> 24;
  }
  return array;
};
crypto.randomUUID = undefined;
// Python says when a device syncs.
const { setTimeout: later } = globalThis;
globalThis.setTimeout = (work, delay, ...rest) =>
  delay >= 1000 ? undefined : later(work, delay, ...rest);

const say = (line) => process.stdout.write(`${JSON.stringify(line)}\n`);

globalThis.fetch = async (request) => {
  const [{ method, headers }, url] = [request, new URL(request.url)];
  // One character for each byte of a photo.
  const encoding = url.pathname.endsWith("/slices") ? "latin1" : "utf8";
  const body = Buffer.from(await request.arrayBuffer()).toString(encoding);
  const answer = await new Promise((resolve) => {
    current.answer = resolve;
    say({ request: [method, url.pathname + url.search, body, headers.get("Authorization")] });
  });
  if (!answer) throw new TypeError("Failed to fetch");
  const [status, content, said] = answer;
  return new Response(Buffer.from(content, encoding), { status, headers: said });
};

const devices = new Map();

async function run(name, call, inputs) {
  if (call === "unbox") {
    [chance] = inputs;
    devices.get(name)?.steps.close();
    Dexie.dependencies.indexedDB = new IDBFactory();
    devices.set(name, { steps: await import(`./device.ts?${++instances}`) });
    return null;
  }
  return current.steps[call](...inputs);
}

// One line in gives one line out: a result, or a request that waits until `answer` is called.
for await (const line of createInterface({ input: process.stdin })) {
  const [name, clock, call, ...inputs] = JSON.parse(line);
  [now, current] = [clock, devices.get(name)];
  if (call === "answer") current.answer(inputs[0]);
  else
    run(name, call, inputs).then(
      (result) => say({ result: result ?? null }),
      (error) => say({ error: error.stack ?? String(error) }),
    );
}
