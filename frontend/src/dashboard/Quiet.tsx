/** Who has gone quiet. */

import { Ear, VolumeOff } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { titleOf } from "../catalogue/scalars.ts";
import { Empty, Tag, type Tone } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import type { Schemas } from "../store/database.ts";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import type { Picture, Resource } from "./picture.ts";
import { crewsOf, isPast, isQuiet, STATUSES, silentSince } from "./resources.ts";
import { useScene } from "./scene.ts";
import { noteHeard } from "./writing.ts";

const HOW: Record<string, string> = { radio: "by radio", sms: "by SMS", sync: "by sync" };

const devicesOf = ({ devices }: Picture) =>
  Object.entries(devices).sort(([, a], [, b]) => Date.parse(a.heard.at) - Date.parse(b.heard.at));

function Silence(props: {
  name: string;
  about: string;
  heard?: Schemas["Heard"] | null;
  since?: string;
  tone: Tone;
  children?: ComponentChildren;
}) {
  const scene = useScene();
  const { name, about, heard, since = heard?.at, tone, children } = props;
  const last = heard
    ? `${scene.clock(heard.at)} ${HOW[heard.how] ?? `on a ${heard.how}`}`
    : "never heard";
  return (
    <li class="line" data-testid="silence">
      <span class="what">
        <strong dir="auto">{name}</strong>
        <small>{[about, last].filter(Boolean).join(" · ")}</small>
      </span>
      {since && isPast(since, scene) ? (
        <Tag tone={tone} icon={VolumeOff}>
          Quiet {scene.ago(since)}
        </Tag>
      ) : (
        <span class="age">{since && scene.ago(since)}</span>
      )}
      {children}
    </li>
  );
}

const Crew = ({ card, children }: { card: Resource; children?: ComponentChildren }) => (
  <Silence
    name={card.name}
    about={[
      card.status === "assigned" ? card.place : STATUSES[card.status][0],
      children && card.contact,
    ]
      .filter(Boolean)
      .join(" · ")}
    heard={card.heard}
    since={silentSince(card)}
    tone={card.status === "assigned" ? "problem" : "waiting"}
  >
    {children}
  </Silence>
);

const Device = ({ device }: { device: Schemas["DeviceState"] }) => (
  <Silence
    name={device.name}
    about={titleOf(device.position) || "Device"}
    heard={device.heard}
    tone="waiting"
  />
);

export function Quiet() {
  const { picture, incident } = useScene();
  // A crew that is tapped keeps its place, or a second tap would log the next one as heard.
  const [places, setPlaces] = useState(new Map<string, string | undefined>());
  const [crews, devices] = [crewsOf(picture, places), devicesOf(picture)];
  function hear(card: Resource): void {
    setPlaces(new Map([[card.key, silentSince(card)], ...places]));
    noteHeard(card, incident).catch(tellFailure);
  }
  return (
    <>
      <p class="hint">
        Flagged after {count(incident.quiet_minutes, "minute")}, which an admin sets. A crew is
        heard when it or its leader checks in, sends a form or is logged at the radio desk.
      </p>
      <div class="panels">
        <Panel title="Crews" note={crews.length}>
          {!crews.length && <Empty>Crews appear here once they are on the board.</Empty>}
          <ul class="rows">
            {crews.map((card) => (
              <Crew key={card.key} card={card}>
                <button
                  type="button"
                  aria-label={`Heard now: ${card.name}`}
                  onClick={() => hear(card)}
                >
                  <Ear /> Heard now
                </button>
              </Crew>
            ))}
          </ul>
        </Panel>
        <Panel title="Devices" note={devices.length}>
          <ul class="rows">
            {devices.map(([key, device]) => (
              <Device key={key} device={device} />
            ))}
          </ul>
        </Panel>
      </div>
    </>
  );
}

export function QuietPanel() {
  const scene = useScene();
  const crews = crewsOf(scene.picture).filter((card) => isQuiet(card, scene));
  const devices = devicesOf(scene.picture).filter(([, { heard }]) => isPast(heard.at, scene));
  const atWork = (card: Resource) => Number(card.status === "assigned");
  return (
    <Panel title="Gone quiet" to="quiet" note={`Over ${scene.incident.quiet_minutes} min`}>
      {crews.length + devices.length ? (
        <Fitted class="rows" turns>
          {crews
            .sort((one, other) => atWork(other) - atWork(one))
            .map((card) => (
              <Crew key={card.key} card={card} />
            ))}
          {devices.map(([key, device]) => (
            <Device key={key} device={{ ...device, position: "" }} />
          ))}
        </Fitted>
      ) : (
        <Empty>
          {scene.incident.closed_at
            ? "The incident is closed."
            : "Every crew and device has been heard in time."}
        </Empty>
      )}
    </Panel>
  );
}
