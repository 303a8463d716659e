/** What the user must know whatever the screen. */

import { shortTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { applyUpdate } from "../device/install.ts";
import type { Incident } from "../store/database.ts";
import { storageTrouble } from "../store/keystrokes.ts";
import { clockError, serverTrouble } from "../sync/engine.ts";
import { Notice } from "./parts.tsx";
import { route } from "./route.ts";

const TOLERATED_MINUTES = 5;

function span(minutes: number): string {
  if (minutes < 120) return count(minutes, "minute");
  return minutes < 48 * 60
    ? count(Math.round(minutes / 60), "hour")
    : count(Math.round(minutes / 1440), "day");
}

function whyRefused({ isFromFile, role, standing }: Incident): string {
  if (isFromFile) return "This incident came in a file, and this device has not joined it.";
  if (!role && standing === "reported")
    return "Another device has already brought this incident to the server. Ask for its join code.";
  if (role === "admin") return "No admin is signed in on this device any more.";
  return "The server no longer accepts this device. It may have been revoked, its join code may have expired, or the server may have been restored from a backup made before it joined.";
}

export function Notices({ incident }: { incident?: Incident }) {
  const minutes = Math.round(Math.abs(clockError.value) / 60_000);
  const isTyping = route.value[0] === "edit";
  return (
    <>
      {storageTrouble.value && (
        <div class="alarm">
          <Notice tone="problem">
            <p>
              <strong>Your typing is not being saved.</strong> {storageTrouble.value} Keep this page
              open: saving is tried again and again. You can still copy the form's string.
            </p>
          </Notice>
        </div>
      )}
      <div class="notices">
        {serverTrouble.value && <Notice tone="problem">{serverTrouble.value}</Notice>}
        {incident?.link === "refused" && (
          <Notice tone="waiting">
            {whyRefused(incident)} Nothing written here is lost: it waits until you{" "}
            <a href="#/join">join{incident.isFromFile ? "" : " again"}</a>.
          </Notice>
        )}
        {incident?.closed_at && (
          <Notice>
            This incident was closed at {shortTime(incident.time_zone, incident.closed_at)}. Forms
            sent now are still taken, and flagged as late.
          </Notice>
        )}
        {minutes >= TOLERATED_MINUTES && (
          <Notice tone="waiting">
            This device's clock is {span(minutes)} {clockError.value > 0 ? "ahead of" : "behind"}{" "}
            the server's. Syncing still works, but check the times that it fills in.
          </Notice>
        )}
        {!isSecureContext && !isTyping && (
          <Notice tone="waiting">
            The app will not work offline: this address is plain HTTP, and browsers keep an app only
            from HTTPS. Keep this page open, or <a href="/setup/">set this device up</a>.
          </Notice>
        )}
        {applyUpdate.value && !isTyping && !storageTrouble.value && (
          <Notice>
            <p>A new version of the app is ready. Your forms stay as they are.</p>
            <button type="button" onClick={applyUpdate.value}>
              Update now
            </button>
          </Notice>
        )}
      </div>
    </>
  );
}
