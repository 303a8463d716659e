import "fake-indexeddb/auto";
import { beforeEach, expect, test } from "vitest";
import { encode } from "../src/des/index.ts";
import { communicationsLog } from "../src/desk/communications.ts";
import { assess, take } from "../src/desk/taking.ts";
import { itemsOf } from "../src/desk/traffic.ts";
import { piecesOf } from "../src/relay/pieces.ts";
import { database } from "../src/store/database.ts";
import { heldForm } from "../src/store/forms.ts";
import { logTransmission, waitingCount } from "../src/store/outbox.ts";
import { resumeDraft } from "../src/store/parked.ts";
import { handOver } from "../src/store/people.ts";
import { keepPhoto } from "../src/store/photos.ts";
import { changeSettings } from "../src/store/settings.ts";
import { radioLog, WITHHELD } from "../src/store/transmissions.ts";
import {
  listed,
  newDevice,
  onServer,
  sendDraft,
  sent,
  server,
  synced,
  takeHint,
  typed,
} from "./scene.ts";

const passTo = (name) => handOver({ name, position: "" });
const asked = (requests) => requests.map(([name, body]) => body.name ?? name);
const RATING = { name: "Rated person" };

async function heard(copy) {
  const [item] = itemsOf(piecesOf(encode(copy).string), [], undefined);
  await take(assess(item, await database.incidents.get("i"), []), "file", "");
}

beforeEach(() => newDevice("Day"));

test("a new view replaces what was pulled, and sends nothing again", async () => {
  const { form_id } = await sent({ message: "Mine" });
  const mine = onServer(form_id, { message: "Corrected" }, { seen: { "": 1, AAAA: 2 } });
  await synced({
    role: "command",
    reads_ratings: true,
    forms: [mine, onServer("f", { message: "Theirs" })],
  });
  const requests = await synced({ view: "two", forms: [mine] });
  expect(requests).toEqual([["changes", expect.objectContaining({ view: "one" })]]);
  expect(await listed()).toEqual([{ message: "Corrected" }]);
  expect(await database.entries.toArray()).toMatchObject([{ stage: "pulled" }]);
  expect(await database.incidents.get("i")).toMatchObject({
    view: "two",
    role: "responder",
    reads_ratings: false,
  });
});

test("a new name reaches the server once, however long it had to wait", async () => {
  expect(asked(await synced())).toEqual(["changes"]);
  await changeSettings({ name: "Day lead" });
  server.refusal = "cannot_store";
  await expect(synced()).rejects.toThrow();
  server.refusal = "";
  expect(asked(await synced())).toEqual(["Day lead", "changes"]);
  expect(asked(await synced())).toEqual(["changes"]);
});

test("a reply is pushed while the server has the name that may read its message", async () => {
  await synced({ forms: [onServer("f", { message: "To Day" })] });
  await sent({ reply: "First" }, "f");
  await typed({ reply: "Second" }, "f");
  await passTo("Night");
  expect(asked(await synced({ view: "two" }))).toEqual(["push", "Night", "changes"]);
  expect(await listed()).toEqual([]);
  await passTo("Day");
  await sendDraft("f");
  await passTo("Night");
  expect(asked(await synced({ view: "two" }))).toEqual(["Day", "push", "Night", "changes"]);
});

test("a hint of a cursor that the device has reached asks nothing", async () => {
  await synced({ cursor: 5 });
  server.requests = [];
  await takeHint("i", 5);
  expect(server.requests).toEqual([]);
  await takeHint("i", 6);
  expect(asked(server.requests)).toEqual(["changes"]);
});

test.each(["not_a_member", "stranger"])(
  "a device refused as %s keeps only its own work, whole",
  async (code) => {
    const { form_id } = await sent({ message: "Mine" });
    for (const id of ["borrowed", "theirs"]) await keepPhoto(new ArrayBuffer(1), id);
    await synced({
      forms: [
        onServer(form_id, { message: "Mine, corrected", reply: "Seen" }),
        onServer("asked", { message: "Asked" }),
        onServer("other", { message: "Other" }),
      ],
    });
    await database.transfers.bulkAdd(
      ["borrowed", "theirs"].map((id) => ({
        id,
        formId: "other",
        incidentId: "i",
        stage: "fetched",
      })),
    );
    await typed({ reply: "Half written", "photos/1/photo": "borrowed" }, "asked");
    server.refusal = code;
    await synced();
    expect(await listed()).toMatchObject([
      { message: "Asked", reply: "Half written" },
      { message: "Mine, corrected", reply: "Seen" },
    ]);
    expect([await heldForm("other"), await database.photos.toCollection().primaryKeys()]).toEqual([
      undefined,
      ["borrowed"],
    ]);
    server.refusal = "";
    const [[, { revisions }]] = await synced();
    expect(revisions).toMatchObject([{ form_id, changes: { message: "Mine" } }]);
  },
);

