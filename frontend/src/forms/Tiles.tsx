import { count } from "../catalogue/display.ts";
import { type Definition, definitionOf } from "../catalogue/index.ts";
import { isRows } from "../catalogue/values.ts";
import type { Incident } from "../store/database.ts";
import { type HeldForm, valuesOf } from "../store/forms.ts";
import { startForm } from "./starting.ts";

export function NewFormTile({
  definition,
  incident,
  withPurpose,
}: {
  definition: Definition;
  incident: Incident;
  withPurpose?: boolean;
}) {
  return (
    <button type="button" class="tile" onClick={() => startForm(definition, incident)}>
      <span class="unseen">New </span>
      <span class="form-number">{definition.form}</span>
      <strong>{definition.title}</strong>
      {withPurpose && <small>{definition.purpose}</small>}
    </button>
  );
}

/** In the place of a new one, so that a shift's log is not begun twice. */
export function UnderWayTile({ held }: { held: HeldForm }) {
  const { fields, log, title } = definitionOf(held.form);
  const table = fields.find(({ key, required }) => key === log && required);
  const rows = table && valuesOf(held)[table.key];
  return (
    <a class="tile under-way" href={`#/edit/${held.id}${table ? "/entry" : ""}`}>
      <span class="form-number">{held.form}</span>
      <strong>{table ? `Next ${table.row_name}` : title}</strong>
      <small>
        {table ? `Yours has ${count(isRows(rows) ? rows.length : 0, "line")}` : "Go on with yours"}
      </small>
    </a>
  );
}
