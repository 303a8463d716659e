/** The browser's own print: while this is open, printing the app prints these pages alone. */

import { render } from "preact";
import type { Page } from "./marks.ts";
import { PageView } from "./PageView.tsx";
import type { PaperSize } from "./pages.ts";

/** Gives back what closes it. */
export function openPrintView(
  pages: Page[],
  size: PaperSize,
  addresses: Map<string, string>,
): () => void {
  const view = Object.assign(document.createElement("div"), { className: "print-view" });
  const [first] = pages;
  const usual = first && first.width > first.height ? "landscape" : "portrait";
  const rules = [
    // For a browser without named pages, which prints them all one way up.
    `@page { size: ${size} ${usual}; margin: 0 }`,
    `@page upright { size: ${size} portrait }`,
    `@page sideways { size: ${size} landscape }`,
  ];
  // The content policy refuses a style element.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules.join("\n"));
  document.adoptedStyleSheets.push(sheet);
  render(
    pages.map((page, index) => (
      <div key={index} style={{ page: page.width > page.height ? "sideways" : "upright" }}>
        <PageView page={page} name={`Page ${index + 1}`} addresses={addresses} />
      </div>
    )),
    document.body.appendChild(view),
  );
  return () => {
    render(null, view);
    view.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== sheet);
  };
}
