/** What others left unsent. It can be read, radioed or taken over, so that nothing urgent is stuck. */

import { shortTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { passTo } from "../device/Holder.tsx";
import { FormValues } from "../reader/FormValues.tsx";
import { FormHeading } from "../reader/headings.tsx";
import { BackLink } from "../shell/BackLink.tsx";
import { useLive } from "../shell/live.ts";
import { Empty, Tag, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident, Parked } from "../store/database.ts";
import { type HeldForm, heldForm, valuesOf } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { mayShowParked, parkedForm, resumeDraft } from "../store/parked.ts";
import { nameOf, settings } from "../store/settings.ts";
import { FormLine } from "./FormLine.tsx";
import { leftIn } from "./left.ts";
import { Whereabouts } from "./Whereabouts.tsx";

async function readable(incidentId: string) {
  const people = [];
  for (const { person, formIds, drafts: all } of await leftIn(incidentId)) {
    const forms = (await Promise.all(formIds.map(heldForm))).flatMap((held) => held ?? []);
    const drafts: [Parked, HeldForm][] = [];
    for (const parked of all)
      if (await mayShowParked(parked)) drafts.push([parked, await parkedForm(parked)]);
    people.push({
      person,
      forms,
      drafts,
      hidden: formIds.length + all.length - forms.length - drafts.length,
    });
  }
  return people;
}

export function LeftHere({ incident }: { incident: Incident }) {
  const people = useLive(() => readable(incident.id), incident.id);
  return (
    <div class="page reading">
      <BackLink />
      <Title name="Left on this device" />
      {people?.length === 0 && <Empty>Nobody else has unsent forms or drafts here.</Empty>}
      {people?.map(({ person, forms, drafts, hidden }) => {
        const other = settings.value.others.find(({ id, name }) => id === person && name);
        return (
          <section key={person} class="stack">
            <h2>By {nameOf(person)}</h2>
            {forms.length > 0 && (
              <>
                <p class="hint">
                  These sync by themselves, under that name. If one cannot wait, open it and send
                  its radio string.
                </p>
                <ul class="list">
                  {forms.map((held) => (
                    <FormLine
                      key={held.id}
                      href={`#/form/${held.id}`}
                      form={held.form}
                      reference={held.reference}
                      values={valuesOf(held)}
                      details={[]}
                    >
                      <Whereabouts held={held} />
                    </FormLine>
                  ))}
                </ul>
              </>
            )}
            {drafts.map(([parked, held]) => (
              <Draft key={parked.id} parked={parked} held={held} zone={incident.time_zone} />
            ))}
            {hidden > 0 && (
              <p>{count(hidden, "rating")}, which only the author and command can read.</p>
            )}
            {other && (
              <div class="buttons">
                <button type="button" onClick={() => passTo(other)}>
                  Hand the device to {other.name}
                </button>
              </div>
            )}
          </section>
        );
      })}
    </div>
  );
}

function Draft({ parked, held, zone }: { parked: Parked; held: HeldForm; zone: string }) {
  const definition = definitionHere(held);
  async function takeOver(): Promise<void> {
    const formId = await resumeDraft(parked.id);
    if (formId) go(`edit/${formId}`);
    else tell("You have changes of your own to this form. Send or discard those first.");
  }
  return (
    <article class="card">
      <FormHeading definition={definition} reference={held.reference}>
        <Tag tone="waiting">Draft, not sent, {shortTime(zone, parked.changedAt)}</Tag>
      </FormHeading>
      <FormValues definition={definition} values={valuesOf(held)} />
      <div class="buttons">
        <button type="button" onClick={() => takeOver().catch(tellFailure)}>
          Finish it under my name
        </button>
      </div>
    </article>
  );
}
