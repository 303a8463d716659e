/** A spreadsheet file into the incident, after a look at how the server reads it. */

import { useEffect, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import type { components } from "../generated/api.ts";
import { Notice } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import type { Incident } from "../store/database.ts";
import { syncNow } from "../sync/engine.ts";
import { answerTo, server, withToken } from "../sync/server.ts";
import { Choose, PartPreview, Questions, Warnings } from "./Preview.tsx";
import type { PartChoice } from "./pasted.ts";

type Preview = components["schemas"]["SheetPreview"];
type Taken = components["schemas"]["SheetTaken"];

interface Choices {
  form: string;
  parts: Record<number, PartChoice>;
  given: Record<string, string>;
}

function requestFor(file: File, incident: Incident, { given, ...choices }: Choices) {
  const query = {
    name: file.name,
    choices: JSON.stringify({ ...choices, conventions: Object.values(given) }),
  };
  return {
    params: { path: { incident_id: incident.id }, query },
    body: file.name,
    bodySerializer: () => file,
    headers: { "Content-Type": "application/octet-stream" },
    // Long enough for the file to cross a link of 20 kB a second.
    fetch: (each: Request) =>
      withToken(each, AbortSignal.timeout(60_000 + Math.ceil(file.size / 20))),
  };
}

export function SheetImport({
  file,
  incident,
  onClose,
  onTaken,
}: {
  file: File;
  incident: Incident;
  onClose(): void;
  onTaken(taken: Taken): void;
}) {
  const [choices, setChoices] = useState<Choices>({ form: "", parts: {}, given: {} });
  const [shown, setShown] = useState<{ preview: Preview; of: Choices }>();
  const [trouble, setTrouble] = useState("");
  const [isImporting, setImporting] = useState(false);

  useEffect(() => {
    let isWanted = true;
    setTrouble("");
    const request = requestFor(file, incident, choices);
    answerTo(server.POST("/api/v1/incidents/{incident_id}/sheets/preview", request), (data) =>
      Array.isArray(data.parts),
    ).then(
      (preview) => isWanted && setShown({ preview, of: choices }),
      (error: Error) => isWanted && setTrouble(error.message),
    );
    return () => {
      isWanted = false;
    };
  }, [file, choices]);

  async function take(): Promise<void> {
    setImporting(true);
    try {
      const request = requestFor(file, incident, choices);
      const taken = await answerTo(
        server.POST("/api/v1/incidents/{incident_id}/sheets", request),
        (data) => Array.isArray(data.forms),
      );
      await syncNow();
      onClose();
      onTaken(taken);
    } catch (error) {
      setTrouble((error as Error).message);
      setImporting(false);
    }
  }

  const preview = shown?.preview;
  const rows = preview?.parts.reduce((sum, part) => sum + part.count, 0) ?? 0;
  const isReady = shown?.of === choices && !preview?.obstacle && !isImporting;
  return (
    <Sheet title="Import a spreadsheet" onClose={onClose}>
      <p class="hint">{file.name}</p>
      {preview ? (
        <Choosing preview={preview} choices={choices} onChange={setChoices} />
      ) : (
        !trouble && <p role="status">Reading it…</p>
      )}
      <div class="sheet-foot stack">
        {trouble && (
          <Notice tone="problem">
            <p>{trouble}</p>
            <button type="button" onClick={() => setChoices({ ...choices })}>
              Try again
            </button>
          </Notice>
        )}
        {preview?.obstacle && <p role="status">{preview.obstacle}</p>}
        <button type="button" class="primary" disabled={!isReady} onClick={take}>
          {isImporting ? "Importing…" : `Import ${count(rows, "row")}`}
        </button>
      </div>
    </Sheet>
  );
}

function Choosing({
  preview,
  choices,
  onChange,
}: {
  preview: Preview;
  choices: Choices;
  onChange(choices: Choices): void;
}) {
  const form = choices.form || preview.form;
  const tables = [...preview.tables, { key: "", label: "Leave it out" }];
  const choose = (index: number, choice: PartChoice) =>
    onChange({ ...choices, form, parts: { ...choices.parts, [index]: choice } });
  return (
    <>
      <Choose
        label="Form"
        value={form}
        options={preview.forms.map((key) => ({ key, label: `${key} ${definitionOf(key).title}` }))}
        onChange={(other) => onChange({ ...choices, form: other, parts: {} })}
      />
      <Questions
        questions={preview.questions}
        given={choices.given}
        onAnswer={(given) => onChange({ ...choices, given })}
      />
      {preview.parts.map((part, index) => {
        const table = definitionOf(preview.form).fields.find(({ key }) => key === part.table);
        const choice = choices.parts[index] ?? {};
        const blocks = (part.table === "*" || choice.table === "") && part.name === "Other blocks";
        return (
          // Until the other form's preview has come, its tables are not known.
          <fieldset key={index} class="stack sheet-part" disabled={form !== preview.form}>
            <Choose
              label={`${part.name} goes into`}
              value={choice.table ?? part.table}
              options={blocks ? [{ key: "*", label: part.name }, ...tables.slice(-1)] : tables}
              onChange={(key) => choose(index, { table: key })}
            />
            {table && (
              <PartPreview
                part={part}
                table={table}
                choice={choice}
                onChange={(changed) => choose(index, changed)}
              />
            )}
          </fieldset>
        );
      })}
      <Warnings warnings={preview.warnings} />
    </>
  );
}
