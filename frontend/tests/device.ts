/** What a user does and sees on one device, through the functions that the screens call. */

import { decode, encode } from "../src/des/index.ts";
import { assess, keep, settle, take } from "../src/desk/taking.ts";
import { itemsOf } from "../src/desk/traffic.ts";
import { loadPacker } from "../src/relay/packing/index.ts";
import { piecesOf } from "../src/relay/pieces.ts";
import { split } from "../src/relay/splitting.ts";
import { changesSince } from "../src/send/changes.ts";
import { toCells } from "../src/store/cells.ts";
import { database } from "../src/store/database.ts";
import { beginForm, discardDraft } from "../src/store/drafts.ts";
import { heldForm, heldForms, valuesOf } from "../src/store/forms.ts";
import { currentIncident, loadIncidents } from "../src/store/incidents.ts";
import { layered } from "../src/store/layers.ts";
import { OpenForm } from "../src/store/open-form.ts";
import { noteShown, prepare, send as sendPrepared } from "../src/store/outbox.ts";
import { resumeDraft } from "../src/store/parked.ts";
import { keepPhoto, photoBytes } from "../src/store/photos.ts";
import { addRow as addRowTo } from "../src/store/rows.ts";
import { acknowledgedState, sendByRadio } from "../src/store/sendings.ts";
import { loadSettings } from "../src/store/settings.ts";
import { radioLog } from "../src/store/transmissions.ts";
import { connection, serverTrouble, syncNow } from "../src/sync/engine.ts";
import { join as joinWith } from "../src/sync/joining.ts";
import { movePhotos } from "../src/sync/photos.ts";
import { writeUnsent } from "../src/unsent/format.ts";
import { gatherUnsent } from "../src/unsent/gathering.ts";

export { withChanges } from "../src/dashboard/picture.ts";
export { sendChanges } from "../src/store/outbox.ts";
export { openUnsent as openFile } from "../src/unsent/opening.ts";

const incident = () => currentIncident.value;
const opened = async (id) => new OpenForm(await heldForm(id));

export const close = () => database.close();

export async function join(code, name) {
  await loadSettings();
  await joinWith({ code, name, position: "" });
}

export async function sync() {
  await syncNow();
  if (connection.value === "online") await movePhotos();
  await Promise.all([loadSettings(), loadIncidents()]);
  return { connection: connection.value, trouble: serverTrouble.value };
}

/** Each form as its page shows it. */
export async function forms() {
  return (await heldForms(incident().id)).map((held) => ({
    id: held.id,
    form: held.form,
    cells: Object.fromEntries(toCells(valuesOf(held))),
    draft: held.draft.map(({ path }) => path),
    conflicts: held.server?.conflicts ?? [],
    withheld: Object.fromEntries(
      [...layered(held).withheld].map(([path, { value }]) => [path, value]),
    ),
    isKept: Boolean(held.isKept),
  }));
}

export const outbox = async () =>
  (await database.entries.toArray())
    .filter(({ stage }) => stage !== "pulled")
    .map(({ kind, stage, flags }) => [kind, stage, flags]);

export const log = () => radioLog(incident().id);

export const begin = (form, values) => beginForm(incident().id, form, values, { isTouched: true });
export const type = async (id, changes) => (await opened(id)).set(changes);
export const discard = async (id) => void (await discardDraft(id));
export const send = async (id) => void (await sendPrepared(prepare(await heldForm(id))));

/** Photos are given and taken in hexadecimal. */
export const takePhoto = (digits) => keepPhoto(Uint8Array.from(Buffer.from(digits, "hex")).buffer);
export const photo = async (id) => Buffer.from((await photoBytes(id)) ?? []).toString("hex");

export async function addRow(id, table, row) {
  const form = await opened(id);
  const path = await addRowTo(form, table, row);
  await form.set({});
  return path;
}

/** The send sheet. Gives the texts for the air. Without `isLogged`, they were only read off it. */
export async function radio(id, { profile, parts, isLogged = true }) {
  const held = await heldForm(id);
  const prepared = prepare(held);
  await noteShown(prepared);
  const changes =
    profile === "changes" && changesSince(await acknowledgedState(held.id), held, prepared);
  const isStandard = profile === "standard";
  const copy = { ...(changes || prepared.copy), mode: incident().mode };
  const { string } = encode(copy, { standard: isStandard });
  const message = parts === "packed" ? (await loadPacker()).pack(string) : string;
  const { name, texts } = parts ? split(message, { kind: "sms", length: 160 }) : {};
  const outgoing = { string, digest: decode(string)[0].digest, isStandard, channel: "" };
  if (isLogged) await sendByRadio(prepared, { ...outgoing, name, parts: texts });
  return { texts: texts ?? [string], string, isChanges: Boolean(changes) };
}

/** Paste at the desk, and file or keep. Gives the answers to send back. */
export async function hear(text, action = "file") {
  const logged = await log();
  const answers = [];
  for (const item of itemsOf(piecesOf(text), logged, await loadPacker())) {
    if (item.reading?.fault) await keep(item.pieces[0], incident().id, "");
    else if (item.pieces.length || item.reading)
      answers.push(await take(assess(item, incident(), logged), action, "Field"));
  }
  return answers.filter(Boolean);
}

export async function decide(id, action) {
  const logged = (await log()).find((each) => each.id === id);
  return settle(logged, incident(), action);
}

export async function saveFile() {
  const { unsent, strings } = await gatherUnsent();
  return writeUnsent(unsent, strings);
}

export async function takeOverDrafts() {
  for (const { id } of await database.parked.toArray()) await resumeDraft(id);
}
