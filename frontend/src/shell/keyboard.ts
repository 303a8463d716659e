/** On a tablet, putting the focus in a box unasked would raise a keyboard over the page. */
export const hasKeyboard = (): boolean => matchMedia("(pointer: fine)").matches;

/** For a list whose choice acts at once. Closed, it would take its first option on the Down arrow. */
export function openOnArrow(event: KeyboardEvent): void {
  const list = event.currentTarget as HTMLSelectElement;
  if (event.key !== "ArrowDown" || !list.showPicker) return;
  event.preventDefault();
  list.showPicker();
}
