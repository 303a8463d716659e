import { useEffect, useState } from "preact/hooks";
import { definitionOf, type Field } from "../catalogue/index.ts";
import { isRows, type Values } from "../catalogue/values.ts";
import { heldForms, isVoid, valuesOf } from "../store/forms.ts";

const MOST = 300;

type Known = Map<string, Set<string>>;

function gather(fields: Field[], values: Values, known: Known): void {
  for (const { key, columns, suggest } of fields) {
    const value = values[key];
    if (isRows(value)) for (const row of value) gather(columns ?? [], row, known);
    else if (suggest && typeof value === "string")
      known.set(suggest, (known.get(suggest) ?? new Set()).add(value.trim()));
  }
}

/** Resources, people and places that the incident's forms already name, for the inputs' lists. */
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
