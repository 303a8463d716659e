/** The real store and sync code, against a scripted server. */

import "fake-indexeddb/auto";
import { beforeEach, expect, test, vi } from "vitest";

vi.stubGlobal("location", { origin: "http://127.0.0.1" });
const { database } = await import("../src/store/database.ts");
const { beginForm, discardDraft, storeEdits } = await import("../src/store/drafts.ts");
const { heldForm, heldForms, valuesOf } = await import("../src/store/forms.ts");
const { admit } = await import("../src/store/incidents.ts");
const { OpenForm } = await import("../src/store/open-form.ts");
const { noteShown, prepare, send, waitingCount } = await import("../src/store/outbox.ts");
const { keepPhoto } = await import("../src/store/photos.ts");
const { pull } = await import("../src/sync/pull.ts");
const { push } = await import("../src/sync/push.ts");

const incident = {
  id: "i",
  name: "Flood",
  number: "",
  mode: "exercise",
  time_zone: "UTC",
  periods: [],
};

const answer = (reply) =>
  vi.stubGlobal("fetch", async (request) =>
    reply(request.method === "POST" && (await request.json())),
  );
const receipting = (chosen = (all) => all) =>
  answer(({ revisions }) =>
    Response.json({
      epoch: "e",
      receipts: chosen(revisions).map(({ id }) => ({ id, outcome: "stored", flags: [] })),
    }),
  );

function pulled(forms, more = {}) {
  answer(() =>
    Response.json({
      incident,
      epoch: "e",
      cursor: 1,
      forms,
      transmissions: [],
      ...more,
    }),
  );
  return pull("i");
}

async function typed(changes, id) {
  const form = new OpenForm(await heldForm(id ?? (await beginForm("i", "213", {}))));
  await form.set(changes);
  return heldForm(form.held.value.id);
}

async function sent(changes, id) {
  const prepared = prepare(await typed(changes, id));
  await send(prepared);
  return prepared;
}

beforeEach(async () => {
  await Promise.all(database.tables.map((table) => table.clear()));
  await admit([incident]);
});

test("a draft stays on the device until its author sends it", async () => {
  await typed({ message: "Private" });
  expect(await waitingCount()).toBe(0);
});

test.each([
  ["a captive portal's page", () => new Response("<html>Sign in</html>")],
  ["someone else's JSON", () => Response.json({ ok: true })],
  [
    "receipts for other entries",
    () => Response.json({ epoch: "e", receipts: [{ id: "x", outcome: "stored" }] }),
  ],
  ["a server error", () => new Response("", { status: 500 })],
  ["a dropped connection", () => Promise.reject(new TypeError("Failed to fetch"))],
])("%s is not a receipt", async (_, reply) => {
  await sent({ message: "Go" });
  answer(reply);
  await expect(push("i")).rejects.toThrow();
  expect(await waitingCount()).toBe(1);
});

test("only the entries that the receipts name leave the outbox", async () => {
  const [, second] = [await sent({ message: "One" }), await sent({ message: "Two" })];
  receipting((all) => all.slice(0, 1));
  await push("i").catch(() => {});
  const waiting = await database.entries.where({ stage: "waiting" }).toArray();
  expect(waiting.map(({ id }) => id)).toEqual([second.revision.id]);
});

test("a link that drops large requests still makes progress", async () => {
  for (let number = 0; number < 12; number++) await sent({ message: `Message ${number}` });
  receipting((all) => (all.length > 2 ? null : all));
  for (let attempt = 0; attempt < 40; attempt++) await push("i").catch(() => {});
  expect(await waitingCount()).toBe(0);
});

test("a revision holds what changed, and sending again unchanged makes no other", async () => {
  const { formId } = await sent({ message: "Go", subject: "Slip" });
  const { revision } = await sent({ message: "Go", subject: "" }, formId);
  expect([revision.number, revision.changes]).toEqual([2, { subject: null }]);
  await send(prepare(await heldForm(formId)));
  expect(await waitingCount()).toBe(2);
});

test("a number that was shown is never used for other content", async () => {
  const first = prepare(await typed({ message: "Go" }));
  await noteShown(first);
  expect(prepare(await heldForm(first.formId)).revision).toMatchObject({
    id: first.revision.id,
    number: 1,
  });
  expect(prepare(await typed({ message: "Stay" }, first.formId)).revision.number).toBe(2);
});

test("a draft does not claim to have seen what came while it was being written", async () => {
  const theirs = (values, number) =>
    pulled([{ id: "f", form: "213", values, seen: { "": number } }]);
  await theirs({ message: "One" }, 1);
  await typed({ reply: "Mine" }, "f");
  await theirs({ message: "One", reply: "Theirs" }, 3);
  expect(prepare(await heldForm("f")).revision).toMatchObject({ number: 4, seen: { "": 1 } });
});

test("a draft from before a restore still gets a number above all that it saw", async () => {
  const form = { id: "f", form: "213", values: { message: "One" }, seen: { "": 5 } };
  await pulled([form]);
  await typed({ reply: "Mine" }, "f");
  await pulled([{ ...form, seen: { "": 1 } }], { epoch: "another", is_from_start: true });
  expect(prepare(await heldForm("f")).revision).toMatchObject({ number: 6, seen: { "": 5 } });
});

