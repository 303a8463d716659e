/** Safari leaves the focus in a field when a button is tapped, and with it a half-read time. */
export function leaveField(): void {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
}
