/** At build time: a page of docs/ becomes a module, so the app carries no Markdown parser. */

import { Marked } from "marked";
import type { Plugin } from "vite";
import { isGuide } from "./names.ts";

export interface Page {
  title: string;
  html: string;
}

const marked = new Marked({
  renderer: {
    link({ href, tokens }) {
      const [words, [file = ""]] = [this.parser.parseInline(tokens), href.split("#")];
      const name = file.replace(/\.md$/, "");
      // The other pages are not on the device, and a link to one would lead nowhere.
      return isGuide(name)
        ? `<a href="#/guide/${name}">${words}</a>`
        : `${words} (<code>docs/${file}</code> in icsweb's manual)`;
    },
  },
});

export function pageOf(markdown: string): Page {
  const [heading, ...body] = marked.lexer(markdown);
  if (heading?.type !== "heading") throw new Error("A guide must begin with its title.");
  return { title: heading.text, html: marked.parser(body) };
}

export const markdown = (): Plugin => ({
  name: "markdown",
  transform: (source, id) =>
    id.endsWith(".md") ? `export default ${JSON.stringify(pageOf(source))}` : undefined,
});