test("the next revision says what became of a string that was shown and not sent", async () => {
  const { formId } = await sent({ message: "Open" });
  await noteShown(prepare(await typed({ message: "Closed", "photos/1/order": 1 }, formId)));
  await discardDraft(formId);
  const { revision } = await sent({ subject: "Road" }, formId);
  expect(revision.changes).toEqual({ message: "Open", "photos/1/removed": true, subject: "Road" });
  expect((await sent({ subject: "Bridge" }, formId)).revision.changes).toEqual({
    subject: "Bridge",
  });
});

test("a string sent late from another tab does not bring back its old text", async () => {
  const north = prepare(await typed({ message: "North" }));
  await noteShown(north);
  await sent({ message: "South" }, north.formId);
  await send(north);
  expect(valuesOf(await heldForm(north.formId)).message).toBe("South");
});

test("drafts on two copies of one form are both kept when the copies unite", async () => {
  const copy = (id, more) => ({ id, form: "213", values: { message: "Go" }, seen: {}, ...more });
  await pulled([copy("one"), copy("two")]);
  await typed({ reply: "First" }, "one");
  await typed({ reply: "Second" }, "two");
  await pulled([
    copy("one", { merged_into: "it" }),
    copy("two", { merged_into: "it" }),
    copy("it"),
  ]);
  expect(valuesOf(await heldForm("it")).reply).toBe("First\nSecond");
});

test("what was sent stays in view until a pull includes it, and then the server's word stands", async () => {
  const { formId } = await sent({ message: "Mine" });
  const form = { id: formId, form: "213", values: { message: "Theirs" }, seen: {} };
  await pulled([form]);
  expect(valuesOf(await heldForm(formId)).message).toBe("Mine");
  receipting();
  await push("i");
  await pulled([form]);
  expect(valuesOf(await heldForm(formId)).message).toBe("Theirs");
});

test("a restored server is sent everything again", async () => {
  await sent({ message: "Go" });
  receipting();
  await push("i");
  await pulled([], { epoch: "another", is_from_start: true });
  expect(await waitingCount()).toBe(1);
});

test("a draft on a radio copy follows it to the original", async () => {
  const copy = { id: "copy", form: "213", values: { message: "Go" }, seen: { "": 1 } };
  await pulled([copy]);
  await typed({ reply: "Going" }, "copy");
  await pulled([
    { ...copy, merged_into: "original" },
    { ...copy, id: "original" },
  ]);
  const [only, ...others] = await heldForms("i");
  expect([only.id, valuesOf(only), others]).toEqual([
    "original",
    { message: "Go", reply: "Going" },
    [],
  ]);
});

test("a discarded draft can be had back", async () => {
  const { id } = await typed({ message: "Go" });
  const undo = await discardDraft(id);
  expect(await heldForms("i")).toEqual([]);
  await undo();
  expect((await heldForms("i")).map(valuesOf)).toEqual([{ message: "Go" }]);
});

test("a discarded draft's photos leave the device, unless another form has them or it is had back", async () => {
  const names = ["drafted", "only", "pulled", "sent"];
  for (const name of names) await keepPhoto(new ArrayBuffer(1), name);
  await typed({ "photos/1/photo": "drafted" });
  await sent({ "photos/1/photo": "sent" });
  await pulled([{ id: "f", form: "213", values: { sketch: { photo: "pulled" } }, seen: {} }]);
  const { id } = await typed(
    Object.fromEntries(names.map((name) => [`photos/${name}/photo`, name])),
  );
  const undo = await discardDraft(id);
  expect(await database.photos.toCollection().keys()).toEqual(["drafted", "pulled", "sent"]);
  await undo();
  expect(await database.photos.toCollection().keys()).toEqual(names);
});

test("a paste of many cells asks no more of the database than one keystroke does", async () => {
  const asked = async (count) => {
    const form = new OpenForm(await typed({ message: "Go" }));
    const cells = Array.from({ length: count }, (_, row) => [`photos/${row}/caption`, "Dike"]);
    const calls = ["get", "query", "count", "mutate"].flatMap((call) =>
      database.tables.map((table) => vi.spyOn(table.core, call)),
    );
    await form.set(Object.fromEntries(cells));
    const made = calls.flatMap(({ mock }) => mock.calls).length;
    for (const call of calls) call.mockRestore();
    expect(valuesOf(await heldForm(form.held.value.id)).photos).toHaveLength(count);
    return made;
  };
  const one = await asked(1);
  expect([one > 0, await asked(300)]).toEqual([true, one]);
});

test("a keystroke that a killed browser left behind does not come back over what was sent", async () => {
  const { formId } = await sent({ message: "Go now" });
  const left = { formId, incidentId: "i", form: "213", seen: {}, at: Date.now() - 1000 };
  const edits = [
    { ...left, path: "message", value: "Go no" },
    { ...left, path: "subject", value: "Never stored" },
  ];
  await storeEdits(edits, { areOld: true });
  expect(valuesOf(await heldForm(formId))).toEqual({ message: "Go now", subject: "Never stored" });
});
