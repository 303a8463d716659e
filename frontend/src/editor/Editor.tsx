import "./editor.css";

import { ArrowLeft, Trash2 } from "lucide-preact";
import { memo } from "preact/compat";
import { useEffect, useMemo, useState } from "preact/hooks";
import { zoneName } from "../catalogue/clock.ts";
import { extraFields } from "../catalogue/display.ts";
import { type Block, definitionOf } from "../catalogue/index.ts";
import { Whereabouts } from "../forms/Whereabouts.tsx";
import { BlockHeading, FormHeading, FormValues, NoSuchForm } from "../reader/FormValues.tsx";
import { SendBar } from "../send/SendBar.tsx";
import { go } from "../shell/route.ts";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { discardDraft } from "../store/drafts.ts";
import { heldForm } from "../store/forms.ts";
import { incidentWithId } from "../store/incidents.ts";
import { flush } from "../store/keystrokes.ts";
import { OpenForm } from "../store/open-form.ts";
import { EditingContext } from "./context.ts";
import { Fields } from "./Fields.tsx";
import { Suggestions } from "./Suggestions.tsx";

export function Editor({ formId }: { formId: string }) {
  const [form, setForm] = useState<OpenForm | null>();
  useEffect(() => {
    heldForm(formId).then((held) => setForm(held ? new OpenForm(held) : null), tellFailure);
  }, [formId]);
  useEffect(() => form?.follow(), [form]);
  const held = form?.held.value;
  const incident = incidentWithId(held?.incidentId);
  const essentials = JSON.stringify([
    incident?.name,
    incident?.mode,
    incident?.time_zone,
    incident?.periods,
  ]);
  // Every pull makes a new incident object; every field would be drawn again for nothing.
  const editing = useMemo(() => (form && incident ? { form, incident } : null), [form, essentials]);
  if (form === null) return <NoSuchForm />;
  if (!editing || !held) return null;
  const definition = definitionOf(held.form);
  const extras = extraFields(definition.fields, [held.server?.values ?? {}]);
  return (
    <EditingContext.Provider value={editing}>
      <div class="page editor">
        <a class="aside" href="#/">
          <ArrowLeft /> Forms
        </a>
        <FormHeading definition={definition} reference={held.reference} isPage>
          <Whereabouts held={held} hasDraft={editing.form.hasDraft.value} />
        </FormHeading>
        <p class="hint">
          Saved on this device as you type. Times are {zoneName(editing.incident.time_zone)}.
        </p>
        <div class="card blocks">
          {definition.blocks.map((block) => (
            <BlockFields key={block.title + block.number} block={block} />
          ))}
        </div>
        {extras.length > 0 && (
          <div class="card">
            <FormValues
              definition={{ ...definition, blocks: [] }}
              values={held.server?.values ?? {}}
            />
          </div>
        )}
        {editing.form.hasDraft.value && <Discard form={editing.form} />}
      </div>
      <SendBar />
      <Suggestions incidentId={held.incidentId} />
    </EditingContext.Provider>
  );
}

const BlockFields = memo(({ block }: { block: Block }) => {
  const [only, ...others] = block.fields;
  const isShort =
    !others.length &&
    ["date", "time", "integer", "decimal", "text", "position"].includes(only?.type ?? "");
  return (
    <fieldset class="block" data-type={isShort ? only?.type : undefined}>
      <legend>
        <BlockHeading block={block} />
      </legend>
      <Fields fields={block.fields} within="" heading={block.title} />
      {block.help && <p class="hint">{block.help}</p>}
    </fieldset>
  );
});

function Discard({ form }: { form: OpenForm }) {
  const { id, server, revisions } = form.held.value;
  const what = server || revisions.length ? "changes" : "draft";
  async function discard(): Promise<void> {
    await flush();
    const undo = await discardDraft(id);
    go("", { replace: true });
    tell(`Your ${what === "draft" ? "draft was" : "changes were"} discarded.`, () =>
      undo().then(() => go(`edit/${id}`), tellFailure),
    );
  }
  return (
    <button type="button" class="quiet" onClick={() => discard().catch(tellFailure)}>
      <Trash2 /> Discard {what}
    </button>
  );
}
