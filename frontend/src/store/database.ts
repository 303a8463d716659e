/** What a device stores. A released table or field keeps its meaning; add a version to change one. */

import Dexie, { type Table } from "dexie";
import type { Lineage, Seen } from "../catalogue/reference.ts";
import type { Values } from "../catalogue/values.ts";
import type { components } from "../generated/api.ts";

export type Schemas = components["schemas"];

export type Incident = Schemas["IncidentState"] & {
  /** local: started here, and unknown to the server. refused: the server no longer lets us in. */
  link: "local" | "joined" | "refused";
  cursor: number;
  epoch?: string;
  /** The server's time at the last complete pull. */
  pulledAt?: string;
  /** Unknown until the first pull. */
  role?: Schemas["Changes"]["role"];
};

/** A form that this device began or wrote in. */
export interface OwnForm {
  id: string;
  incidentId: string;
  form: string;
  /** Empty if this device began the form; otherwise the device's tag. */
  tag: string;
  /** False until someone types in it: a form opened by mistake leaves nothing behind. */
  isTouched: boolean;
  /** Known only from a string heard here, under an id that the server does not have. */
  isHeard?: boolean;
  /** The last row number given out, by table. */
  lastRows: Record<string, number>;
  /** What had been seen of the form when the draft began. */
  draftSeen?: Seen;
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
}

type Pulled<Name extends keyof Schemas> = Schemas[Name] & { incidentId: string };
export type ServerForm = Pulled<"FormState">;
export type ServerTransmission = Pulled<"TransmissionState">;
export type SetAside = Pulled<"SetAsideState">;

export const database = new Dexie("icsweb", { chromeTransactionDurability: "strict" }) as Dexie & {
  settings: Table<{ key: string; value: unknown }, string>;
  incidents: Table<Incident, string>;
  ownForms: Table<OwnForm, string>;
  drafts: Table<DraftCell, [string, string]>;
  entries: Table<Entry, number>;
  forms: Table<ServerForm, string>;
  transmissions: Table<ServerTransmission, string>;
  sendings: Table<Sending, string>;
  photos: Table<Photo, string>;
  transfers: Table<Transfer, [string, string]>;
  setAside: Table<SetAside, [string, number]>;
  /** The dashboard's last picture, for when the server is out of reach. */
  boards: Table<{ incidentId: string; picture: unknown }, string>;
};

database.version(1).stores({
  settings: "key",
  incidents: "id",
  ownForms: "id, incidentId",
  drafts: "[formId+path], formId",
  entries: "++sequence, &id, formId, incidentId, [incidentId+stage], stage",
  forms: "id, incidentId",
  transmissions: "id, incidentId",
  sendings: "id, formId, digest, name",
  photos: "id",
  transfers: "[formId+id], incidentId, stage",
  setAside: "[incidentId+cursor], incidentId",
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
