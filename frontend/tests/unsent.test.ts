import "fake-indexeddb/auto";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { decode } from "../src/des/index.ts";
import { openFile, STRINGS, UNSENT } from "../src/files/formats.ts";
import { database } from "../src/store/database.ts";
import { discardDraft } from "../src/store/drafts.ts";
import { heldForms } from "../src/store/forms.ts";
import { admit } from "../src/store/incidents.ts";
import { flush } from "../src/store/keystrokes.ts";
import { logTransmission, waitingCount } from "../src/store/outbox.ts";
import { handOver } from "../src/store/people.ts";
import { keepPhoto, photoBytes } from "../src/store/photos.ts";
import { readUnsent, writeUnsent } from "../src/unsent/format.ts";
import { gatherUnsent } from "../src/unsent/gathering.ts";
import {
  incident,
  listed,
  newDevice,
  onServer,
  sendDraft,
  sent,
  server,
  synced,
  typed,
} from "./scene.ts";

async function saved() {
  const { unsent, strings } = await gatherUnsent();
  return writeUnsent(unsent, strings);
}

const open = (content) => openFile(new File([content], "file.txt"), [UNSENT, STRINGS]);
const bodies = async () => (await database.entries.toArray()).map(({ body }) => body);
const everything = () => Promise.all(database.tables.map((table) => table.toArray()));
const copiesIn = (text) => decode(text).map(({ copy }) => copy);

beforeEach(() => newDevice("Day"));
afterEach(() => vi.restoreAllMocks());

test("a file queues the same entries once, with earlier revisions, photos and the form beneath", async () => {
  const picture = Uint8Array.from({ length: 300 }, (_, index) => index);
  await keepPhoto(picture.buffer, "p");
  const { form_id } = await sent({ message: "Café | “one”\nline" });
  await synced({ forms: [onServer("f", { message: "Asked" })] });
  await sent({ "photos/1/order": 1, "photos/1/photo": "p" }, form_id);
  await sent({ reply: "Answered" }, "f");
  await logTransmission("i", { text: "213{26~Heard}" });
  const [file, entries, forms] = [await saved(), await bodies(), await listed()];
  expect(
    copiesIn(file)
      .map(({ values }) => values.message)
      .sort(),
  ).toEqual(["Asked", "Café | “one”\nline", "Heard"]);

  await newDevice("Desk");
  expect((await open(file)).notes[0]).toBe("Took in 2 forms and 1 radio log entry.");
  expect((await open(file)).notes).toEqual(["This device already has everything in that file."]);
  expect([await bodies(), await waitingCount()]).toEqual([entries, 4]);
  expect(await listed()).toEqual(expect.arrayContaining(forms));
  expect(new Uint8Array(await photoBytes("p"))).toEqual(picture);
  expect(await database.transfers.toArray()).toMatchObject([{ id: "p", stage: "waiting" }]);
});

test("a draft is finished under a stamp that its first device cannot use", async () => {
  const { form_id } = await sent({ message: "One" });
  await typed({ message: "Two" }, form_id);
  const onlyDraft = await typed({ message: "New" });
  const file = await saved();
  await newDevice("Day");
  await open(file);
  const other = (await heldForms("i")).find(({ id }) => id !== form_id);
  expect(await sendDraft(form_id)).toMatchObject({
    tag: expect.stringMatching(/^\w{4}$/),
    seen: { "": 1 },
    changes: { message: "Two" },
  });
  expect(await sendDraft(other.id)).toMatchObject({
    tag: expect.stringMatching(/^\w{4}$/),
    author: "Day",
    changes: { message: "New" },
  });
  expect(other.id).toBe(onlyDraft);
  await open(file);
  expect([
    (await listed()).length,
    await database.drafts.count(),
    await database.parked.count(),
  ]).toEqual([2, 0, 0]);
});

test("someone else's draft waits for them, and a discarded one does not come back", async () => {
  await typed({ message: "Draft" });
  const file = await saved();
  await newDevice("Desk");
  await open(file);
  expect(await listed()).toEqual([]);
  await handOver({ name: "Day", position: "" });
  await discardDraft((await heldForms("i"))[0].id);
  await open(file);
  expect(await listed()).toEqual([]);
});

test("a later file replaces a draft that nobody has touched here, and no other", async () => {
  const clock = vi.spyOn(Date, "now").mockReturnValue(1000);
  const id = await typed({ message: "One" });
  const first = await saved();
  clock.mockRestore();
  await typed({ message: "Two" }, id);
  const second = await saved();
  await sendDraft(id);
  const third = await saved();
  await newDevice("Day");
  for (const [file, message] of [
    [first, "One"],
    [second, "Two"],
    [third, "Two"],
    [first, "Two"],
  ]) {
    await open(file);
    expect(await listed()).toEqual([{ message }]);
  }
  await newDevice("Day");
  await open(first);
  await typed({ message: "Mine" }, (await heldForms("i"))[0].id);
  await open(second);
  expect(await listed()).toEqual([{ message: "Mine" }]);
  expect(await database.parked.toArray()).toMatchObject([{ cells: [{ value: "Two" }] }]);
});

