import { FileUp } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { lazy } from "../shell/lazy.tsx";
import type { Incident } from "../store/database.ts";
import type { Format } from "./formats.ts";
import type { Destination } from "./Outcomes.tsx";

const Outcomes = lazy(async () => (await import("./Outcomes.tsx")).Outcomes);

/** For files of those formats alone. */
export const useOpenFile = (label: string, formats: Format[]) => useChooser(label, { formats });

/** For any file. Without `onHeard`, strings go to the desk's box. */
export const useImport = (incident: Incident, onHeard?: (text: string) => void) =>
  useChooser("Import", { incident, onHeard });

/** A button that opens files, and the place that says what came of each. */
function useChooser(label: string, destination: Destination) {
  const input = useRef<HTMLInputElement>(null);
  const [chosen, setChosen] = useState<{ round: number; files: File[] }>();
  const open = (files: File[]) => setChosen((last) => ({ round: (last?.round ?? 0) + 1, files }));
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
            open([...(currentTarget.files ?? [])]);
            // So that choosing the same file again is a change.
            currentTarget.value = "";
          }}
        />
      </span>
    </>
  );
  const status = chosen && <Outcomes key={chosen.round} files={chosen.files} {...destination} />;
  return { button, status, open };
}
