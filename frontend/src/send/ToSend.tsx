import { tellFailure } from "../shell/Toast.tsx";
import { logTransmission } from "../store/outbox.ts";
import { Copyable } from "./Copyable.tsx";

/** Text that is no form, such as a receipt. Copying it logs it as sent. */
export function ToSend({
  text,
  label,
  incidentId,
  station,
  isPrimary,
  onCopied,
}: {
  text: string;
  label: string;
  incidentId: string;
  station?: string;
  isPrimary?: boolean;
  onCopied?(): void;
}) {
  return (
    <Copyable
      text={text}
      label={label}
      isPrimary={isPrimary}
      onCopied={() =>
        logTransmission(incidentId, { text, station, is_outgoing: true }).then(
          onCopied,
          tellFailure,
        )
      }
    />
  );
}
