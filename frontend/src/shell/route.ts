/** Where the user is. Routes live after the #, so the one cached page serves them all. */

import { signal } from "@preact/signals";

const current = () => location.hash.replace(/^#\/?/, "").split("/");

export const route = signal(current());

addEventListener("hashchange", () => {
  route.value = current();
});

export function go(path: string, { replace = false } = {}): void {
  if (replace) location.replace(`#/${path}`);
  else location.hash = `#/${path}`;
}