test("a form heard here stays readable when the server stops giving it", async () => {
  await synced({
    forms: [
      onServer("3cc74b89-4b00-4000-8000-000000000000", { message: "Heard", reply: "Pulled" }),
    ],
  });
  await heard({ form: "213", values: { message: "Heard" }, reference: "7K3MQ2AB" });
  await synced();
  await synced({ view: "two" });
  expect(await listed()).toEqual([{ message: "Heard" }]);
});

test("drafts leave with their author and come back, while sent forms sync under their name", async () => {
  await sent({ message: "Sent" });
  const id = await typed({ message: "Draft" });
  await passTo("Night");
  expect([await listed(), await heldForm(id)]).toEqual([[{ message: "Sent" }], undefined]);
  const [[, { revisions }]] = await synced();
  expect(revisions).toMatchObject([{ author: "Day" }]);
  await passTo(" day");
  expect(await sendDraft(id)).toMatchObject({ tag: "", number: 1, changes: { message: "Draft" } });
});

test("correcting a name hands nothing over", async () => {
  await typed({ message: "Draft" });
  await changeSettings({ name: "Day lead" });
  await handOver({ name: "Day lead", position: "OSC" });
  expect(await listed()).toEqual([{ message: "Draft" }]);
});

test("a draft that comes back does not claim to have seen what the next person sent", async () => {
  const { form_id } = await sent({ message: "Open" });
  await typed({ message: "Closed" }, form_id);
  await passTo("Night");
  expect(await sent({ message: "One lane" }, form_id)).toMatchObject({
    tag: "",
    number: 2,
    author: "Night",
  });
  await passTo("Day");
  const revision = await sendDraft(form_id);
  expect(revision).toMatchObject({
    tag: expect.stringMatching(/^\w{4}$/),
    seen: { "": 1 },
    changes: { message: "Closed" },
  });
});

test("the next person can take over an urgent draft on purpose", async () => {
  const id = await typed({ message: "Evacuate" });
  await passTo("Night");
  await resumeDraft((await database.parked.toArray())[0].id);
  expect(await sendDraft(id)).toMatchObject({ author: "Night", changes: { message: "Evacuate" } });
});

test("a rating is shown to its author and to command, and to nobody else", async () => {
  const { id, form_id } = await sent(RATING, "225");
  await logTransmission("i", { text: "225{1~Rated person}", revision_id: id }, { formId: form_id });
  const shown = async () => [
    (await listed()).length,
    Number(Boolean(await heldForm(form_id))),
    (await radioLog("i")).filter(({ text }) => text.includes("Rated")).length,
  ];
  await synced({
    forms: [onServer(form_id, RATING, { form: "225" })],
    transmissions: (await radioLog("i")).map((each) => ({
      ...each,
      occurred_at: "2026-01-01T00:00:00Z",
    })),
  });
  expect(await shown()).toEqual([1, 1, 1]);
  await passTo("Night");
  expect(await shown()).toEqual([0, 0, 0]);
  await synced({ reads_ratings: true });
  expect(await shown()).toEqual([1, 1, 1]);
});

test("a rating filed at a desk goes to the server, and stays out of the list, the log and the 309", async () => {
  await heard({ form: "225", values: RATING, reference: "7K3MQ2AB" });
  await heard({ form: "213", values: { message: "Engine 225 (north)" } });
  const log = await radioLog("i");
  expect([await waitingCount(), await listed()]).toEqual([2, []]);
  expect(log.filter(({ text }) => text === WITHHELD)).toHaveLength(1);
  const rows = JSON.stringify(communicationsLog(log, await database.incidents.get("i")).messages);
  expect([/Rated/.test(rows), /A rating/.test(rows), /Engine 225/.test(rows)]).toEqual([
    false,
    true,
    true,
  ]);
});
