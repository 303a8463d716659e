import { describeCell, display } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { Notice } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import { isRemoval } from "../store/cells.ts";
import type { HeldForm } from "../store/forms.ts";
import { sendChanges } from "../store/outbox.ts";

/** Where two people changed one field, both values stay until someone chooses. */
export function Conflicts({ held }: { held: HeldForm }) {
  const { server, revisions } = held;
  const isSettledHere = (path: string) =>
    revisions.some(
      ({ stage, body }) =>
        stage !== "pulled" &&
        path in body.changes &&
        Object.entries(server?.seen ?? {}).every(
          ([tag, number]) => tag === body.tag || (body.seen[tag] ?? 0) >= number,
        ),
    );
  return (
    <>
      {server?.conflicts
        .filter(({ path }) => !isSettledHere(path))
        .map(({ path, choices }) => {
          const { field, name } = describeCell(definitionOf(held.form), path, server.values);
          const words = (value: unknown) => {
            if (isRemoval(path)) return value ? "Removed" : "Kept, with changes";
            return display(field, value) || "(erased)";
          };
          return (
            <Notice key={path} tone="problem">
              <strong>Conflict in {name}</strong>
              <div class="choices">
                {choices.map(({ value, author, route }, index) => (
                  <div key={index} class="choice" data-testid="choice">
                    <small>{author ? `${author}, by ${route}` : `By ${route}`}</small>
                    <span class="text" dir="auto">
                      {words(value)}
                    </span>
                    <button
                      type="button"
                      onClick={() => sendChanges(held.id, { [path]: value }).catch(tellFailure)}
                    >
                      Choose this
                    </button>
                  </div>
                ))}
              </div>
            </Notice>
          );
        })}
    </>
  );
}
