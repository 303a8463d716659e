import { Ban, FileDown, Pencil, Plus, RadioTower, Reply, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { VOID } from "../catalogue/index.ts";
import { NextSteps } from "../derive/NextSteps.tsx";
import { isAnswered } from "../forms/messages.ts";
import { RouteTag, Whereabouts } from "../forms/Whereabouts.tsx";
import { SendSheet } from "../send/SendSheet.tsx";
import { BackLink } from "../shell/BackLink.tsx";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Messages, Notice } from "../shell/parts.tsx";
import { tellFailure } from "../shell/Toast.tsx";
import { heldForm, isVoid, valuesOf } from "../store/forms.ts";
import { definitionHere, incidentWithId } from "../store/incidents.ts";
import { sendChanges } from "../store/outbox.ts";
import { Conflicts } from "./Conflicts.tsx";
import { FormValues } from "./FormValues.tsx";
import { History } from "./History.tsx";
import { FormHeading, NoSuchForm } from "./headings.tsx";
import { OthersWork } from "./OthersWork.tsx";
import { PrintButton } from "./PrintButton.tsx";
import { Voiding } from "./Voiding.tsx";
import { Withheld } from "./Withheld.tsx";

const ExportSheet = lazy(async () => (await import("../files/ExportSheet.tsx")).ExportSheet);
const EnclosedMaps = lazy(async () => (await import("../files/EnclosedMaps.tsx")).EnclosedMaps);

export const FormPage = ({ formId }: { formId: string }) => (
  <div class="page reading">
    <BackLink />
    <FormRecord formId={formId} isPage />
  </div>
);

/** A form with all that is known of it, and what can be done with it. */
export function FormRecord({ formId, isPage }: { formId: string; isPage?: boolean }) {
  const held = useLive(async () => (await heldForm(formId)) ?? null, formId);
  const [sheet, setSheet] = useState<"string" | "void" | "export">();
  const incident = incidentWithId(held?.incidentId);
  if (held === null) return <NoSuchForm />;
  if (!held || !incident) return null;
  const { server } = held;
  // Without the draft, which others do not have, unless there is nothing else.
  const isOnlyDraft = !server && !held.entries.length;
  const [definition, values] = [
    definitionHere(held),
    valuesOf(isOnlyDraft ? held : { ...held, draft: [] }),
  ];
  const refusals = held.revisions.flatMap(
    ({ stage, flags }) => (stage === "set_aside" && flags) || [],
  );
  const log = definition.fields.find(({ key }) => key === definition.log);
  const hasDraft = held.draft.length > 0;
  const close = () => setSheet(undefined);
  return (
    <article class="card record">
      <FormHeading definition={definition} reference={held.reference} isPage={isPage}>
        {server?.routes.map((route) => (
          <RouteTag key={route} route={route} />
        ))}
        <Whereabouts held={held} />
      </FormHeading>
      {isVoid(values) && (
        <Notice tone="problem">
          <strong>Void.</strong> {String(values.void)}
        </Notice>
      )}
      {refusals.length > 0 && (
        <Notice tone="problem">
          <strong>
            The server kept a revision but could not file it. Send the form by radio, and tell an
            admin.
          </strong>
          <Messages messages={refusals} />
        </Notice>
      )}
      {server && server.flags.length > 0 && (
        <Notice tone="waiting">
          <Messages messages={server.flags} />
        </Notice>
      )}
      <OthersWork held={held} />
      {held.isKept && (
        <Notice>
          This is the form as this device last had it. Later changes by others are not shown.
        </Notice>
      )}
      {hasDraft && !isOnlyDraft && (
        <Notice>
          You have unsent changes, which are not shown here.{" "}
          <a href={`#/edit/${held.id}`}>Go on with them</a> to send or discard them.
        </Notice>
      )}
      <Conflicts held={held} />
      <Withheld held={held} />
      <div class="buttons">
        {!isVoid(values) && (
          <>
            {log && (
              <a class="button primary" href={`#/edit/${held.id}/entry`}>
                <Plus /> New {log.row_name}
              </a>
            )}
            {definition.blocks.some((block) => block.is_reply) && !isAnswered(values) && (
              <a class="button primary" href={`#/edit/${held.id}/reply`}>
                <Reply /> Reply
              </a>
            )}
            <a class="button" href={`#/edit/${held.id}`}>
              <Pencil /> Edit
            </a>
          </>
        )}
        {!hasDraft && (
          <button type="button" onClick={() => setSheet("string")}>
            <RadioTower /> Radio string
          </button>
        )}
      </div>
      <FormValues definition={definition} values={values} />
      <div class="buttons">
        <PrintButton
          definition={definition}
          incident={incident}
          form={() => ({ values, reference: held.reference, isDraft: isOnlyDraft })}
        />
        <button type="button" onClick={() => setSheet("export")}>
          <FileDown /> Export
        </button>
        {server && "maps" in server.values && <EnclosedMaps form={server} />}
        {!isVoid(values) && (
          <NextSteps definition={definition} values={values} incident={incident} />
        )}
        {isVoid(values) ? (
          <button
            type="button"
            class="quiet"
            onClick={() => sendChanges(held.id, { [VOID.key]: null }).catch(tellFailure)}
          >
            <Undo2 /> Reinstate
          </button>
        ) : (
          <button type="button" class="quiet" onClick={() => setSheet("void")}>
            <Ban /> Void
          </button>
        )}
      </div>
      {server && !held.isKept && (
        <History key={server.id} form={server} zone={incident.time_zone} asOf={incident.cursor} />
      )}
      {sheet === "string" && <SendSheet held={held} mode={incident.mode} onClose={close} />}
      {sheet === "export" && <ExportSheet held={held} onClose={close} />}
      {sheet === "void" && <Voiding held={held} onClose={close} />}
    </article>
  );
}
