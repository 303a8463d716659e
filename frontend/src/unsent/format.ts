/**
 * The file of unsent forms. It is text: a heading, strings for a person to paste, and then the
 * whole content in base 64, which no editor, mail program or change of encoding alters.
 */

import CRC32 from "crc-32";
import { isObject } from "../catalogue/values.ts";
import type { Entry, Incident, OwnForm, Parked, Photo, Sending } from "../store/database.ts";
import type { Person } from "../store/settings.ts";

const VERSION = 1;
const HEADING = /^\s*icsweb unsent forms, version (\d+)/;
const CONTENT = /^-----BEGIN CONTENT ([0-9A-F]{8})-----([^-]*)-----END CONTENT-----/gm;
const LINE_BYTES = 57;

export interface Unsent {
  /** The tag of the device that wrote the file, which tells its files from another's. */
  device: string;
  people: Person[];
  incidents: Incident[];
  /** `base` is the server's state, under the entries and the draft. */
  forms: Pick<
    OwnForm,
    "id" | "incidentId" | "form" | "author" | "isHeard" | "base" | "changedAt"
  >[];
  /** In the order in which they were written. */
  entries: Entry[];
  drafts: Parked[];
  sendings: Sending[];
  photos: Photo[];
}

export interface Strings {
  waiting: string[];
  drafts: string[];
}

/** Its message is for the user. */
export class UnreadableFile extends Error {}

const checkOf = (bytes: Uint8Array) =>
  (CRC32.buf(bytes) >>> 0).toString(16).toUpperCase().padStart(8, "0");

export const isUnsentFile = (text: string): boolean => HEADING.test(text);

/** The content is one line of JSON, and then the photos' bytes, end to end. */
export function writeUnsent(unsent: Unsent, { waiting, drafts }: Strings): string {
  const photos = unsent.photos.map(({ id, bytes }) => ({ id, size: bytes.byteLength }));
  const json = new TextEncoder().encode(`${JSON.stringify({ ...unsent, photos })}\n`);
  const content = new Uint8Array(photos.reduce((sum, { size }) => sum + size, json.length));
  let end = 0;
  for (const part of [json, ...unsent.photos.map(({ bytes }) => new Uint8Array(bytes))]) {
    content.set(part, end);
    end += part.length;
  }
  const lines = Array.from({ length: Math.ceil(end / LINE_BYTES) }, (_, line) =>
    btoa(String.fromCharCode(...content.subarray(line * LINE_BYTES, (line + 1) * LINE_BYTES))),
  );
  return [
    `icsweb unsent forms, version ${VERSION}`,
    "Open this file in icsweb, on the Device page or at the radio desk.",
    "Its strings can also be pasted, but they carry no pictures or signatures.",
    waiting.length ? ["", "Waiting to sync:", ...waiting] : [],
    drafts.length ? ["", "Drafts, which their authors have not sent:", ...drafts] : [],
    "",
    `-----BEGIN CONTENT ${checkOf(content)}-----`,
    lines,
    "-----END CONTENT-----",
    "",
  ]
    .flat()
    .join("\n");
}

const INSTEAD = "Nothing was taken. Its strings can still be pasted at the radio desk.";

export function readUnsent(text: string): Unsent {
  if (Number(HEADING.exec(text)?.[1]) > VERSION)
    throw new UnreadableFile(
      `This file is from a newer icsweb. Update this app, and open it again. ${INSTEAD}`,
    );
  const unsent = contentOf(text);
  if (!unsent || !isWhole(unsent))
    throw new UnreadableFile(
      `This file is damaged or cut short. Save it again if you can. ${INSTEAD}`,
    );
  return unsent;
}

function contentOf(text: string): Unsent | undefined {
  // The last: text heard at a desk, which stands among the strings, could be anything.
  const [, check, encoded = ""] = [...text.matchAll(CONTENT)].at(-1) ?? [];
  try {
    const binary = atob(encoded.replace(/\s/g, ""));
    const content = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
    if (checkOf(content) !== check) return undefined;
    let end = binary.indexOf("\n") + 1;
    const unsent = JSON.parse(new TextDecoder().decode(content.subarray(0, end)));
    const photos = unsent.photos.map(({ id, size }: { id: string; size: number }) => {
      end += size;
      return { id, bytes: content.slice(end - size, end).buffer };
    });
    return end === content.length ? { ...unsent, photos } : undefined;
  } catch {
    return undefined;
  }
}

/** That the rows have what the screens and the outbox rely on. The server judges the rest. */
function isWhole({ people, incidents, forms, entries, drafts, sendings, photos }: Unsent): boolean {
  const all = <Row>(rows: Row[], texts: (keyof Row)[], also: (row: Row) => unknown = () => true) =>
    Array.isArray(rows) &&
    rows.every(
      (row) => isObject(row) && texts.every((key) => typeof row[key] === "string") && also(row),
    );
  const isHere = (row: { incidentId: string }) => incidents.some(({ id }) => id === row.incidentId);
  const isSound = ({ id, kind, body }: Entry) =>
    body?.id === id &&
    (kind === "revisions"
      ? isObject(body.changes) && Number.isInteger(body.number)
      : kind === "transmissions"
        ? typeof body.text === "string"
        : kind === "decisions");
  return (
    all(people, ["id", "name", "position"]) &&
    all(incidents, ["id", "name", "mode", "time_zone"], ({ periods }) => Array.isArray(periods)) &&
    all(forms, ["id", "form"], isHere) &&
    all(entries, ["id"], (entry) => isHere(entry) && isSound(entry)) &&
    all(
      drafts,
      ["formId", "form", "person"],
      (each) => isHere(each) && isObject(each.seen) && all(each.cells, ["path"]),
    ) &&
    all(sendings, ["id", "formId"]) &&
    all(photos, ["id"])
  );
}
