/** One device's real store and sync code, a scripted server, and the steps that tests share. */

import "fake-indexeddb/auto";
import { vi } from "vitest";

vi.stubGlobal("location", { origin: "http://127.0.0.1" });
const { database } = await import("../src/store/database.ts");
const { beginForm } = await import("../src/store/drafts.ts");
const { heldForm, heldForms, valuesOf } = await import("../src/store/forms.ts");
const { admit } = await import("../src/store/incidents.ts");
const { OpenForm } = await import("../src/store/open-form.ts");
const { prepare, send } = await import("../src/store/outbox.ts");
const { changeSettings, freshTag, loadSettings } = await import("../src/store/settings.ts");
export const { syncRound, takeHint } = await import("../src/sync/engine.ts");

export const incident = {
  id: "i",
  name: "Flood",
  number: "",
  mode: "exercise",
  time_zone: "UTC",
  periods: [],
};

/** What a pull gives, whether the device is refused, and each request as `[last word, body]`. */
export const server = { changes: {}, refusal: "", requests: [] };

vi.stubGlobal("fetch", async (request) => {
  const url = new URL(request.url);
  const name = url.pathname.split("/").at(-1);
  const body =
    request.method === "GET" ? Object.fromEntries(url.searchParams) : await request.json();
  server.requests.push([name, body]);
  if (server.refusal)
    return Response.json({ code: server.refusal, message: "No." }, { status: 403 });
  if (name === "holder") return Response.json(body);
  if (name === "push") {
    const all = [...body.revisions, ...body.transmissions, ...body.decisions];
    return Response.json({
      epoch: "e",
      receipts: all.map(({ id }) => ({ id, outcome: "stored", flags: [] })),
    });
  }
  const changes = {
    incident,
    epoch: "e",
    cursor: 1,
    role: "responder",
    reads_ratings: false,
    view: "one",
    forms: [],
    transmissions: [],
    set_aside: [],
    ...server.changes,
  };
  return Response.json({
    ...changes,
    is_new_view: Boolean(body.view) && body.view !== changes.view,
  });
});

/** Gives the requests that it made. */
export async function synced(changes = {}) {
  Object.assign(server, { changes, requests: [] });
  await syncRound();
  return server.requests;
}

/** An empty device in this one's place. */
export async function newDevice(name, { isJoined = true } = {}) {
  Object.assign(server, { changes: {}, refusal: "", requests: [] });
  await Promise.all(database.tables.map((table) => table.clear()));
  await changeSettings({ tag: freshTag(), name, token: "t", incidentId: "i" });
  await loadSettings();
  if (isJoined) await admit([incident], { name, position: "" });
}

export const onServer = (id, values, more = {}) => ({
  id,
  form: "213",
  reference: "7K3MQ2AB",
  cursor: 1,
  values,
  seen: { "": 1 },
  changed_at: "2026-01-01T00:00:00Z",
  ...more,
});

/** `into` is a form's id, or the number of a new form. */
export async function typed(changes, into = "213") {
  const id = /^\d{3}$/.test(into) ? await beginForm("i", into, {}) : into;
  await new OpenForm(await heldForm(id)).set(changes);
  return id;
}

export async function sendDraft(id) {
  const prepared = prepare(await heldForm(id));
  await send(prepared);
  return prepared.revision;
}

export const sent = async (changes, into) => sendDraft(await typed(changes, into));

export const listed = async () => (await heldForms("i")).map(valuesOf);
