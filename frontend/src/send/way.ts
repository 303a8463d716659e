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
}

/** Says whether it could be logged. */
export const logSending = (...given: Parameters<typeof sendByRadio>): Promise<boolean> =>
  sendByRadio(...given).then(
    () => true,
    () => false,
  );

export const LOGGED = "The form is logged as sent by radio, and will also sync.";
export const NOT_LOGGED = "It could not be logged as sent, because storage failed.";
