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

/** Not by Workbox's events: after one failed install, it never tells of another. */
function offerUpdates(registration: ServiceWorkerRegistration, takeUpdate: () => unknown): void {
  let [isAskedForHere, isOffered] = [false, false];
  function offer(): void {
    if (!registration.waiting || !navigator.serviceWorker.controller) return;
    isOffered = true;
    applyUpdate.value = async () => {
      isAskedForHere = true;
      await flush();
      takeUpdate();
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
  const update = registerSW({
    immediate: true,
    // Left out, it would reload over typing.
    onNeedReload() {},
    onRegisteredSW: (_, registration) => registration && offerUpdates(registration, update),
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
