/** Inputs whose text stands for a value: dates, times, numbers and positions. */

import { useState } from "preact/hooks";
import { localTime } from "../catalogue/clock.ts";
import { display, longDate } from "../catalogue/display.ts";
import type { Field, FieldType } from "../catalogue/index.ts";
import * as scalars from "../catalogue/scalars.ts";
import { likelierYear, meaningsOf } from "../catalogue/typed.ts";
import { isBlank, isObject } from "../catalogue/values.ts";
import { nowFor } from "../forms/prefill.ts";
import { isSame } from "../store/cells.ts";
import { type InputProps, useEditing } from "./context.ts";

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
export function Typed({
  id,
  field,
  value,
  onChange,
  onNow = onChange,
}: InputProps & { onNow?(now: string): void }) {
  const zone = useEditing().incident.time_zone;
  const [typing, setTyping] = useState<{ text: string; stored: unknown } | null>(null);
  const isTyping =
    typing !== null &&
    isSame(typing.stored === "" ? null : typing.stored, value === "" ? null : value);
  const text = isTyping ? typing.text : display(field, value);
  const readings = (typed: string) => meaningsOf(field, typed, localTime(zone));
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
  const likelier =
    isTyping || isMisfit || !field.type.startsWith("date")
      ? undefined
      : likelierYear(value, localTime(zone));
  const isInDoubt = isMisfit || likelier !== undefined;
  const meanings = isMisfit
    ? readings(text)
    : [likelier].filter((each) => scalars.write(field, each) !== null);
  function question(): string {
    if (likelier) return `Is the year ${Number(text.slice(0, 4))} meant? It will go as typed.`;
    if (meanings.length) return "Which do you mean?";
    return `This is not ${scalars.noun(field)}, like ${hint?.example}. It will go as typed.`;
  }
  return (
    <>
      <div class="with-button">
        <input
          id={id}
          autocomplete="off"
          enterKeyHint="next"
          inputMode={hint?.keys}
          placeholder={PLACEHOLDERS[field.type]}
          list={field.type === "position" ? "positions" : undefined}
          aria-invalid={isInDoubt}
          aria-describedby={isInDoubt ? `${id}-misfit` : undefined}
          value={text}
          onInput={(event) => type(event.currentTarget.value)}
          onBlur={finish}
        />
        {field.type in PLACEHOLDERS && field.fill !== "other_day" && (
          <button type="button" onClick={() => onNow(nowFor(field, zone))}>
            {field.type === "date" ? "Today" : "Now"}
          </button>
        )}
      </div>
      {isInDoubt && (
        <div class="misfit" id={`${id}-misfit`}>
          {question()}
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
  return `${longDate(day)} ${time}`.trim();
}

/** While either end is unfinished, the period is kept as the text from~to. */
export function Period({ id, field, value, onChange, ...place }: InputProps) {
  const [from = "", ...rest] = isObject(value)
    ? [value.from, value.to].map((end) => String(end ?? ""))
    : String(value ?? "").split("~");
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
            {...place}
            field={{ ...field, type: "datetime" }}
            value={ends[end]}
            onChange={(typed) => change({ [end]: typed })}
          />
        </div>
      ))}
    </div>
  );
}
