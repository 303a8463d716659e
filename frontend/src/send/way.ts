import type { ComponentChildren } from "preact";
import type { HeldForm } from "../store/forms.ts";
import type { Prepared } from "../store/outbox.ts";
import { type Outgoing, sendByRadio } from "../store/sendings.ts";

/** What each way of sending is given. */
export interface WayProps {
  held: HeldForm;
  prepared: Prepared;
  outgoing: Outgoing;
  /** Cautions about the string, and the place for its answer. */
  notes: ComponentChildren;
}

/** Says whether it could be logged. */
export const logSending = (...given: Parameters<typeof sendByRadio>): Promise<boolean> =>
  sendByRadio(...given).then(
    () => true,
    () => false,
  );

export const LOGGED = "The form is logged as sent by radio, and will also sync.";
export const NOT_LOGGED = "It could not be logged as sent, because storage failed.";
