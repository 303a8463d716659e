/** What can be done with the whole plan at once. */

import { CopyPlus, Send } from "lucide-preact";
import { useRef } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { overLimit } from "../catalogue/validation.ts";
import { forNextPeriod, nextPeriod, type Period } from "../derive/periods.ts";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { type Incident, writing } from "../store/database.ts";
import { beginForm, discardDraft } from "../store/drafts.ts";
import { heldForm } from "../store/forms.ts";
import { prepare, send } from "../store/outbox.ts";
import { includedIn, type Kind, lackingIn, type PlanForm } from "./contents.ts";

interface Props {
  incident: Incident;
  period: Period;
  forms: PlanForm[];
  contents: Kind[];
  onPeriod(period: Period): void;
}

export function PlanSteps({ incident, period, forms, contents, onPeriod }: Props) {
  const isBusy = useRef(false);
  const next = nextPeriod(period, incident.periods);
  const lacking = next ? lackingIn(next, forms, contents) : [];
  const drafts = includedIn(contents).filter(
    ({ isDraft, values }) => isDraft && !overLimit(values),
  );

  /** A double tap must not make two of everything. */
  const once = (act: () => Promise<void>) => async () => {
    if (isBusy.current) return;
    isBusy.current = true;
    await act().catch(tellFailure);
    isBusy.current = false;
  };
  async function carry(to: Period): Promise<void> {
    const ids: string[] = [];
    await writing(async () => {
      for (const { definition, values } of lacking) {
        const copy = { ...forNextPeriod(definition, values, incident), period: to };
        ids.push(await beginForm(incident.id, definition.form, copy, { isTouched: true }));
      }
    });
    onPeriod(to);
    tell(`${count(ids.length, "draft")} for the next period, to check, approve and send.`, () =>
      Promise.all(ids.map(discardDraft)).then(() => onPeriod(period), tellFailure),
    );
  }
  async function sendDrafts(): Promise<void> {
    for (const { id } of drafts) {
      const held = await heldForm(id);
      if (held) await send(prepare(held));
    }
    tell(`${count(drafts.length, "form")} will sync as soon as the server is in reach.`);
  }
  if (!lacking.length && !drafts.length) return null;
  return (
    <div class="buttons">
      {drafts.length > 0 && (
        <button type="button" onClick={once(sendDrafts)}>
          <Send /> Send {count(drafts.length, "unsent form")}
        </button>
      )}
      {next && lacking.length > 0 && (
        <button type="button" onClick={once(() => carry(next))}>
          <CopyPlus /> Copy {count(lacking.length, "form")} to the next period
        </button>
      )}
    </div>
  );
}
