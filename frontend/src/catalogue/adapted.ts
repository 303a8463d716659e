/**
 * Forms with an agency's own fields. Such a field is stored as text under its code's key, exactly as
 * a reader that has never heard of it keeps it, so the codec needs to know nothing of agencies.
 */

import type { components } from "../generated/api.ts";
import { type Block, CLOSING, type Definition, define, definitionOf, type Field } from "./index.ts";
import { unknownKey } from "./values.ts";

type Incident = components["schemas"]["IncidentState"];
type Adaptation = NonNullable<Incident["adaptations"]>[number];

const adapted = new Map<string, Definition>();

/** The form as this incident has it. */
export function definitionFor(
  form: string,
  incident: Pick<Incident, "adaptations"> | undefined,
): Definition {
  const adaptations = incident?.adaptations?.filter((each) => each.form === form) ?? [];
  if (!adaptations.length) return definitionOf(form);
  const key = JSON.stringify(adaptations);
  const definition = adapted.get(key) ?? adapt(definitionOf(form), adaptations);
  adapted.set(key, definition);
  return definition;
}

function adapt(definition: Definition, adaptations: Adaptation[]): Definition {
  const added = adaptations.flatMap(({ fields }) => fields);
  const own = definition.blocks.filter((block) => block !== CLOSING);
  const last = Math.max(0, ...own.map(({ number }) => Number(/\d+$/.exec(number)?.[0] ?? 0)));
  const isPlaced = ({ after_block }: (typeof added)[number]) =>
    after_block && own.some(({ number }) => number === after_block);
  // As the catalogue numbers them: 2A after block 2, and on from the last block for an appendix.
  const blocks = own.flatMap((block, index) => [
    block,
    ...added
      .filter(
        ({ after_block }) =>
          after_block && after_block === block.number && own[index + 1]?.number !== after_block,
      )
      .map((field, place) =>
        blockOf(field, block.number + String.fromCharCode(65 + (place % 26)), block),
      ),
  ]);
  const appendix = added
    .filter((field) => !isPlaced(field))
    .map((field, place) => blockOf(field, String(last + 1 + place)));
  const adaptedFor = adaptations.map(({ agency }) => agency).join(" and ");
  return define({ ...definition, adaptedFor, blocks: [...blocks, ...appendix, CLOSING] });
}

function blockOf(added: Adaptation["fields"][number], number: string, after?: Block): Block {
  const { code, label, type, choices, help, is_required, is_retired } = added;
  const options = (type === "yes_no" ? ["Yes", "No"] : choices).map((each) => ({
    value: each,
    label: each,
    code: each,
  }));
  const field: Field = {
    key: unknownKey(code),
    label,
    code,
    type: type === "yes_no" ? "choice" : type,
    required: is_required && !is_retired,
  };
  const block: Block = {
    number,
    title: label,
    help,
    isAdapted: true,
    is_reply: after?.is_reply,
    fields: [field.type === "choice" ? { ...field, options } : field],
  };
  // A condition that nothing meets: a retired field shows only where it already has a value.
  return is_retired ? { ...block, shown_for: { key: field.key, values: [] } } : block;
}
