import { codeName, problems } from "../catalogue/validation.ts";
import { unknownCode } from "../catalogue/values.ts";
import type { Encoded } from "../des/index.ts";
import { Messages, Notice } from "../shell/parts.tsx";
import type { Sending } from "../store/database.ts";
import { definitionHere } from "../store/incidents.ts";
import { erasures } from "./erasures.ts";
import type { WayProps } from "./way.ts";

const Caution = ({
  heading,
  messages,
  most,
}: {
  heading: string;
  messages: string[];
  most?: number;
}) =>
  messages.length ? (
    <Notice tone="waiting">
      <strong>{heading}</strong>
      <Messages messages={messages} most={most} />
    </Notice>
  ) : null;

/** What the sender should know of a string. None of it holds the string up. */
export function Cautions({
  held,
  prepared,
  encoded: { leftOut, warnings },
  sendings,
}: Pick<WayProps, "held" | "prepared"> & { encoded: Encoded; sendings: Sending[] }) {
  const definition = definitionHere(held);
  // The codec knows an agency's field only by its code.
  const added = new Map(
    definition.fields.map(({ key }) => [
      codeName(unknownCode(key) ?? 0),
      definition.names.get(key),
    ]),
  );
  const missing = problems(definition, prepared.copy.values).filter(
    ({ kind }) => kind === "missing",
  );
  const erased = erasures(held, prepared, sendings);
  return (
    <>
      <Caution
        heading="This string leaves out:"
        messages={leftOut.map((name) => added.get(name) ?? name)}
        most={leftOut.length}
      />
      <Caution
        heading="A string carries only one value of a conflict. Settle it first, or tell them of the other:"
        messages={[
          ...new Set(
            held.server?.conflicts.map(
              ({ path }) => definition.names.get(path.split("/")[0] ?? "") ?? path,
            ),
          ),
        ]}
      />
      {erased.haveSynced && erased.names.length ? (
        <p class="hint">
          Cleared on the server, but not on any device that has yet to sync:{" "}
          {erased.names.join("; ")}.
        </p>
      ) : (
        <Caution
          heading="A string cannot erase. Until both ends sync, the other end keeps these, so tell them:"
          messages={erased.names}
        />
      )}
      <Caution
        heading="You can send it as it is, but note:"
        messages={[...missing.map(({ message }) => message), ...warnings]}
      />
    </>
  );
}
