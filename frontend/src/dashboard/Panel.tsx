import { ChevronRight } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** The view that has all of it. */
  to?: string;
  note?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, to, note, children }: Props) {
  return (
    <section class="panel" data-panel={to} aria-label={title}>
      <header>
        <h2>
          {to ? (
            <a href={`#/dashboard/${to}`}>
              {title} <ChevronRight />
            </a>
          ) : (
            title
          )}
        </h2>
        {note && <p class="hint">{note}</p>}
      </header>
      {children}
    </section>
  );
}
