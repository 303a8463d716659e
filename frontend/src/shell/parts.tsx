/** The small pieces that every screen is built from. */

import { CircleAlert, Info, type LucideIcon, Search, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";

/** Colour means status, and is never alone: a tone always comes with words. */
export type Tone = "plain" | "good" | "waiting" | "problem";

interface Parent {
  children: ComponentChildren;
}

export function Tag({
  tone = "plain",
  icon: Icon,
  children,
}: Parent & { tone?: Tone; icon?: LucideIcon }) {
  return (
    <span class={`tag ${tone}`}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

export function Notice({ tone = "plain", children }: Parent & { tone?: Tone }) {
  const Icon = { plain: Info, good: Info, waiting: TriangleAlert, problem: CircleAlert }[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "problem" ? "alert" : undefined}>
      <Icon />
      <div>{children}</div>
    </div>
  );
}

export function Messages({ messages, most = 8 }: { messages: string[]; most?: number }) {
  if (messages.length === 1) return <p>{messages[0]}</p>;
  return (
    <ul>
      {messages.slice(0, most).map((message, index) => (
        <li key={index}>{message}</li>
      ))}
      {messages.length > most && <li>And {messages.length - most} more.</li>}
    </ul>
  );
}

export function Title({ children, name }: { children?: ComponentChildren; name: string }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${name} · icsweb`;
    // So that a screen reader names the new screen, and Tab goes on from its top.
    if (!document.activeElement?.closest("main, dialog"))
      heading.current?.focus({ preventScroll: true });
  }, [name]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children ?? name}
    </h1>
  );
}

export const Empty = ({ children }: Parent) => <p class="empty">{children}</p>;

export function Labelled({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string;
  children: (id: string) => ComponentChildren;
}) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {hint && <p class="hint">{hint}</p>}
      {children(id)}
    </div>
  );
}

interface SwitchProps<Value> {
  label: string;
  value: Value | undefined;
  options: [NoInfer<Value>, string][];
  onChange(value: NoInfer<Value>): void;
  isLabelShown?: boolean;
}

export function Switch<Value>({
  label,
  value,
  options,
  onChange,
  isLabelShown,
}: SwitchProps<Value>) {
  const name = useId();
  return (
    <fieldset class="field">
      <legend class={isLabelShown ? undefined : "unseen"}>{label}</legend>
      <div class="switch">
        {options.map(([option, words]) => (
          <label key={words}>
            <input
              type="radio"
              name={name}
              checked={option === value}
              onChange={() => onChange(option)}
            />
            {words}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function SearchBox({
  label,
  value,
  onInput,
}: {
  label: string;
  value: string;
  onInput(text: string): void;
}) {
  return (
    <div class="search">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </div>
  );
}

/** A long list, drawn a page at a time. */
export function Paged<Item>({
  items,
  class: style,
  children,
}: {
  items: Item[];
  class: string;
  children: (item: Item, index: number) => ComponentChildren;
}) {
  const PAGE = 50;
  const [shown, setShown] = useState(PAGE);
  return (
    <>
      <ul class={style}>{items.slice(0, shown).map(children)}</ul>
      {items.length > shown && (
        <button type="button" onClick={() => setShown(shown + PAGE)}>
          Show more of {count(items.length - shown, "other")}
        </button>
      )}
    </>
  );
}
