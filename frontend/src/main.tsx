import "@fontsource-variable/atkinson-hyperlegible-next";
import "@fontsource-variable/atkinson-hyperlegible-mono";
import "./shell/tokens.css";
import "./shell/base.css";
import "./shell/header.css";
import "./shell/layout.css";
import "./shell/messages.css";

import { effect } from "@preact/signals";
import { render } from "preact";
import { prepareForOffline } from "./device/install.ts";
import { App } from "./shell/App.tsx";
import { Notice } from "./shell/parts.tsx";
import { followIncidents, loadIncidents } from "./store/incidents.ts";
import { describeStorageError, recoverEdits, storageTrouble } from "./store/keystrokes.ts";
import { followSettings, loadSettings, settings } from "./store/settings.ts";
import { startSyncing } from "./sync/engine.ts";

async function start(root: HTMLElement): Promise<void> {
  prepareForOffline();
  try {
    await Promise.all([loadSettings(), loadIncidents()]);
  } catch (error) {
    const advice = "Leave private browsing or free some space, then open the app again.";
    return render(
      <Notice tone="problem">{`${describeStorageError(error)} ${advice}`}</Notice>,
      root,
    );
  }
  // If this fails, the edits stay where they are until the next start.
  await recoverEdits().catch(console.error);
  followSettings();
  followIncidents();
  startSyncing();
  effect(() => {
    document.documentElement.dataset.theme = settings.value.theme;
  });
  addEventListener("beforeunload", (event) => storageTrouble.peek() && event.preventDefault());
  render(<App />, root);
}

void start(document.getElementById("app") as HTMLElement);
