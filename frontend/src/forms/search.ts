import { groupedReference, textsOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether every word of the query is in the texts, whatever the case and accents. */
export function matches(query: string, texts: () => Iterable<string>): boolean {
  const words = plain(query).split(/\s+/).filter(Boolean);
  const all = words.length ? plain([...texts()].join("\n")) : "";
  return words.every((word) => all.includes(word));
}

export function formMatches(
  query: string,
  { form, reference }: { form: string; reference: string },
  values: () => Values,
): boolean {
  const { title, fields } = definitionOf(form);
  return matches(query, () => [
    form,
    title,
    reference,
    groupedReference(reference),
    ...textsOf(fields, values()),
  ]);
}
