/** One control for each type of field. Each reports every keystroke. */

import type { ComponentType } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { display } from "../catalogue/display.ts";
import type { Field, FieldType } from "../catalogue/index.ts";
import * as scalars from "../catalogue/scalars.ts";
import { isBlank } from "../catalogue/values.ts";
import { PhotoInput } from "../pictures/PhotoInput.tsx";
import { SignatureInput } from "../pictures/SignatureInput.tsx";
import { lazy } from "../shell/lazy.tsx";
import { Coordinates } from "./Coordinates.tsx";
import type { InputProps } from "./context.ts";
import { aboveId } from "./Suggestions.tsx";
import { Time } from "./Time.tsx";
import { Period, Typed } from "./Typed.tsx";

const asText = (field: Field, value: unknown) =>
  typeof value === "string" ? value : display(field, value);

function Text(props: InputProps) {
  const { id, path, field, value, onChange } = props;
  const text = asText(field, value);
  // A one-line input would drop the line breaks of a value that came by another route.
  // It stays a paragraph when the last one is deleted, or the focus would be lost.
  const hadBreak = useRef(false);
  hadBreak.current ||= text.includes("\n");
  if (hadBreak.current) return <Paragraph {...props} />;
  return (
    <input
      id={id}
      autocomplete="off"
      enterKeyHint="next"
      list={
        field.suggest ? `known-${field.suggest}` : path.includes("/") ? aboveId(path) : undefined
      }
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

const YES_NO = [
  { value: true, label: "Yes" },
  { value: false, label: "No" },
];

const CLEARING = ["Delete", "Backspace"];

/** Tapping the chosen option again clears it. Space does not, so other keys do. */
function Choice({ id, field, value, onChange }: InputProps) {
  const isMany = field.type === "choices";
  const options: { value: unknown; label: string; colour?: string }[] = field.options ?? YES_NO;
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
              onKeyDown={({ key }) => !isMany && CLEARING.includes(key) && onChange(null)}
            />
            {option.colour && <span class="swatch" style={{ background: option.colour }} />}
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

const Tick = ({ id, value, onChange }: InputProps) => (
  <input
    type="checkbox"
    class="tick"
    id={id}
    checked={value === true}
    onClick={() => onChange(value === true ? null : true)}
  />
);

const SketchInput = lazy(async () => (await import("../pictures/SketchInput.tsx")).SketchInput);

/** `isGroup`: several controls, so the label is a legend. */
export const INPUTS: Record<
  Exclude<FieldType, "rows">,
  { Input: ComponentType<InputProps>; isGroup?: boolean }
> = {
  text: { Input: Text },
  paragraph: { Input: Paragraph },
  position: { Input: Typed },
  date: { Input: Typed },
  time: { Input: Time },
  datetime: { Input: Typed },
  integer: { Input: Typed },
  decimal: { Input: Typed },
  period: { Input: Period, isGroup: true },
  boolean: { Input: Choice, isGroup: true },
  tick: { Input: Tick },
  coordinates: { Input: Coordinates },
  signature: { Input: SignatureInput, isGroup: true },
  sketch: { Input: SketchInput, isGroup: true },
  photo: { Input: PhotoInput, isGroup: true },
  choice: { Input: Choice, isGroup: true },
  choices: { Input: Choice, isGroup: true },
};
