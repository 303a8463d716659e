/** What an answer from the other end means for the forms that this device sent. */

import type { Signal } from "../relay/signals.ts";
import { heldForm } from "../store/forms.ts";
import { formWithReference } from "../store/heard.ts";
import { logTransmission } from "../store/outbox.ts";
import { acknowledge, forgetReceipts, sendingsWith } from "../store/sendings.ts";

export interface Meaning {
  words: string;
  formId?: string;
  /** The parts to send again, by number. */
  parts?: [number, string][];
}

export async function meaningOf(
  { kind, subject, numbers }: Signal,
  incidentId: string,
): Promise<Meaning> {
  if (kind === "whole") {
    const formId = (await formWithReference(incidentId, subject))?.id;
    return {
      formId,
      words: formId
        ? "They lack the earlier revision. Send the form again: it will go whole."
        : "A request for a form that is not on this device.",
    };
  }
  const [sending] = await sendingsWith(
    kind === "receipt" ? { digest: subject } : { name: subject },
  );
  if (!sending)
    return {
      words: `A ${kind === "receipt" ? "receipt" : "request"} for nothing that this device sent. It may be damaged, or for someone else.`,
    };
  if (kind === "receipt")
    return { formId: sending.formId, words: "A receipt: the form arrived whole, and was filed." };
  if (!(await heldForm(sending.formId)))
    return { words: "A request for parts of a rating, which only its author can send again." };
  const parts = numbers.flatMap((number): [number, string][] =>
    sending.parts[number - 1] ? [[number, sending.parts[number - 1] ?? ""]] : [],
  );
  return { formId: sending.formId, parts, words: "They ask for these parts again:" };
}

export async function takeSignal(
  signal: Signal,
  incidentId: string,
  text: string,
  station = "",
): Promise<void> {
  const { formId } = await meaningOf(signal, incidentId);
  await logTransmission(
    incidentId,
    { text, station },
    { expected: { state: "noted", message: "", cause: "" } },
  );
  if (signal.kind === "receipt") await acknowledge(signal.subject);
  if (signal.kind === "whole" && formId) await forgetReceipts(formId);
}
