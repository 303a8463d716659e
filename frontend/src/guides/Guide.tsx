import "./guide.css";

import { Printer } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import app from "../../../docs/app.md";
import radioOperator from "../../../docs/radio-operator.md";
import responder from "../../../docs/responder.md";
import { Title } from "../shell/parts.tsx";
import type { Page } from "./markdown.ts";
import { type GuideName, isGuide } from "./names.ts";

const PAGES: Record<GuideName, [label: string, Page]> = {
  responder: ["Responder", responder],
  "radio-operator": ["Radio operator", radioOperator],
  app: ["Reference", app],
};

export function Guide({ name }: { name?: string }) {
  const shown = isGuide(name) ? name : "responder";
  const [, { title, html }] = PAGES[shown];
  useLayoutEffect(() => scrollTo(0, 0), [shown]);
  return (
    <div class="page guide">
      <nav class="buttons" aria-label="Guides">
        {Object.entries(PAGES).map(([each, [label]]) => (
          <a key={each} href={`#/guide/${each}`} aria-current={each === shown ? "page" : undefined}>
            {label}
          </a>
        ))}
        <button type="button" onClick={() => print()}>
          <Printer /> Print
        </button>
      </nav>
      <article class="card">
        <Title name={title} />
        {/* Our own docs, fixed at the build: no user writes this. */}
        <div class="prose" dangerouslySetInnerHTML={{ __html: html }} />
      </article>
    </div>
  );
}
