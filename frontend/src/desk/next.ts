/** Ctrl+Enter presses the desk's first blue button, which wears the key's name. */

import { useLayoutEffect, useRef } from "preact/hooks";

const KEYS = "aria-keyshortcuts";

/** Gives the ref for the element that holds the buttons. */
export function useNextButton() {
  const place = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const within = place.current as HTMLDivElement;
    const next = () => within.querySelector<HTMLElement>("button.primary");
    function mark(): void {
      within.querySelector(`[${KEYS}]`)?.removeAttribute(KEYS);
      next()?.setAttribute(KEYS, "Control+Enter Meta+Enter");
    }
    function press(event: KeyboardEvent): void {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      if (document.querySelector("dialog[open]")) return;
      event.preventDefault();
      // A key that is held down must not run through the cards unread.
      if (!event.repeat) next()?.click();
    }
    // Cards change by themselves too, as their queries answer.
    const watcher = new MutationObserver(mark);
    watcher.observe(within, { subtree: true, childList: true, attributeFilter: ["class"] });
    mark();
    addEventListener("keydown", press);
    return () => {
      watcher.disconnect();
      removeEventListener("keydown", press);
    };
  }, []);
  return place;
}
