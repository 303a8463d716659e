/** The lists that the inputs offer, so that nothing is typed twice. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { definitionOf, type Field } from "../catalogue/index.ts";
import { isRows, type Values } from "../catalogue/values.ts";
import { heldForms, isVoid, valuesOf } from "../store/forms.ts";
import { useEditing } from "./context.ts";

const MOST = 300;
const MOST_ABOVE = 40;

type Known = Map<string, Set<string>>;

function gather(fields: Field[], values: Values, known: Known): void {
  for (const { key, columns, suggest } of fields) {
    const value = values[key];
    if (isRows(value)) for (const row of value) gather(columns ?? [], row, known);
    else if (suggest && typeof value === "string")
      known.set(suggest, (known.get(suggest) ?? new Set()).add(value.trim()));
  }
}

/** Resources, people and places that the incident's forms already name. */
export function Suggestions({ incidentId }: { incidentId: string }) {
  const [known, setKnown] = useState<Known>(new Map());
  useEffect(() => {
    void heldForms(incidentId).then((forms) => {
      const found: Known = new Map();
      for (const held of forms.slice(0, MOST)) {
        const values = valuesOf(held);
        if (!isVoid(values)) gather(definitionOf(held.form).fields, values, found);
      }
      setKnown(found);
    });
  }, [incidentId]);
  return (
    <>
      {[...known].map(([kind, names]) => (
        <datalist key={kind} id={`known-${kind}`}>
          {[...names]
            .slice(0, MOST)
            .sort()
            .map((name) => (
              <option key={name} value={name} />
            ))}
        </datalist>
      ))}
    </>
  );
}

/** The same for every row's cell in one column. */
export const aboveId = (path: string): string => `above-${path.replace(/\/[^/]+(?=\/[^/]+$)/, "")}`;

/** What each column held in the last rows, when a row last came or went. */
export function Above({ table, path, ids }: { table: Field; path: string; ids: string[] }) {
  const { form } = useEditing();
  return useMemo(() => {
    const latest = ids.slice(-MOST_ABOVE).reverse();
    const lists = table.columns?.map(({ key, type, suggest }) => {
      if (type !== "text" || suggest) return null;
      const texts = latest.map((id) =>
        String(form.cell(`${path}/${id}/${key}`).peek() ?? "").trim(),
      );
      return (
        <datalist key={key} id={aboveId(`${path}/any/${key}`)}>
          {[...new Set(texts)].filter(Boolean).map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      );
    });
    return <>{lists}</>;
  }, [ids]);
}
