import type { Meaning } from "./signals.ts";
import { ToSend } from "./ToSend.tsx";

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
