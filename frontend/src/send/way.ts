import type { ComponentChildren } from "preact";
import type { HeldForm } from "../store/forms.ts";
import type { Prepared } from "../store/outbox.ts";
import { type Outgoing, sendByRadio } from "../store/sendings.ts";

/** What each way of sending is given. */
export interface WayProps {
  held: HeldForm;
  prepared: Prepared;
  outgoing: Outgoing;
  /** The place to paste what comes back, once the form has gone. */
  answer: ComponentChildren;
  onSent(): void;
}

/** Says whether it could be logged. */
export function logSending(
  { prepared, onSent }: WayProps,
  outgoing: Outgoing,
  ticks?: Record<number, boolean>,
): Promise<boolean> {
  onSent();
  return sendByRadio(prepared, outgoing, ticks).then(
    () => true,
    () => false,
  );
}

export const NOT_COPIED = "The browser would not copy. Press and hold the text to copy it.";
export const NOT_LOGGED = "It could not be logged as sent, because storage failed.";
