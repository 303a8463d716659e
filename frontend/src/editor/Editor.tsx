import "./editor.css";
import "./fields.css";
import "./table.css";
import "./grid.css";

import { signal } from "@preact/signals";
import { Plus, Reply, Trash2 } from "lucide-preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { zoneName } from "../catalogue/clock.ts";
import { extraFields } from "../catalogue/display.ts";
import { isFilled } from "../catalogue/shown.ts";
import { fieldsOf, prefilled } from "../forms/prefill.ts";
import { Whereabouts } from "../forms/Whereabouts.tsx";
import { FormHeading, NoSuchForm } from "../reader/headings.tsx";
import { PrintButton } from "../reader/PrintButton.tsx";
import { SendBar } from "../send/SendBar.tsx";
import { BackLink } from "../shell/BackLink.tsx";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Title } from "../shell/parts.tsx";
import { cameFrom, go } from "../shell/route.ts";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { discardDraft } from "../store/drafts.ts";
import { heldForm, otherAuthor } from "../store/forms.ts";
import { definitionHere, incidentWithId } from "../store/incidents.ts";
import { flush } from "../store/keystrokes.ts";
import { OpenForm } from "../store/open-form.ts";
import { mayShow } from "../store/ratings.ts";
import { fillIn } from "../store/rows.ts";
import { nameOf, settings } from "../store/settings.ts";
import { Blocks } from "./Blocks.tsx";
import { EditingContext, focusCell, inputId, useEditing } from "./context.ts";
import { skipToSending } from "./focus.ts";
import { loadHelp } from "./help.ts";
import { Suggestions } from "./Suggestions.tsx";
import { addStampedRow, goOnWithLog } from "./Table.tsx";

const FormValues = lazy(async () => (await import("../reader/FormValues.tsx")).FormValues);
const Conflicts = lazy(async () => (await import("../reader/Conflicts.tsx")).Conflicts);
const Withheld = lazy(async () => (await import("../reader/Withheld.tsx")).Withheld);
const Offers = lazy(async () => (await import("../derive/Offers.tsx")).Offers);

/** `intent` is "reply" to answer the form, or "entry" to add to its log. */
export function Editor({ formId, intent }: { formId: string; intent?: string }) {
  const [form, setForm] = useState<OpenForm | null>();
  useEffect(() => {
    async function open(): Promise<void> {
      const held = await heldForm(formId);
      if (held) await loadHelp(held.form);
      setForm(held ? new OpenForm(held) : null);
    }
    open().catch(tellFailure);
  }, [formId]);
  useEffect(() => form?.follow(), [form]);
  const held = form?.held.value;
  const [incident, definition] = [incidentWithId(held?.incidentId), held && definitionHere(held)];
  // Every pull makes a new incident object; every field would be drawn again for nothing.
  const essentials = JSON.stringify([
    incident?.id,
    incident?.name,
    incident?.mode,
    incident?.time_zone,
    incident?.periods,
  ]);
  const focus = useMemo(() => signal(""), []);
  const editing = useMemo(
    () => (form && incident && definition ? { form, incident, definition, focus } : null),
    [form, definition, essentials],
  );
  const [isMeant, setMeant] = useState(false);
  // The right to read a rating can end while it is open.
  const isShown = useLive(async () => !held || mayShow(held, held.own), `${held?.id}`);
  if (form === null || isShown === false) return <NoSuchForm />;
  const author = held && otherAuthor(held, settings.value.holder);
  if (author !== undefined && !isMeant && intent !== "reply" && !form?.hasDraft.value) {
    return (
      <div class="page narrow">
        <Title name={`This form is by ${nameOf(author)}`} />
        <p>
          It is waiting to sync, and will go as they wrote it. Anything that you change is recorded
          after that, under your name.
        </p>
        <div class="buttons">
          <a class="button primary" href={`#/form/${formId}`}>
            Read it
          </a>
          <button type="button" onClick={() => setMeant(true)}>
            Change it under my name
          </button>
        </div>
      </div>
    );
  }
  return (
    editing && (
      <EditingContext.Provider value={editing}>
        <Page intent={intent} />
      </EditingContext.Provider>
    )
  );
}

