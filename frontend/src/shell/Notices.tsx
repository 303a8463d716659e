/** What the user must know whatever the screen. */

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
            The server no longer knows this device as a member. Nothing is lost: what you send waits
            here until you <a href="#/join">join again</a>.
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
            This address is plain HTTP, so the browser will not keep the app for use offline. Keep
            this page open, or ask for an HTTPS address.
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
