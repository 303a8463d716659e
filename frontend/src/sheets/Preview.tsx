/** How a sheet's columns were matched, what must be asked, and its first rows as they will be. */

import { count, display, longDate, standIn } from "../catalogue/display.ts";
import type { Field } from "../catalogue/index.ts";
import { isBlank, KEPT, type Values } from "../catalogue/values.ts";
import { Labelled, Messages, Notice, Switch } from "../shell/parts.tsx";
import type { Question } from "./cells.ts";
import type { Part, PartChoice } from "./pasted.ts";
import "./sheets.css";

const CONVENTIONS: Record<string, string> = {
  dmy: "day first",
  mdy: "month first",
  ymd: "year first",
  point: "decimal point",
  comma: "decimal comma",
};

export function Choose({
  label,
  hint,
  value,
  options,
  onChange,
}: {
  label: string;
  hint?: string;
  value: string;
  options: { key: string; label: string }[];
  onChange(key: string): void;
}) {
  return (
    <Labelled label={label} hint={hint}>
      {(id) => (
        <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          {options.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

function spelt(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (typeof value !== "string") return Object.values(Object(value)).map(spelt).join(" to ");
  return longDate(value);
}

export function Questions({
  questions,
  given,
  onAnswer,
}: {
  questions: Question[];
  given: Record<string, string>;
  onAnswer(given: Record<string, string>): void;
}) {
  return questions.map(({ about, place, text, readings, count: all, answer, shown_by }) => (
    <Notice key={about} tone={answer ? "plain" : "waiting"}>
      <div class="sheet-question">
        <Switch
          label={`Which is “${text}”?`}
          isLabelShown
          value={(given[about] ?? "") in readings ? given[about] : answer}
          options={Object.entries(readings).map(([key, value]) => [
            key,
            `${spelt(value)} (${CONVENTIONS[key]})`,
          ])}
          onChange={(key) => onAnswer({ ...given, [about]: key })}
        />
        <p>
          {place}.{all > 1 && ` The answer holds for ${count(all - 1, "other")} like it.`}
          {shown_by && ` It is chosen to agree with “${shown_by}”.`}
        </p>
      </div>
    </Notice>
  ));
}

export const Warnings = ({ warnings }: { warnings: string[] }) =>
  warnings.length ? (
    <Notice>
      <Messages messages={warnings} />
    </Notice>
  ) : null;

export function PartPreview({
  part,
  table,
  choice,
  onChange,
}: {
  part: Part;
  table: Field;
  choice: PartChoice;
  onChange(choice: PartChoice): void;
}) {
  const keys = part.columns.map(({ key }, at) => choice.columns?.[at] ?? key);
  const headers = Object.entries(part.opening).map(([key, text]) => ({
    key,
    label: `Row ${key}: ${text.slice(0, 80)}`,
  }));
  const targets = [{ key: "", label: "Keep with the row" }, ...part.targets];
  return (
    <>
      <Choose
        label="Header"
        value={String(choice.header ?? part.header)}
        options={[{ key: "0", label: "There is none" }, ...headers]}
        onChange={(row) => onChange({ ...choice, header: Number(row), columns: undefined })}
      />
      {part.set_aside > 0 && (
        <Switch
          label={`${count(part.set_aside, "line")} with only one cell filled`}
          isLabelShown
          value={choice.has_headings ?? true}
          options={[
            [true, "Headings and notes"],
            [false, "Rows"],
          ]}
          onChange={(has_headings) => onChange({ ...choice, has_headings })}
        />
      )}
      <fieldset class="sheet-columns">
        <legend>Where each column goes</legend>
        {part.columns.map(({ name, sample }, at) => (
          <Choose
            key={at}
            label={name}
            hint={sample || "Empty"}
            value={keys[at] ?? ""}
            options={targets}
            onChange={(key) => onChange({ ...choice, columns: keys.with(at, key) })}
          />
        ))}
      </fieldset>
      <h3>
        {part.count > part.rows.length && `The first ${part.rows.length} of `}
        {count(part.count, "row")}
      </h3>
      <ol class="list sheet-rows" data-testid="first-rows">
        {part.rows.map((row, index) => (
          <li key={index}>
            <Cells row={row} table={table} />
          </li>
        ))}
      </ol>
    </>
  );
}

function Cells({ row, table }: { row: Values; table: Field }) {
  const fields = (table.columns ?? []).flatMap(
    (outer) =>
      outer.columns?.map((each) => ({ ...each, key: `${outer.key}.${each.key}` })) ?? outer,
  );
  return (
    <dl>
      {[...fields, { ...standIn(KEPT), label: "Kept from a file" }]
        .filter(({ key }) => !isBlank(row[key]))
        .map((field) => (
          <div key={field.key}>
            <dt class="hint">{field.label}</dt>
            <dd class="text">{display(field, row[field.key])}</dd>
          </div>
        ))}
    </dl>
  );
}
