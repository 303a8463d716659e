import { useId } from "preact/hooks";
import { describeCell, display } from "../catalogue/display.ts";
import { VOID } from "../catalogue/index.ts";
import { Notice, Tag } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { isRemoval } from "../store/cells.ts";
import type { HeldForm } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { sendChanges } from "../store/outbox.ts";

const SETTLED = "Settled. The other value stays in the history.";

/** Where two people changed one field, both values stay until someone chooses. */
export function Conflicts({ held }: { held: HeldForm }) {
  const { server, revisions } = held;
  const id = useId();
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
          const { field, name } = describeCell(definitionHere(held), path, server.values);
          const words = (value: unknown) => {
            if (isRemoval(path)) return value ? "Removed" : "Kept, with changes";
            if (path === VOID.key) return value ? `Void: ${value}` : "Not void";
            return display(field, value) || "(erased)";
          };
          return (
            <Notice key={path} tone="problem">
              <strong>Conflict in {name}</strong>
              <p>Neither writer had seen the other's change. Choose the one that stands.</p>
              <div class="choices">
                {choices.map(({ value, author, route, flags }, index) => (
                  <div key={index} class="choice" data-testid="choice">
                    <small>{author ? `${author}, by ${route}` : `By ${route}`}</small>
                    {flags.length > 0 && <Tag tone="problem">{flags.join(" ")}</Tag>}
                    <span id={`${id}-${path}-${index}`} class="text" dir="auto">
                      {words(value)}
                    </span>
                    <button
                      type="button"
                      aria-describedby={`${id}-${path}-${index}`}
                      onClick={() =>
                        sendChanges(held.id, { [path]: value }).then(
                          () => tell(SETTLED),
                          tellFailure,
                        )
                      }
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
