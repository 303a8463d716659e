/** Getting about a form without reaching for the screen. */

/** What Enter may stop at: boxes to type in, choices not yet made, and the end of a table. */
const STOPS = `
  .field:not([data-fill="other_day"]) > :is(input:not(.tick), textarea),
  .field:not([data-fill="other_day"]) > .with-button > input,
  .options:not(:has(:checked)) > :first-child > input,
  .add-row`;

export function reach(element: Element | null | undefined): void {
  element?.scrollIntoView({ block: "center" });
  (element as HTMLElement | null)?.focus({ preventScroll: true });
}

export function focusNextEmpty(): void {
  const from = document.activeElement as Element;
  const stops = from.closest("dialog, main")?.querySelectorAll<HTMLInputElement>(STOPS) ?? [];
  reach(
    [...stops].find(
      (stop) =>
        from.compareDocumentPosition(stop) & Node.DOCUMENT_POSITION_FOLLOWING &&
        (!stop.value || stop.closest(".options")),
    ),
  );
}

/** Ctrl+Enter. The buttons that send come after every field, which is a long way by Tab. */
export function skipToSending(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  document.querySelector<HTMLElement>(".action-bar button:enabled:not(.new-row)")?.focus();
}
