import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { ToastInSheet } from "./Toast.tsx";

/** A panel over the screen. It is open for as long as it is drawn. */
export function Sheet({
  title,
  onClose,
  isTall,
  children,
}: {
  title: string;
  onClose(): void;
  /** For content that comes in late, which would move the buttons under a finger. */
  isTall?: boolean;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    // The browser gives the focus back after close(), but not when an open dialog is taken away.
    return () => queueMicrotask(() => document.activeElement === document.body && opener?.focus());
  }, []);
  return (
    <dialog
      ref={dialog}
      class={isTall ? "sheet full-height" : "sheet"}
      aria-labelledby={id}
      onClose={onClose}
    >
      <div class="sheet-head">
        <h2 id={id}>{title}</h2>
        <button type="button" class="quiet" onClick={() => dialog.current?.close()}>
          <X /> Close
        </button>
      </div>
      <div class="sheet-body">{children}</div>
      <ToastInSheet />
    </dialog>
  );
}
