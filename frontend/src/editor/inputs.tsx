/** One control for each type of field. Each reports every keystroke. */

import type { ComponentType } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { localTime } from "../catalogue/clock.ts";
import { display } from "../catalogue/display.ts";
import type { Field, FieldType } from "../catalogue/index.ts";
import * as scalars from "../catalogue/scalars.ts";
import { readingsOf } from "../catalogue/typed.ts";
import { isBlank, isObject } from "../catalogue/values.ts";
import { nowFor } from "../forms/prefill.ts";
import { useEditing } from "./context.ts";

export interface InputProps {
  id: string;
  field: Field;
  value: unknown;
  onChange(value: unknown): void;
}

const asText = (field: Field, value: unknown) =>
  typeof value === "string" ? value : display(field, value);

function Text({ id, field, value, onChange }: InputProps) {
  const text = asText(field, value);
  // A one-line input would drop the line breaks of a value that came by another route.
  if (text.includes("\n"))
    return <Paragraph id={id} field={field} value={value} onChange={onChange} />;
  return (
    <input
      id={id}
      autocomplete="off"
      list={field.suggest && `known-${field.suggest}`}
      value={text}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

function Paragraph({ id, field, value, onChange }: InputProps) {
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    // For browsers without field-sizing.
    const element = area.current;
    if (
      element &&
      !CSS.supports("field-sizing", "content") &&
      element.scrollHeight > element.clientHeight
    ) {
      element.style.height = `${element.scrollHeight + 4}px`;
    }
  }, [value]);
  return (
    <textarea
      ref={area}
      id={id}
      rows={1}
      value={asText(field, value)}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

const HINTS: Partial<Record<FieldType, { example: string; keys?: "numeric" | "decimal" }>> = {
  date: { example: "2025-04-23" },
  time: { example: "1430", keys: "numeric" },
  datetime: { example: "2025-04-23 1430" },
  integer: { example: "12", keys: "numeric" },
  decimal: { example: "2.5", keys: "decimal" },
};
const PLACEHOLDERS: Partial<Record<FieldType, string>> = {
  date: "YYYY-MM-DD",
  time: "HH:MM",
  datetime: "YYYY-MM-DD HH:MM",
};

/** Text that stands for a value. It is stored as typed until it is finished, then tidied. */
function Typed({ id, field, value, onChange }: InputProps) {
  const zone = useEditing().incident.time_zone;
  const [typing, setTyping] = useState<{ text: string; stored: unknown } | null>(null);
  const isTyping = typing !== null && (typing.stored || null) === (value || null);
  const text = isTyping ? typing.text : display(field, value);
  const readings = (typed: string) => readingsOf(field, typed, localTime(zone).date);
  function type(typed: string): void {
    // 143 is on its way to 1430, so only a spelling that is already whole becomes its value.
    const whole = readings(typed).find(
      (each) => display(field, each).replace(":", "") === typed.replace(":", ""),
    );
    setTyping({ text: typed, stored: whole ?? typed });
    onChange(whole ?? typed);
  }
  function finish(): void {
    const [only, ...others] = isTyping && text.trim() ? readings(text) : [];
    if (only !== undefined && !others.length && only !== value) onChange(only);
    setTyping(null);
  }
  const hint = HINTS[field.type];
  const isMisfit = !isTyping && !isBlank(value) && scalars.write(field, value) === null;
  const meanings = isMisfit ? readings(text) : [];
  return (
    <>
      <div class="with-button">
        <input
          id={id}
          autocomplete="off"
          inputMode={hint?.keys}
          placeholder={PLACEHOLDERS[field.type]}
          list={field.type === "position" ? "positions" : undefined}
          aria-invalid={isMisfit}
          aria-describedby={isMisfit ? `${id}-misfit` : undefined}
          value={text}
          onInput={(event) => type(event.currentTarget.value)}
          onBlur={finish}
        />
        {field.type in PLACEHOLDERS && (
          <button type="button" onClick={() => onChange(nowFor(field, zone))}>
            {field.type === "date" ? "Today" : "Now"}
          </button>
        )}
      </div>
      {isMisfit && (
        <div class="misfit" id={`${id}-misfit`}>
          {meanings.length
            ? "Which do you mean?"
            : `This is not ${scalars.noun(field)}, like ${hint?.example}. It will go as typed.`}
          {meanings.map((meaning) => (
            <button key={String(meaning)} type="button" onClick={() => onChange(meaning)}>
              {spelledOut(field, meaning)}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

function spelledOut(field: Field, value: unknown): string {
  const [day, time = ""] = String(value).split("T");
  if (!scalars.isDate(day)) return display(field, value);
  return `${new Date(day).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" })} ${time}`.trim();
}

/** While either end is unfinished, the period is kept as the text from~to. */
function Period({ id, field, value, onChange }: InputProps) {
  const [from = "", ...rest] = isObject(value)
    ? [value.from, value.to].map((end) => String(end ?? ""))
    : asText(field, value).split("~");
  const ends = { from, to: rest.join("~") };
  function change(changed: Record<string, unknown>): void {
    const next = { ...ends, ...changed };
    const period = Object.fromEntries(Object.entries(next).filter(([, end]) => end));
    if (isBlank(period)) onChange(null);
    else onChange(scalars.write(field, period) === null ? `${next.from}~${next.to}` : period);
  }
  return (
    <div class="fields" id={id}>
      {(["from", "to"] as const).map((end) => (
        <div key={end} class="field" data-type="datetime">
          <label for={`${id}-${end}`}>{end === "from" ? "From" : "To"}</label>
          <Typed
            id={`${id}-${end}`}
            field={{ ...field, type: "datetime" }}
            value={ends[end]}
            onChange={(typed) => change({ [end]: typed })}
          />
        </div>
      ))}
    </div>
  );
}

const YES_NO = [
  { value: true, label: "Yes" },
  { value: false, label: "No" },
];

/** Tapping the chosen option again clears it. */
function Choice({ id, field, value, onChange }: InputProps) {
  const isMany = field.type === "choices";
  const options: { value: unknown; label: string }[] = field.options ?? YES_NO;
  const chosen = Array.isArray(value) ? value : [value];
  function tap(tapped: unknown): void {
    const kept = options
      .map((option) => option.value)
      .filter((each) => chosen.includes(each) !== (each === tapped));
    if (isMany) onChange(kept.length ? kept : null);
    else onChange(value === tapped ? null : tapped);
  }
  return (
    <>
      <div class="options" id={id}>
        {options.map((option) => (
          <label key={option.label}>
            <input
              type={isMany ? "checkbox" : "radio"}
              name={id}
              checked={chosen.includes(option.value)}
              onClick={() => tap(option.value)}
            />
            {option.label}
          </label>
        ))}
      </div>
      {!isBlank(value) && scalars.write(field, value) === null && (
        <p class="misfit">
          It came as "{display(field, value)}", which is not {scalars.noun(field)}.
        </p>
      )}
    </>
  );
}

/** `isGroup`: several controls, so the label is a legend. */
export const INPUTS: Record<
  Exclude<FieldType, "rows">,
  { Input: ComponentType<InputProps>; isGroup?: boolean }
> = {
  text: { Input: Text },
  paragraph: { Input: Paragraph },
  position: { Input: Typed },
  date: { Input: Typed },
  time: { Input: Typed },
  datetime: { Input: Typed },
  integer: { Input: Typed },
  decimal: { Input: Typed },
  period: { Input: Period, isGroup: true },
  boolean: { Input: Choice, isGroup: true },
  tick: { Input: Choice, isGroup: true },
  coordinates: { Input: Text },
  signature: { Input: Text },
  sketch: { Input: Text },
  photo: { Input: Text },
  choice: { Input: Choice, isGroup: true },
  choices: { Input: Choice, isGroup: true },
};
