import { FileDown } from "lucide-preact";
import { useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { UNSENT } from "../files/formats.ts";
import { useOpenFile } from "../files/OpenFile.tsx";
import { Notice } from "../shell/parts.tsx";
import { describeStorageError } from "../store/keystrokes.ts";
import { isRating } from "../store/ratings.ts";
import { writeUnsent } from "../unsent/format.ts";
import { gatherUnsent } from "../unsent/gathering.ts";
import { download } from "./download.ts";

async function save(): Promise<string[]> {
  const { unsent, strings, leftOut } = await gatherUnsent();
  const { forms, drafts, photos, incidents } = unsent;
  const notes = leftOut
    ? [
        `Left out: ${count(leftOut, "rating")}, which only the author or command can save. Ratings still sync from here.`,
      ]
    : [];
  if (!incidents.length)
    return leftOut ? notes : ["There is nothing to save: the server has it all."];
  const name = `icsweb-unsent-${unsent.device}-${new Date().toISOString().slice(0, 16).replace(":", "")}Z.txt`;
  download(name, new Blob([writeUnsent(unsent, strings)], { type: "text/plain" }));
  if ([...forms, ...drafts].some(({ form }) => isRating(form)))
    notes.push("It holds a rating, which whoever carries the file can read.");
  const held = `${strings.waiting.length} waiting to sync, ${count(drafts.length, "draft")} and ${count(photos.length, "photo")}`;
  return [`Saved ${name}, with ${held}. It all stays on this device too.`, ...notes];
}

export function Unsent() {
  const [notes, setNotes] = useState<string[]>([]);
  const { button, status } = useOpenFile("Open a file of unsent forms", [UNSENT]);
  const failed = (error: unknown) => [`No file was saved. ${describeStorageError(error)}`];
  return (
    <section class="card">
      <h2>When it cannot sync</h2>
      <p class="hint">
        A file carries unsent forms, drafts, signatures and photos to another device, which sends
        them on. A form that comes both ways is still one form.
      </p>
      <div class="buttons">
        <button type="button" onClick={() => save().catch(failed).then(setNotes)}>
          <FileDown /> Save unsent forms to a file
        </button>
        {button}
      </div>
      {notes.length > 0 && (
        <div role="status">
          <Notice>
            {notes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </Notice>
        </div>
      )}
      {status}
    </section>
  );
}
