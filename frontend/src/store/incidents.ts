import { computed, signal } from "@preact/signals";
import { liveQuery } from "dexie";
import { v4 as uuid } from "uuid";
import { definitionFor } from "../catalogue/adapted.ts";
import { database, type Incident, type Schemas, writing } from "./database.ts";
import { dropPulled } from "./pulled.ts";
import { changeSettings, type Named, settings } from "./settings.ts";

export const incidents = signal<Incident[]>([]);

export const incidentWithId = (id: string | undefined) =>
  incidents.value.find((incident) => incident.id === id);

/** The form as its incident has it, with any agency's own fields. */
export const definitionHere = ({ form, incidentId }: { form: string; incidentId: string }) =>
  definitionFor(form, incidentWithId(incidentId));

export const currentIncident = computed(() => incidentWithId(settings.value.incidentId));

/** Signing in outranks the role, before a pull has said so. */
export const isResponder = ({ role }: Incident): boolean =>
  role === "responder" && !settings.value.isAdmin;

export async function loadIncidents(): Promise<void> {
  incidents.value = await database.incidents.toArray();
}

export const followIncidents = () =>
  liveQuery(() => database.incidents.toArray()).subscribe((stored) => {
    incidents.value = stored;
  });

export async function chooseIncident(incidentId: string): Promise<void> {
  await loadIncidents();
  await changeSettings({ incidentId });
}

/** Needs no server. It is reported when this device next reaches one that knows it. */
export async function startIncident(
  details: Pick<Incident, "name" | "number" | "mode" | "time_zone">,
): Promise<string> {
  const id = uuid();
  const incident: Incident = {
    ...details,
    id,
    standing: "reported",
    kind: "",
    address: "",
    area: [],
    quiet_minutes: 60,
    closed_at: null,
    periods: [],
    adaptations: [],
    link: "local",
    cursor: 0,
  };
  await writing(() => database.incidents.add(incident));
  await chooseIncident(id);
  return id;
}

/** Note incidents that the server says we belong to. `told` is the name that it has just had. */
export const admit = (admitted: Schemas["IncidentState"][], told?: Named): Promise<void> =>
  writing(async () => {
    for (const state of admitted) {
      const known = await database.incidents.get(state.id);
      await database.incidents.put({
        cursor: 0,
        ...known,
        ...state,
        told: told ?? known?.told,
        link: "joined",
        isFromFile: false,
      });
    }
  });

/** Within a transaction, when the server may have lost what it gave receipts for. */
export async function sendAllAgain(incidentId: string): Promise<void> {
  await database.entries.where({ incidentId, stage: "pulled" }).modify({ wasPulled: true });
  await database.entries.where({ incidentId }).modify({ stage: "waiting" });
  await database.transfers
    .where({ incidentId })
    .filter(({ stage }) => stage === "receipted")
    .modify({ stage: "waiting" });
}

/** Revoked, expired, or lost by a restored server: the device cannot tell which. */
export const noteRefusal = (incidentId: string): Promise<void> =>
  writing(async () => {
    await dropPulled(incidentId);
    await sendAllAgain(incidentId);
    await database.incidents.update(incidentId, { link: "refused" });
  });

/** After an admin signs out, their incidents are no longer this device's to read. */
export const leaveAllBut = (kept: string[]): Promise<void> =>
  writing(async () => {
    for (const { id: incidentId, link } of await database.incidents.toArray()) {
      if (link === "local" || kept.includes(incidentId)) continue;
      await dropPulled(incidentId);
      const written = await Promise.all(
        [database.ownForms, database.entries, database.parked].map((table) =>
          table.where({ incidentId }).count(),
        ),
      );
      if (written.some(Boolean)) await database.incidents.update(incidentId, { link: "refused" });
      else await database.incidents.delete(incidentId);
    }
  });
