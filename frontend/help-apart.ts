/** The blocks' help is a quarter of the catalogue. Most of it stays out of the first script. */

import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";

const CATALOGUE = new URL("src/generated/catalogue.json", import.meta.url);

interface Form {
  form: string;
  blocks: { help?: string; fields: { type: string }[] }[];
}

/** The 213 is the first form, and paper prints the help of a choice that is a rating. */
const setApart = ({ form }: Form, { fields }: Form["blocks"][number]) =>
  form !== "213" && fields[0]?.type !== "choice";

export const helpApart = (): Plugin => ({
  name: "help-apart",
  enforce: "pre",
  resolveId: (id) => (id === "virtual:help" ? "\0help" : undefined),
  async load(id) {
    if (id !== "\0help" && !id.endsWith("/generated/catalogue.json")) return;
    const catalogue: { forms: Form[] } = JSON.parse(await readFile(CATALOGUE, "utf8"));
    const texts = catalogue.forms.map((each) => [each.form, each.blocks.map(({ help }) => help)]);
    if (id === "\0help") return `export default ${JSON.stringify(Object.fromEntries(texts))}`;
    for (const form of catalogue.forms)
      for (const block of form.blocks) if (setApart(form, block)) delete block.help;
    return JSON.stringify(catalogue);
  },
});
