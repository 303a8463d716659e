/** What the operator owes the sender: a receipt, or a request. */

import { headlineOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import { requestParts } from "../relay/signals.ts";
import { ToSend } from "../send/ToSend.tsx";
import { isRating } from "../store/ratings.ts";
import type { Assessed } from "./taking.ts";
import { missingFrom } from "./traffic.ts";

export interface Owed {
  text: string;
  about: string;
  station: string;
  /** The key of the incomplete message that it asks for. */
  held?: string;
  isCopied?: boolean;
}

/** `text` is the answer that taking the item gave. */
export function owedFor(
  { copy, message }: Assessed,
  text: string | undefined,
  station: string,
): Owed[] {
  if (message?.missing.length) {
    const { name, missing, key } = message;
    const about = `Message ${name} is held. ${missingFrom(missing)}`;
    return [{ text: requestParts(name, missing), about, station, held: key }];
  }
  if (!copy || !text) return [];
  const definition = definitionOf(copy.form);
  const what = isRating(copy.form) ? "a rating" : headlineOf(definition, copy.values);
  const kind = text.startsWith("QXA") ? "Receipt" : "Request";
  return [{ text, about: `${kind} for the ${copy.form}: ${what || definition.title}`, station }];
}

interface Props {
  owed: Owed[];
  incidentId: string;
  onCopied(text: string): void;
}

export function Answers({ owed, incidentId, onCopied }: Props) {
  if (!owed.length) return null;
  // A string that came twice in one paste needs one receipt.
  const distinct = [...new Map(owed.map((each) => [each.text, each])).values()];
  return (
    <section class="card" aria-label="Answer" role="status">
      <h2>Logged. Send this back</h2>
      {distinct.map(({ text, about, station }) => (
        <div key={text}>
          <p class="hint">{[station && `To ${station}`, about].filter(Boolean).join(". ")}</p>
          <ToSend
            {...{ text, incidentId, station }}
            onCopied={() => onCopied(text)}
            label={text}
            isPrimary
          />
        </div>
      ))}
    </section>
  );
}
