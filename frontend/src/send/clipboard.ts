/** Says whether the text is now on the clipboard. Must be called straight from a tap. */
export async function copyText(text: string, shownIn: HTMLElement | null): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Over plain HTTP there is no clipboard API, but copying a selection still works.
    if (shownIn) getSelection()?.selectAllChildren(shownIn);
    return document.execCommand("copy");
  }
}
