/** Opens files one after another, and says what came of each. */

import { FileDown, RefreshCw } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { usePasted } from "../desk/pasted.ts";
import { download } from "../device/download.ts";
import { FormLine } from "../forms/FormLine.tsx";
import { Attention } from "../forms/Whereabouts.tsx";
import { lazy } from "../shell/lazy.tsx";
import { useLive } from "../shell/live.ts";
import { Notice, Paged } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { heldForm, valuesOf } from "../store/forms.ts";
import { describeStorageError } from "../store/keystrokes.ts";
import { UnreadableFile } from "../unsent/format.ts";
import { type Format, type Outcome, openFile, STRINGS, UNSENT } from "./formats.ts";
import { forServer, NOT_PREVIEWED, outcomeOf } from "./importing.ts";

const SheetImport = lazy(async () => (await import("../sheets/SheetImport.tsx")).SheetImport);

export interface Destination {
  /** Without it, only `formats` are opened. */
  incident?: Incident;
  formats?: Format[];
  onHeard?(text: string): void;
}

export function Outcomes({
  files,
  incident,
  formats = [],
  onHeard,
}: Destination & { files: File[] }) {
  const [outcomes, setOutcomes] = useState(new Map<File, Outcome | undefined>());
  const [, changePasted] = usePasted();
  const show = (file: File, outcome?: Outcome) =>
    setOutcomes((others) => new Map(others).set(file, outcome));
  const hear = onHeard ?? ((text) => changePasted((now) => `${now}\n${text}`.trimStart()));

  async function open(chosen: File[]): Promise<void> {
    for (const file of chosen) {
      show(file);
      const known = incident ? [UNSENT, STRINGS, forServer(incident)] : formats;
      const outcome = await openFile(file, known).catch(failure);
      if (outcome.heard) hear(outcome.heard);
      show(file, outcome);
    }
  }
  // At once, or a second choice of files could replace these before they are opened.
  useLayoutEffect(() => void open(files), []);
  const sheet = files.find((file) => outcomes.get(file)?.isSpreadsheet);

  const said = (
    <div class="stack" role="status">
      {files.map((file, index) => {
        const outcome = outcomes.get(file);
        if (onHeard && outcome?.heard && !outcome.notes.length) return null;
        return (
          <div key={index} class="stack" data-testid="imported">
            <Notice tone={toneOf(outcome)}>
              <p>
                <strong>{file.name}</strong>
              </p>
              {(outcome?.notes ?? ["Reading it…"]).map((note, place) => (
                <p key={place}>{note}</p>
              ))}
              {outcome?.heard && !onHeard && (
                <p>
                  It holds radio strings, which are not filed yet.{" "}
                  <a href="#/desk">Check and file them at the radio desk</a>.
                </p>
              )}
              {outcome?.answer && (
                <SaveAnswer answer={outcome.answer} to={file} isError={!!outcome.failure} />
              )}
              {outcome?.failure === "not_yet" && (
                <button type="button" onClick={() => open([file])}>
                  <RefreshCw /> Try again
                </button>
              )}
            </Notice>
            {outcome?.formIds && <Made formIds={outcome.formIds} />}
          </div>
        );
      })}
    </div>
  );
  return (
    <>
      {said}
      {sheet && incident && (
        <SheetImport
          key={files.indexOf(sheet)}
          file={sheet}
          incident={incident}
          onClose={() => show(sheet, NOT_PREVIEWED)}
          onTaken={(taken) => show(sheet, outcomeOf(taken))}
        />
      )}
    </>
  );
}

function failure(error: unknown): Outcome {
  const cause =
    error instanceof UnreadableFile
      ? error.message
      : `Nothing was taken. ${describeStorageError(error)}`;
  return { failure: "cannot", notes: [cause] };
}

function toneOf(outcome?: Outcome) {
  if (outcome?.failure === "cannot") return "problem";
  return outcome?.failure || outcome?.heard ? "waiting" : "plain";
}

function SaveAnswer({ answer, to, isError }: { answer: string; to: File; isError: boolean }) {
  const kind = isError ? "Error" : "Ack";
  const name = `${kind}-${to.name.replace(/\.\w+$/, "")}.xml`;
  return (
    <button
      type="button"
      onClick={() => download(name, new Blob([answer], { type: "application/xml" }))}
    >
      <FileDown /> Save the {kind} to send back
    </button>
  );
}

/** Each appears once it has been pulled. */
function Made({ formIds }: { formIds: string[] }) {
  const forms = useLive(() => Promise.all(formIds.map(heldForm)), formIds.join());
  return (
    <Paged class="list" items={(forms ?? []).filter((held) => held !== undefined)}>
      {(held) => (
        <FormLine
          key={held.id}
          href={`#/form/${held.id}`}
          form={held.form}
          reference={held.reference}
          values={valuesOf(held)}
          details={[held.server?.author]}
        >
          {held.server && <Attention form={held.server} />}
        </FormLine>
      )}
    </Paged>
  );
}
