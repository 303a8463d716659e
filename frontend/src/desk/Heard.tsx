import type { ComponentChildren } from "preact";
import { definitionFor } from "../catalogue/adapted.ts";
import { unknown } from "../catalogue/validation.ts";
import { describeFault, type Fault, type Reading } from "../des/index.ts";
import { FormValues } from "../reader/FormValues.tsx";
import { FormHeading } from "../reader/headings.tsx";
import { ModeTag } from "../shell/Header.tsx";
import { Messages, Notice, Tag } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { isVoid } from "../store/forms.ts";
import { isRating } from "../store/ratings.ts";
import { WITHHELD } from "../store/transmissions.ts";
import { isDamagedPart, isPlainWords } from "./traffic.ts";

const AROUND = 30;

interface Props {
  reading: Reading;
  /** The text that a fault's line and column count in. */
  source: string;
  incident: Incident;
  notes: string[];
  isInBox?: boolean;
  children: ComponentChildren;
}

/** One string, readable. The children are what can be done with it. */
export function Heard(props: Props) {
  const { reading, isInBox, children } = props;
  return (
    <li class="card" data-testid="heard">
      {isPlainWords(reading) ? (
        <>
          <h2>Plain words</h2>
          {isInBox ? (
            <p class="hint">There is no form in this text.</p>
          ) : (
            <p class="text" dir="auto">
              {reading.text.trim()}
            </p>
          )}
          <div class="buttons">{children}</div>
        </>
      ) : (
        <Read {...props} />
      )}
    </li>
  );
}

function Read({ reading, source, incident, notes, isInBox, children }: Props) {
  const { copy, fault, warnings, isAltered } = reading;
  const definition = copy && definitionFor(copy.form, incident);
  // The codec knows nothing of an agency's own fields, but this incident may.
  const answered = definition?.fields.map(({ code }) => unknown("", code ?? 0)) ?? [];
  const isPrivate = copy && isRating(copy.form) && !incident.reads_ratings;
  const cautions = [
    ...notes,
    ...warnings.slice(isAltered ? 1 : 0).filter((each) => !answered.includes(each)),
  ];
  return (
    <>
      {definition && !fault ? (
        <FormHeading definition={definition} reference={copy.reference}>
          {copy.base && <Tag>Changes only</Tag>}
          {copy.mode && <ModeTag mode={copy.mode} />}
          {copy.reference && !isAltered && <Tag tone="good">Check passed</Tag>}
          {!copy.reference && !isAltered && <Tag>No check</Tag>}
        </FormHeading>
      ) : (
        <h2>{isDamagedPart(reading) ? "A damaged part" : "This cannot be read"}</h2>
      )}
      {fault && (
        <Notice tone="problem">
          <p>{isDamagedPart(reading) ? fault.cause : describeFault(fault)}</p>
          <Place fault={fault} source={source} isMarked={!isDamagedPart(reading)} />
          {isInBox && <p>Mend it in the box above, or keep it and ask for it again.</p>}
        </Notice>
      )}
      {isAltered && <Notice tone="problem">{warnings[0]}</Notice>}
      {copy && !isPrivate && isVoid(copy.values) && (
        <Notice tone="problem">
          <strong>Void.</strong> {String(copy.values.void)}
        </Notice>
      )}
      {cautions.length > 0 && (
        <Notice tone="waiting">
          <Messages messages={cautions} />
        </Notice>
      )}
      {/* After every warning, and before a long form could push them off the screen. */}
      <div class="buttons">{children}</div>
      {isPrivate && <p>{WITHHELD}</p>}
      {definition && !isPrivate && fault && Object.keys(copy.values).length > 0 && (
        <p class="hint">What could be read of it:</p>
      )}
      {definition && !isPrivate && (!fault || Object.keys(copy.values).length > 0) && (
        <FormValues definition={definition} values={copy.values} />
      )}
    </>
  );
}

/** In a part, the check cannot tell which character is wrong. */
function Place({ fault, source, isMarked }: { fault: Fault; source: string; isMarked: boolean }) {
  const line = [...(source.split(/\r\n|\r|\n/)[fault.line - 1] ?? "")];
  const at = fault.column - 1;
  return (
    <p class="string">
      {at > AROUND && "…"}
      {line.slice(Math.max(0, at - AROUND), at).join("")}
      {isMarked ? <mark>{line[at] ?? "\u00a0"}</mark> : line[at]}
      {line.slice(at + 1, at + AROUND).join("")}
      {line.length > at + AROUND && "…"}
    </p>
  );
}
