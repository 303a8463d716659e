/** The lines of the plan's list: a form that is there, and one that can be begun. */

import { Plus } from "lucide-preact";
import { groupedReference } from "../catalogue/display.ts";
import type { Definition } from "../catalogue/index.ts";
import { Tag } from "../shell/parts.tsx";
import { divisionOf, type Line } from "./contents.ts";

export function HeldLine({ line, onChoose }: { line: Line; onChoose(isIncluded: boolean): void }) {
  const { id, definition, isIncluded, notes } = line;
  const [division, reference] = [divisionOf(line), groupedReference(line.reference)];
  return (
    <li data-testid="plan-line">
      <label class="include">
        <input
          type="checkbox"
          checked={isIncluded}
          onChange={(event) => onChoose(event.currentTarget.checked)}
        />
        <span class="unseen">
          Include {definition.form} {division} {reference}
        </span>
      </label>
      <a class="line" href={`#/${line.isDraft ? "edit" : "form"}/${id}`}>
        <span class="form-number">{definition.form}</span>
        <span class="what">
          <strong>{division || definition.title}</strong>
          <small>
            {[division && definition.title, reference, line.changed].filter(Boolean).join(" · ")}
          </small>
        </span>
        <span class="tags">
          {!isIncluded && <Tag>Left out</Tag>}
          {notes.map(({ tone, words }) => (
            <Tag key={words} tone={tone}>
              {words}
            </Tag>
          ))}
        </span>
      </a>
    </li>
  );
}

interface OpenProps {
  definition: Definition;
  isMissing: boolean;
  isAnother: boolean;
  onBegin(): void;
}

export function OpenLine({ definition, isMissing, isAnother, onBegin }: OpenProps) {
  return (
    <li data-testid="plan-line">
      <button type="button" class="line open" onClick={onBegin}>
        <span class="include">
          <Plus />
        </span>
        <span class="line">
          <span class="form-number">{definition.form}</span>
          <span class="what">
            <strong>{definition.title}</strong>
            <small>{isAnother ? "Begin another" : "Begin one"}</small>
          </span>
          <span class="tags">
            {isMissing ? <Tag tone="problem">Missing</Tag> : !isAnother && <Tag>Optional</Tag>}
          </span>
        </span>
      </button>
    </li>
  );
}
