import { Printer } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Definition } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import { leaveField } from "../send/leaving.ts";
import { lazy } from "../shell/lazy.tsx";
import type { Incident } from "../store/database.ts";

const PrintSheet = lazy(async () => (await import("../paper/PrintSheet.tsx")).PrintSheet);

interface Content {
  values?: Values;
  reference?: string;
  isDraft: boolean;
}

/** `form` is asked at the tap. Without it, the form prints blank. */
export function PrintButton({
  form,
  ...about
}: {
  definition: Definition;
  incident: Incident;
  form?(): Content;
}) {
  const [content, setContent] = useState<Content>();
  function open(): void {
    leaveField();
    setContent(form?.() ?? { isDraft: false });
  }
  return (
    <>
      <button type="button" class={form ? undefined : "quiet"} onClick={open}>
        <Printer /> {form ? "Print" : "Print blank"}
      </button>
      {content && <PrintSheet {...about} {...content} onClose={() => setContent(undefined)} />}
    </>
  );
}
