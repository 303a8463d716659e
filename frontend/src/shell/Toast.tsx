import { signal } from "@preact/signals";
import { useId, useLayoutEffect } from "preact/hooks";
import { describeStorageError } from "../store/keystrokes.ts";

const SHOWN_FOR = 8_000;

const toast = signal<{ text: string; undo?: () => unknown; isError?: boolean } | null>(null);
let timer: ReturnType<typeof setTimeout>;

export function tell(text: string, undo?: () => unknown): void {
  toast.value = { text, undo };
  clearTimeout(timer);
  timer = setTimeout(dismiss, SHOWN_FOR);
}

/** For the failure of something that writes to storage. It stays until it is dismissed. */
export function tellFailure(error: unknown): void {
  clearTimeout(timer);
  console.error(error);
  toast.value = { text: `That was not saved. ${describeStorageError(error)}`, isError: true };
}

function dismiss(): void {
  toast.value = null;
}

const sheets = signal<string[]>([]);

/** An open sheet covers the page and makes it inert, so the topmost one shows the toast. */
export function ToastInSheet() {
  const id = useId();
  useLayoutEffect(() => {
    sheets.value = [...sheets.peek(), id];
    return () => {
      sheets.value = sheets.peek().filter((each) => each !== id);
    };
  }, []);
  return <Toast sheet={id} />;
}

export function Toast({ sheet }: { sheet?: string }) {
  const shown = sheets.value.at(-1) === sheet ? toast.value : null;
  const act = () => {
    dismiss();
    shown?.undo?.();
  };
  useLayoutEffect(() => {
    if (!shown?.undo) return;
    function undoByKey(event: KeyboardEvent): void {
      const isTyping = (event.target as Element).matches(":read-write");
      if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping) {
        event.preventDefault();
        act();
      }
    }
    addEventListener("keydown", undoByKey);
    return () => removeEventListener("keydown", undoByKey);
  }, [shown]);
  return (
    <div class="toast-place" role="status">
      {shown && (
        <div class={shown.isError ? "toast problem" : "toast"}>
          <span>{shown.text}</span>
          <button type="button" onClick={act} onFocus={() => clearTimeout(timer)}>
            {shown.undo ? "Undo" : "OK"}
          </button>
        </div>
      )}
    </div>
  );
}
