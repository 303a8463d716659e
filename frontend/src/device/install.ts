/** Keeping the app and its data on the device: service worker, installation, lasting storage. */

import { registerSW } from "virtual:pwa-register";
import { signal } from "@preact/signals";
import { flush } from "../store/keystrokes.ts";

const UPDATE_CHECK = 3600_000;

export const opensOffline = signal(false);
/** Null until the browser has answered. */
export const isStorageLasting = signal<boolean | null>(null);
export const applyUpdate = signal<(() => void) | null>(null);
export const offerInstall = signal<(() => void) | null>(null);

/** On an iPad or iPhone, the installed app does not see what was stored in Safari. */
export const mustInstallFirst = (navigator as { standalone?: boolean }).standalone === false;

export async function askForLastingStorage(): Promise<void> {
  isStorageLasting.value = (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

export function prepareForOffline(): void {
  let isAskedForHere = false;
  const update = registerSW({
    immediate: true,
    onNeedRefresh() {
      applyUpdate.value = async () => {
        isAskedForHere = true;
        await flush();
        await update();
      };
    },
    // When another tab takes the update, this one may be in the middle of a form.
    onNeedReload() {
      if (isAskedForHere) location.reload();
      else applyUpdate.value = () => location.reload();
    },
    onRegisteredSW: (_, registration) =>
      setInterval(() => registration?.update().catch(() => {}), UPDATE_CHECK),
  });
  void navigator.serviceWorker?.ready.then(() => {
    opensOffline.value = true;
  });
  addEventListener("beforeinstallprompt", (event) => {
    event.preventDefault();
    offerInstall.value = () => {
      offerInstall.value = null;
      void (event as Event & { prompt(): Promise<void> }).prompt();
    };
  });
  void askForLastingStorage();
}
