import { tellFailure } from "../shell/Toast.tsx";
import { logTransmission } from "../store/outbox.ts";
import { Copyable } from "./Copyable.tsx";
import type { Meaning } from "./signals.ts";

/** Text that is no form, such as a receipt. Copying it logs it as sent. */
export function ToSend({
  text,
  label,
  incidentId,
  station,
}: {
  text: string;
  label: string;
  incidentId: string;
  station?: string;
}) {
  return (
    <Copyable
      text={text}
      label={label}
      onCopied={() =>
        logTransmission(incidentId, { text, station, is_outgoing: true }).catch(tellFailure)
      }
    />
  );
}

export function MeaningView({
  meaning: { words, parts = [] },
  incidentId,
}: {
  meaning: Meaning;
  incidentId: string;
}) {
  return (
    <>
      <p>{words}</p>
      {parts.map(([number, text]) => (
        <ToSend key={number} text={text} label={`part ${number} again`} incidentId={incidentId} />
      ))}
    </>
  );
}
