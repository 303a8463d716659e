/** Where the user is. Routes live after the #, so the one cached page serves them all. */

import { signal } from "@preact/signals";

const current = () => location.hash.replace(/^#\/?/, "").split("/");

export const route = signal(current());

const WORKPLACES = ["plan", "desk", "dashboard"];
const OF_ONE_FORM = ["edit", "form", "new"];
let workplace = "";

addEventListener("hashchange", () => {
  const [place = ""] = route.peek();
  if (!OF_ONE_FORM.includes(place))
    workplace = WORKPLACES.includes(place) ? route.peek().join("/") : "";
  route.value = current();
});

/** Where to go back to from a form: the screen that it was opened from, or else Forms. */
export const cameFrom = (): string => workplace;

export function go(path: string, { replace = false } = {}): void {
  if (replace) location.replace(`#/${path}`);
  else location.hash = `#/${path}`;
}
