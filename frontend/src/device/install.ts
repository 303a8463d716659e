/** Keeping the app and its data on the device: service worker, installation, lasting storage. */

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

/** Not by workbox-window: after one failed install, it never tells of another. */
function offerUpdates(registration: ServiceWorkerRegistration): void {
  let [isAskedForHere, isOffered] = [false, false];
  function offer(): void {
    if (!registration.waiting || !navigator.serviceWorker.controller) return;
    isOffered = true;
    applyUpdate.value = async () => {
      isAskedForHere = true;
      await flush();
      registration.waiting?.postMessage({ type: "SKIP_WAITING" });
    };
  }
  const follow = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", follow);
  follow();
  offer();
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    if (isAskedForHere) location.reload();
    // When another tab takes the update, this one may be in the middle of a form.
    else if (isOffered) applyUpdate.value = () => location.reload();
  });
  setInterval(() => registration.update().catch(() => {}), UPDATE_CHECK);
}

export function prepareForOffline(): void {
  // If it fails, Device says that the app is not kept, and the next start tries again.
  navigator.serviceWorker
    ?.register("/sw.js")
    .then(offerUpdates)
    .catch(() => {});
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
