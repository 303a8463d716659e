import type { ComponentChildren } from "preact";
import { focusNextEmpty } from "./focus.ts";

/**
 * A form element that takes no room. On every key, Chromium's autofill reads all the controls of
 * the nearest form, or else of the whole page. Its submission is an Enter that no list of
 * suggestions or input method wanted.
 */
export function Apart({ children }: { children: ComponentChildren }) {
  function onSubmit(event: SubmitEvent): void {
    if (event.target !== event.currentTarget) return;
    event.preventDefault();
    focusNextEmpty();
  }
  return (
    <form class="apart" autocomplete="off" onSubmit={onSubmit}>
      {children}
      <button type="submit" hidden />
    </form>
  );
}
