import { type ComponentChildren, Fragment } from "preact";
import { groupedReference, headlineOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import { isVoid } from "../store/forms.ts";

interface Props {
  href: string;
  form: string;
  reference: string;
  values: Values;
  /** When, and from whom. */
  details: (string | undefined)[];
  isCurrent?: boolean;
  children: ComponentChildren;
}

/** One form in a list. The children are its tags. */
export function FormLine({ href, form, reference, values, details, isCurrent, children }: Props) {
  const definition = definitionOf(form);
  const headline = headlineOf(definition, values);
  const small = [headline && definition.title, groupedReference(reference), ...details];
  return (
    <li data-testid="form-line">
      <a
        class={isVoid(values) ? "line void" : "line"}
        href={href}
        aria-current={isCurrent || undefined}
      >
        <span class="form-number">{form}</span>
        <span class="what">
          <strong>{headline || definition.title}</strong>
          <small>
            {small.filter(Boolean).map((detail, index, { length }) => (
              <Fragment key={index}>
                <span class="detail">{index < length - 1 ? `${detail} ·` : detail}</span>{" "}
              </Fragment>
            ))}
          </small>
        </span>
        <span class="tags">{children}</span>
      </a>
    </li>
  );
}
