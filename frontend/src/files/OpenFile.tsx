import { FileUp } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { Notice } from "../shell/parts.tsx";
import { describeStorageError } from "../store/keystrokes.ts";
import { UnreadableFile } from "../unsent/format.ts";
import { type Format, openFile } from "./formats.ts";

/** A button that opens files, and the place that says what came of each. */
export function useOpenFile(label: string, formats: Format[], onHeard?: (text: string) => void) {
  const input = useRef<HTMLInputElement>(null);
  const [results, setResults] = useState<{ name: string; notes: string[]; isProblem?: boolean }[]>(
    [],
  );
  async function open(files: File[]): Promise<void> {
    const found: typeof results = [];
    for (const file of files) {
      try {
        const { notes, heard } = await openFile(file, formats);
        if (heard) onHeard?.(heard);
        if (notes.length) found.push({ name: file.name, notes });
      } catch (error) {
        const cause =
          error instanceof UnreadableFile
            ? error.message
            : `Nothing was taken. ${describeStorageError(error)}`;
        found.push({ name: file.name, notes: [cause], isProblem: true });
      }
    }
    setResults(found);
  }
  const button = (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        <FileUp /> {label}
      </button>
      <span hidden>
        <input
          ref={input}
          type="file"
          multiple
          onChange={({ currentTarget }) => {
            void open([...(currentTarget.files ?? [])]);
            // So that choosing the same file again is a change.
            currentTarget.value = "";
          }}
        />
      </span>
    </>
  );
  const status = results.length > 0 && (
    <div class="stack" role="status">
      {results.map(({ name, notes, isProblem }, index) => (
        <Notice key={index} tone={isProblem ? "problem" : "plain"}>
          <p>
            <strong>{name}</strong>
          </p>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Notice>
      ))}
    </div>
  );
  return { button, status, open };
}
