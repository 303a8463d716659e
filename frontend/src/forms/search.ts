import { groupedReference, textsOf } from "../catalogue/display.ts";
import type { Values } from "../catalogue/values.ts";
import { definitionHere } from "../store/incidents.ts";

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether every word of the query is in the texts, whatever the case and accents. */
export function matches(query: string, texts: () => Iterable<string>): boolean {
  const words = plain(query).split(/\s+/).filter(Boolean);
  const all = words.length ? plain([...texts()].join("\n")) : "";
  return words.every((word) => all.includes(word));
}

export function formMatches(
  query: string,
  { form, reference, incidentId }: { form: string; reference: string; incidentId: string },
  values: () => Values,
): boolean {
  const { title, fields } = definitionHere({ form, incidentId });
  return matches(query, () => [
    form,
    title,
    reference,
    groupedReference(reference),
    ...textsOf(fields, values()),
  ]);
}