function Page({ intent }: { intent?: string }) {
  const editing = useEditing();
  const { form, definition, incident } = editing;
  const held = form.held.value;
  const log = definition.fields.find(({ key }) => key === definition.log);
  useEffect(() => {
    if (intent !== "entry" || !log) return;
    // So that reloading the page adds no second one.
    go(`edit/${held.id}`, { replace: true });
    void goOnWithLog(editing, log);
  }, [intent]);
  useEffect(() => {
    const addressee = definition.blocks.find(({ address }) => address)?.fields.at(-1);
    const isNew = held.own && !held.own.isTouched && !held.server && !held.entries.length;
    if (isNew && addressee) document.getElementById(inputId(addressee.key))?.focus();
    addEventListener("keydown", skipToSending);
    return () => removeEventListener("keydown", skipToSending);
  }, []);
  const extras = extraFields(definition.fields, [held.server?.values ?? {}]);
  return (
    <>
      <div
        class={definition.blocks.some(({ layout }) => layout) ? "page editor wide" : "page editor"}
      >
        <BackLink />
        <FormHeading definition={definition} reference={held.reference} isPage>
          <Whereabouts held={held} hasDraft={form.hasDraft.value} />
        </FormHeading>
        <p class="hint">
          Saved on this device as you type. Times are {zoneName(incident.time_zone)}.
          <span class="keys"> Enter goes to the next empty box, and Ctrl+Enter to sending.</span>
        </p>
        {Boolean(held.server?.conflicts.length) && <Conflicts held={held} />}
        {held.entries.some((entry) => "heard" in entry) && <Withheld held={held} />}
        {(definition.is_plan || definition.form === "221") && <Offers />}
        {intent === "reply" ? <Replying /> : <Writing />}
        {extras.length > 0 && (
          <div class="card">
            <FormValues
              definition={{ ...definition, blocks: [] }}
              values={held.server?.values ?? {}}
            />
          </div>
        )}
        <div class="buttons">
          <PrintButton
            definition={definition}
            incident={incident}
            form={() => ({
              values: form.values(),
              reference: held.reference,
              isDraft: form.hasDraft.peek(),
            })}
          />
          <PrintButton definition={definition} incident={incident} />
          {form.hasDraft.value && <Discard />}
        </div>
      </div>
      <SendBar>
        {log && (
          <button
            type="button"
            class="new-row"
            aria-label={`New ${log.row_name}`}
            onClick={() => addStampedRow(editing, log)}
          >
            <Plus /> New {log.row_name}
          </button>
        )}
      </SendBar>
      <Suggestions incidentId={held.incidentId} />
    </>
  );
}

/** The reply's blocks stay out of the sender's way until there is a reply. */
function Writing() {
  const { form, definition } = useEditing();
  const replies = definition.blocks.filter((block) => block.is_reply);
  const [hasReply, setHasReply] = useState(() =>
    replies.some((block) => isFilled(block, form.values())),
  );
  return (
    <>
      <Blocks blocks={definition.blocks.filter((block) => hasReply || !block.is_reply)} />
      {replies.length > 0 && !hasReply && (
        <button type="button" class="quiet" onClick={() => setHasReply(true)}>
          <Reply /> Write in a reply that came by voice or on paper
        </button>
      )}
    </>
  );
}

/** The message is there to read, and only the reply can be changed. */
function Replying() {
  const editing = useEditing();
  const { form, definition, incident } = editing;
  const fields = fieldsOf(definition, { isReply: true });
  const isStamped = useRef(false);
  useEffect(() => focusCell(editing, fields[0]?.key ?? ""), []);
  // On the first keystroke, so that opening a message and leaving it makes no draft.
  function stamp(): void {
    if (!isStamped.current) void fillIn(form, prefilled(fields, incident));
    isStamped.current = true;
  }
  const [asked, replies] = [false, true].map((isReply) =>
    definition.blocks.filter((block) => Boolean(block.is_reply) === isReply),
  );
  return (
    <div class="stack" onInput={stamp}>
      <FormValues definition={definition} blocks={asked} values={form.values()} />
      <Blocks blocks={replies ?? []} />
    </div>
  );
}

function Discard() {
  const { id, server, revisions } = useEditing().form.held.value;
  const what = server || revisions.length ? "changes" : "draft";
  async function discard(): Promise<void> {
    await flush();
    const undo = await discardDraft(id);
    go(cameFrom(), { replace: true });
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
