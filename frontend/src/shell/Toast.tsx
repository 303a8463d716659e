import { signal } from "@preact/signals";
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

export function Toast() {
  const shown = toast.value;
  const act = () => {
    dismiss();
    shown?.undo?.();
  };
  return (
    <div class="toast-place" role="status">
      {shown && (
        <div class={shown.isError ? "toast problem" : "toast"}>
          <span>{shown.text}</span>
          <button type="button" onClick={act}>
            {shown.undo ? "Undo" : "OK"}
          </button>
        </div>
      )}
    </div>
  );
}
