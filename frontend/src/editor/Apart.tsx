import type { ComponentChildren } from "preact";

/**
 * A form element that takes no room and submits nothing. On every key, Chromium's autofill reads
 * all the controls of the nearest form, or else of the whole page.
 */
export const Apart = ({ children }: { children: ComponentChildren }) => (
  <form
    class="apart"
    autocomplete="off"
    onSubmit={(event) => event.target === event.currentTarget && event.preventDefault()}
  >
    {children}
  </form>
);
