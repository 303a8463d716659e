/** What a device stores. A released table or field keeps its meaning; add a version to change one. */

import Dexie, { type Table } from "dexie";
import type { Lineage, Seen } from "../catalogue/reference.ts";
import type { Values } from "../catalogue/values.ts";
import type { components } from "../generated/api.ts";
import type { Named } from "./settings.ts";

export type Schemas = components["schemas"];

export type Incident = Schemas["IncidentState"] & {
  /** local: started here, and unknown to the server. refused: the server no longer lets us in. */
  link: "local" | "joined" | "refused";
  cursor: number;
  epoch?: string;
  /** The epoch of our receipts, if a push has learnt of a restore before a pull did. */
  receiptEpoch?: string;
  /** The server's time at the last complete pull. */
  pulledAt?: string;
  /** Unknown until the first pull. */
  role?: Schemas["Changes"]["role"];
  reads_ratings?: boolean;
  /** The server's name for what this device may read. */
  view?: string;
  /** Who holds the device, as the server was last told, and as it was at the last pull. */
  told?: Named;
  pulledAs?: Named;
  /** Known from another device's file, and never joined here. */
  isFromFile?: boolean;
};

/** A form that this device began or wrote in. */
export interface OwnForm {
  id: string;
  incidentId: string;
  form: string;
  /** Empty if this device began the form; otherwise its own, for this form alone. */
  tag: string;
  /** The person who began it, if that was here or the form came in a file. */
  author?: string;
  /** The form as the server last gave it, for when it no longer does; and to whom it gave it. */
  base?: ServerForm;
  readAs?: Named;
  /** False until someone types in it: a form opened by mistake leaves nothing behind. */
  isTouched: boolean;
  /** Known only from a string heard here, under an id that the server does not have. */
  isHeard?: boolean;
  /** The last row number given out, by table. */
  lastRows: Record<string, number>;
  /** What had been seen of the form when the draft began. */
  draftSeen?: Seen;
  /** Part of that was known only from a string. */
  isDraftSecondHand?: boolean;
  /** The revision whose string was last shown. It may have been read out, so its number is spent. */
  shown?: { id: string; number: number; digest: number };
  /** The cells of strings that were shown and not sent. The next revision says what became of them. */
  shownPaths?: string[];
  changedAt: number;
}

/** One cell of a draft. */
export interface DraftCell {
  formId: string;
  path: string;
  value: unknown;
  at: number;
}

/** A draft that waits for its author to take the device. */
export interface Parked {
  id: string;
  incidentId: string;
  formId: string;
  form: string;
  person: string;
  cells: Omit<DraftCell, "formId">[];
  seen: Seen;
  isSecondHand?: boolean;
  /** For a form begun under the empty tag, of which the draft may be all that there is. */
  begun?: Pick<OwnForm, "author" | "lastRows">;
  changedAt: number;
}

/** A draft taken from a file, remembered so that importing again does not bring it back. */
export interface Imported {
  digest: string;
  /** Where it was written: the device's tag, and its ids for the form and the person. */
  source: { device: string; formId: string; person: string };
  /** Its form here. */
  formId: string;
  changedAt: number;
}

interface Queued<Kind, Body> {
  sequence?: number;
  id: string;
  incidentId: string;
  formId?: string;
  kind: Kind;
  body: Body;
  /**
   * waiting: in the outbox. receipted: the server has it. pulled: and what we hold from the server
   * includes it. set_aside: the server has it but could not file it.
   */
  stage: "waiting" | "receipted" | "pulled" | "set_aside";
  flags?: string[];
  /** Who held the device. */
  person?: string;
  /** The server had merged it, before what was pulled was dropped or it came here in a file. */
  wasPulled?: boolean;
}

/** What this device knows of a transmission before the server does. */
export interface Noted {
  /** What the server will most likely make of it. */
  expected?: Pick<Schemas["TransmissionState"], "state" | "message" | "cause">;
  /** For a string heard: what it says of its form, to show until the server has merged it. */
  heard?: { lineage: Lineage; values: Values; isChanges: boolean };
  /** For a string sent: its receipt came back. */
  isAcknowledged?: boolean;
}

/** A string that this device sent, with what is needed to answer a receipt or a request for it. */
export interface Sending {
  /** That of its transmission. */
  id: string;
  formId: string;
  revisionId: string;
  digest: string;
  isAcknowledged?: boolean;
  /** The message's name, and its parts, if it went in parts. */
  name: string;
  parts: string[];
  ticked: number[];
  /** Its channel and station. */
  route: string;
  /** For the full profile: the form as it then was, which later changes can be measured against. */
  state?: { tag: string; number: number; values: Values };
  at: number;
}

/** Kept for good, so that it can be sent again if the server is restored from a backup. */
export type Entry =
  | Queued<"revisions", Schemas["NewRevision"]>
  | (Queued<"transmissions", Schemas["NewTransmission"]> & Noted)
  | (Queued<"decisions", Schemas["Decision"]> & Pick<Noted, "heard">);

/** A JPEG, as bytes: Safari has lost Blobs kept in IndexedDB. */
export interface Photo {
  id: string;
  bytes: ArrayBuffer;
}

/** A form's photo on its way up, after the text, or on its way down. */
export interface Transfer {
  id: string;
  formId: string;
  incidentId: string;
  stage: "waiting" | "receipted" | "wanted" | "fetched";
  /** What has come so far of one that is wanted. */
  held?: ArrayBuffer;
}

type Pulled<Name extends keyof Schemas> = Schemas[Name] & { incidentId: string };
export type ServerForm = Pulled<"FormState">;
export type ServerTransmission = Pulled<"TransmissionState">;

export const database = new Dexie("icsweb", { chromeTransactionDurability: "strict" }) as Dexie & {
  settings: Table<{ key: string; value: unknown }, string>;
  incidents: Table<Incident, string>;
  ownForms: Table<OwnForm, string>;
  drafts: Table<DraftCell, [string, string]>;
  parked: Table<Parked, string>;
  imported: Table<Imported, string>;
  entries: Table<Entry, number>;
  forms: Table<ServerForm, string>;
  transmissions: Table<ServerTransmission, string>;
  sendings: Table<Sending, string>;
  photos: Table<Photo, string>;
  transfers: Table<Transfer, [string, string]>;
  /** The dashboard's last picture, for when the server is out of reach. */
  boards: Table<{ incidentId: string; picture: unknown }, string>;
};

database.version(1).stores({
  settings: "key",
  incidents: "id",
  ownForms: "id, incidentId",
  drafts: "[formId+path], formId",
  parked: "id, incidentId, formId",
  imported: "digest",
  entries: "++sequence, &id, formId, incidentId, [incidentId+stage], stage",
  forms: "id, incidentId",
  transmissions: "id, incidentId",
  sendings: "id, formId, digest, name",
  photos: "id",
  transfers: "[formId+id], incidentId, stage",
  boards: "incidentId",
});

/** All or nothing, and tried once more on a fresh connection. */
export async function writing<Result>(work: () => Promise<Result>): Promise<Result> {
  const run = () => database.transaction("rw", database.tables, work);
  try {
    return await run();
  } catch {
    // iOS closes the connection under an open page: https://github.com/enketo/enketo/pull/1576
    database.close({ disableAutoOpen: false });
    await database.open();
    return run();
  }
}
