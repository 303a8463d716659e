/** A tablet's real store and sync code, for tests/compatibility/: a line of JSON for a line. */

import "fake-indexeddb/auto";
import { createInterface } from "node:readline";

const ORIGIN = "http://127.0.0.1";
const [direct, link] = [fetch, { origin: ORIGIN, pushes: [] }];
globalThis.location = { origin: ORIGIN };
globalThis.fetch = async (request) => {
  const { method, headers } = request;
  const path = request.url.slice(ORIGIN.length);
  const body = method === "GET" ? undefined : await request.arrayBuffer();
  const response = await direct(link.origin + path, { method, headers, body });
  if (path.endsWith("/push")) {
    const { receipts } = await response.clone().json();
    link.pushes.push({ method, path, body: new TextDecoder().decode(body), receipts });
  }
  return response;
};

const { encode } = await import("../src/des/index.ts");
const { database } = await import("../src/store/database.ts");
const { beginForm } = await import("../src/store/drafts.ts");
const { heldForm, heldForms, valuesOf } = await import("../src/store/forms.ts");
const { loadIncidents } = await import("../src/store/incidents.ts");
const { OpenForm } = await import("../src/store/open-form.ts");
const { logTransmission, prepare, send } = await import("../src/store/outbox.ts");
const { handOver } = await import("../src/store/people.ts");
const { keepPhoto } = await import("../src/store/photos.ts");
const { sendByRadio } = await import("../src/store/sendings.ts");
const { loadSettings, settings } = await import("../src/store/settings.ts");
const { syncRound } = await import("../src/sync/engine.ts");
const { join } = await import("../src/sync/joining.ts");
const { movePhotos } = await import("../src/sync/photos.ts");
const { writeUnsent } = await import("../src/unsent/format.ts");
const { gatherUnsent } = await import("../src/unsent/gathering.ts");
const { openUnsent } = await import("../src/unsent/opening.ts");

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function typed(form, changes) {
  const { incidentId } = settings.peek();
  const id = /^\d{3}$/.test(form) ? await beginForm(incidentId, form, {}) : form;
  await new OpenForm(await heldForm(id)).set(changes);
  return id;
}

async function withPhoto(message) {
  const photo = await keepPhoto(Uint8Array.from([0xff, 0xd8, 0xff, message.length]).buffer);
  const id = await typed("213", { message, "photos/1/order": 1, "photos/1/photo": photo });
  await send(prepare(await heldForm(id)));
  return id;
}

const calls = {
  /** Leaves forms synced, waiting, radioed, heard, drafted and parked. Gives the pushes made. */
  async work(origin, code) {
    link.origin = origin;
    await loadSettings();
    await join({ code, name: "Day shift", position: "DIVS" });
    await loadIncidents();
    const first = await withPhoto("Exercise. Café | “synced”\nline two");
    const pushes = await calls.sync(origin);
    await send(prepare(await heldForm(await typed(first, { subject: "Revised" }))));
    await withPhoto("Exercise. Waiting 🔥");
    const row = { "activities/1/order": 1, "activities/1/activity": "Radioed" };
    const log = prepare(await heldForm(await typed("214", row)));
    const { string } = encode(log.copy);
    await sendByRadio(log, { string, digest: string.slice(-8, -1), channel: "Voice" });
    const heard = { text: "EXERCISE 213{26~Heard}", station: "Net control" };
    await logTransmission(settings.peek().incidentId, heard);
    await typed("213", { message: "Exercise. A parked draft" });
    await handOver({ name: "Night shift", position: "DIVS" });
    await typed("213", { message: "Exercise. A draft" });
    return pushes;
  },

  async sync(origin) {
    Object.assign(link, { origin, pushes: [] });
    await syncRound();
    await movePhotos();
    return link.pushes;
  },

  /** As IndexedDB holds it, with no help from Dexie or today's schema. */
  async dump() {
    const held = database.backendDB();
    const stores = [];
    for (const name of held.objectStoreNames) {
      const store = held.transaction(name).objectStore(name);
      const indexes = [...store.indexNames].map((each) => {
        const { name, keyPath, unique, multiEntry } = store.index(each);
        return { name, keyPath, unique, multiEntry };
      });
      const { keyPath, autoIncrement } = store;
      stores.push({ name, keyPath, autoIncrement, indexes, rows: await done(store.getAll()) });
    }
    return { name: held.name, version: held.version, stores };
  },

  async load({ name, version, stores }) {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const { name, indexes, rows, ...options } of stores) {
        const store = request.result.createObjectStore(name, options);
        for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
        for (const row of rows) store.add(row);
      }
    };
    (await done(request)).close();
    await loadSettings();
    await loadIncidents();
  },

  async saveUnsent() {
    const { unsent, strings } = await gatherUnsent();
    return writeUnsent(unsent, strings);
  },

  async openUnsent(text) {
    await loadSettings();
    await openUnsent(text);
  },

  /** The forms as that person sees them, in an order that does not depend on ids. */
  async shownTo(name) {
    await handOver({ name, position: "DIVS" });
    const [{ id }] = await database.incidents.toArray();
    const shown = (await heldForms(id)).map((held) => [held.form, valuesOf(held)]);
    const key = ([form, { message, activities }]) => `${form} ${message} ${activities?.length}`;
    return shown.sort((one, other) => (key(one) < key(other) ? -1 : 1));
  },

  async outbox() {
    const waiting = await database.entries.where({ stage: "waiting" }).sortBy("sequence");
    const photos = (await database.photos.toArray()).map(({ id, bytes }) => [id, bytes]);
    return { entries: waiting.map(({ body }) => body), photos: Object.fromEntries(photos) };
  },
};

const toJson = (_, value) =>
  value instanceof ArrayBuffer ? { $bytes: [...new Uint8Array(value)] } : value;
const fromJson = (_, value) => (value?.$bytes ? Uint8Array.from(value.$bytes).buffer : value);

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...inputs] = JSON.parse(line, fromJson);
  process.stdout.write(`${JSON.stringify((await calls[name](...inputs)) ?? null, toJson)}\n`);
}
process.exit();