test("a device's own file changes nothing on it", async () => {
  await sent({ message: "Sent" });
  await typed({ message: "Draft" });
  const [file, before] = [await saved(), await listed()];
  await open(file);
  expect([await listed(), await waitingCount(), await database.parked.count()]).toEqual([
    before,
    1,
    0,
  ]);
});

test("an old file does not cover what its device has synced since", async () => {
  const { form_id } = await sent({ message: "Open" });
  const file = await saved();
  await newDevice("Desk");
  await synced({ forms: [onServer(form_id, { message: "Closed" }, { seen: { "": 2 } })] });
  await open(file);
  expect(await listed()).toEqual([{ message: "Closed" }]);
});

test("with storage full, the file holds the typing that was not stored, under a stamp of its own", async () => {
  const id = await typed({ subject: "Stored" });
  const transaction = database.transaction.bind(database);
  vi.spyOn(database, "transaction").mockImplementation((mode, ...rest) =>
    mode === "rw"
      ? Promise.reject(new DOMException("", "QuotaExceededError"))
      : transaction(mode, ...rest),
  );
  await typed({ message: "Not stored" }, id);
  const file = await saved();
  expect(copiesIn(file)[0].lineage.tag).toMatch(/^\w{4}$/);
  vi.restoreAllMocks();
  await flush();
  await newDevice("Day");
  await open(file);
  expect(await listed()).toEqual([{ subject: "Stored", message: "Not stored" }]);
});

test("a rating is in its author's file alone, and whoever imports it cannot read it", async () => {
  await sent({ name: "Rated person" }, "225");
  await typed({ name: "Rated too" }, "225");
  const file = await saved();
  await handOver({ name: "Night", position: "" });
  const others = await gatherUnsent();
  expect([others.leftOut, JSON.stringify(others).includes("Rated")]).toEqual([2, false]);
  await newDevice("Desk");
  await open(file);
  expect([await waitingCount(), await listed(), (await gatherUnsent()).leftOut]).toEqual([
    1,
    [],
    2,
  ]);
});

test("forms of an incident that is not joined wait until it is", async () => {
  await sent({ message: "Go" });
  const file = await saved();
  await newDevice("Desk", { isJoined: false });
  expect((await open(file)).notes[1]).toMatch("has not joined Flood");
  server.refusal = "not_a_member";
  await synced();
  expect(await waitingCount()).toBe(1);
  server.refusal = "";
  await admit([incident]);
  await synced();
  expect(await waitingCount()).toBe(0);
});

test("an incident started in the field comes with its forms", async () => {
  await database.incidents.update("i", { link: "local" });
  await sent({ message: "Go" });
  const file = await saved();
  await newDevice("Desk", { isJoined: false });
  await open(file);
  expect(await database.incidents.toArray()).toMatchObject([
    { id: "i", name: "Flood", link: "local" },
  ]);
});

test.each([
  ["cut short", (file) => file.slice(0, -100), "damaged or cut short"],
  [
    "altered",
    (file) => file.replace(/(-\n.{40})(.)/, (_, start, one) => start + (one === "A" ? "B" : "A")),
    "damaged",
  ],
  [
    "wrongly made",
    (file) =>
      writeUnsent({ ...readUnsent(file), entries: [{ id: "x" }] }, { waiting: [], drafts: [] }),
    "damaged",
  ],
  ["from a newer app", (file) => file.replace("version 1", "version 2"), "newer icsweb"],
  ["no text", () => Uint8Array.of(0xff, 0xd8, 0xff, 0, 16, 74, 70, 73, 70), "This is not"],
  ["empty", () => "", "empty"],
  ["too long to paste", () => "213{26~Go}\n".repeat(100_000), "1 MB"],
])("a file that is %s says so and changes nothing", async (_, spoil, words) => {
  await sent({ message: "Go" });
  const file = spoil(await saved());
  await newDevice("Desk");
  const before = await everything();
  await expect(open(file)).rejects.toThrow(words);
  expect(await everything()).toEqual(before);
});

const wide = (text) => Buffer.from(text, "utf16le");

test.each([
  ["with a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["with CR", (text) => text.replaceAll("\n", "\r")],
  ["as UTF-16", (text) => wide(`\ufeff${text}`)],
  ["as UTF-16 with no mark", wide],
  ["as big-endian UTF-16", (text) => wide(`\ufeff${text}`).swap16()],
  ["as Windows-1252", (text) => Buffer.from(text, "latin1")],
])("a file saved %s reads the same", async (_, resave) => {
  await sent({ message: "Café" });
  const file = await saved();
  await newDevice("Desk");
  await open(resave(file));
  expect(await listed()).toEqual([{ message: "Café" }]);
  const strings = "213{26~Café}\n213{26~Two}";
  expect((await open(resave(strings))).heard).toBe(strings);
});
