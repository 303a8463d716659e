import { Flag, MessageSquare, QrCode } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { InstallOffer } from "../device/InstallOffer.tsx";
import { ModeTag } from "../shell/Header.tsx";
import { Tag, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { chooseIncident, incidents } from "../store/incidents.ts";
import { settings } from "../store/settings.ts";
import { refreshIncidents } from "../sync/joining.ts";

function standingOf({ link, standing, isFromFile }: Incident): string {
  if (link === "local") return "Only on this device";
  if (link === "refused") return isFromFile ? "From a file, not joined" : "No longer joined";
  return standing === "reported" ? "Reported, waiting for an admin" : "Joined";
}

export function Incidents() {
  const { token, isAdmin, incidentId } = settings.value;
  useEffect(() => {
    // Offline, the list that we have will do.
    if (token) refreshIncidents().catch(() => {});
  }, [token]);
  const known = [...incidents.value].sort((one, other) => one.name.localeCompare(other.name));
  return (
    <div class="page narrow">
      <Title name={known.length ? "Choose an incident" : "ICS forms, with or without a network"} />
      {!known.length && (
        <p class="lead">
          Fill forms on this device. Send them by radio or text message, or let them sync when the
          command post is in reach.
        </p>
      )}
      <InstallOffer />
      {known.length > 0 && (
        <ul class="list">
          {known.map((incident) => (
            <li key={incident.id}>
              <button
                type="button"
                class="line"
                aria-current={incident.id === incidentId || undefined}
                onClick={() => chooseIncident(incident.id).then(() => go(""), tellFailure)}
              >
                <span class="what">
                  <strong>{incident.name}</strong>
                  <small>{incident.number}</small>
                </span>
                <span class="tags">
                  <ModeTag mode={incident.mode} />
                  <Tag tone={incident.link === "joined" ? "good" : "plain"}>
                    {standingOf(incident)}
                  </Tag>
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
      <div class="tiles">
        <a class="tile" href="#/join">
          <QrCode />
          <strong>Join an incident</strong>
          <small>With a code or QR from the command post.</small>
        </a>
        <a class="tile" href="#/start">
          <Flag />
          <strong>Start an incident</strong>
          <small>First on scene? This needs no network.</small>
        </a>
        {!known.length && (
          <a class="tile" href="#/start/213">
            <MessageSquare />
            <strong>Write a message now</strong>
            <small>A 213, to send by radio or text, without joining.</small>
          </a>
        )}
      </div>
      <div class="asides">
        <a class="aside" href="#/guide/responder">
          How it works
        </a>
        <a class="aside" href={isAdmin ? "/admin/" : "#/sign-in"}>
          {isAdmin ? "Open the admin" : "Sign in as an admin"}
        </a>
      </div>
    </div>
  );
}
