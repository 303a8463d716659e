import { describeCell, display } from "../catalogue/display.ts";
import { Messages, Notice } from "../shell/parts.tsx";
import { type HeldForm, valuesOf } from "../store/forms.ts";
import { definitionHere } from "../store/incidents.ts";
import { layered } from "../store/layers.ts";

/** What another copy says, where this device holds something else. */
export function Withheld({ held }: { held: HeldForm }) {
  const { withheld } = layered(held);
  if (!withheld.size) return null;
  const [definition, values] = [definitionHere(held), valuesOf(held)];
  const messages = [...withheld].map(([path, { value }]) => {
    const { field, name } = describeCell(definition, path, values);
    return `${name}: ${display(field, value)}`;
  });
  return (
    <Notice tone="problem">
      <strong>A copy that came by radio or in a file differs from the form below. It says:</strong>
      <Messages messages={messages} most={messages.length} />
    </Notice>
  );
}
