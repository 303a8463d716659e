import type { Schemas } from "../store/database.ts";
import { admit, chooseIncident, leaveAllBut } from "../store/incidents.ts";
import { handOver } from "../store/people.ts";
import { changeSettings, settings } from "../store/settings.ts";
import { answerTo, server } from "./server.ts";

const isAdmission = (data: Schemas["Admission"]) => data.token && Array.isArray(data.incidents);

export async function join(body: Required<Schemas["Joining"]>): Promise<void> {
  const { token, incidents } = await answerTo(server.POST("/api/v1/join", { body }), isAdmission);
  const person = { name: body.name, position: body.position };
  await changeSettings({ token });
  await handOver(person);
  await admit(incidents, person);
  if (incidents[0]) await chooseIncident(incidents[0].id);
}

export async function signIn(body: Schemas["SigningIn"]): Promise<void> {
  const { token, incidents } = await answerTo(
    server.POST("/api/v1/sign-in", { body }),
    isAdmission,
  );
  await changeSettings({ token, isAdmin: true, name: settings.peek().name || body.username });
  await admit(incidents);
  if (incidents[0] && incidents.length === 1) await chooseIncident(incidents[0].id);
}

export async function signOut(): Promise<void> {
  const kept = await answerTo(server.POST("/api/v1/sign-out"), Array.isArray);
  await changeSettings({ isAdmin: false });
  await leaveAllBut(kept.map(({ id }) => id));
}

export async function refreshIncidents(): Promise<void> {
  await admit(await answerTo(server.GET("/api/v1/incidents"), Array.isArray));
}
