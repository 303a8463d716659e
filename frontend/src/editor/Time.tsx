import { useRef } from "preact/hooks";
import { dayMeant, localTime } from "../catalogue/clock.ts";
import { longDate } from "../catalogue/display.ts";
import { isTime } from "../catalogue/scalars.ts";
import { tell } from "../shell/Toast.tsx";
import { type InputProps, useEditing } from "./context.ts";
import { Typed } from "./Typed.tsx";

/** A time. One that says when something happened keeps the date beside it true across midnight. */
export function Time(props: InputProps) {
  const { path, field, neighbours, onChange } = props;
  const { form, definition, incident } = useEditing();
  // So that the date comes back if the time was a slip, and is corrected.
  const rolledTo = useRef<string>(undefined);
  const beside = neighbours.find(({ type, fill }) => type === "date" && fill);
  if (field.fill !== "now" || !beside) return <Typed {...props} />;
  const within = path.slice(0, -field.key.length);
  const datePath = within + beside.key;

  function setTime(time: unknown, isNow = false): void {
    onChange(time);
    // A log's rows take their day from the form's date, which must not move under them.
    if (!isTime(time) || (!within && definition.log && form.rows(definition.log).peek().length))
      return;
    const now = localTime(incident.time_zone);
    const stated = form.cell(datePath).peek();
    const implied = beside?.fill === "other_day" ? form.cell("date").peek() : undefined;
    const [day, meant] = [stated ?? implied, dayMeant(time, now)];
    if (day === meant || !(isNow || day === now.date || (day && day === rolledTo.current))) return;
    void form.set({ [datePath]: meant === implied ? null : meant });
    rolledTo.current = meant === now.date ? undefined : meant;
    const words = `${time} is taken as ${rolledTo.current ? "yesterday" : "today"}, ${longDate(meant)}.`;
    if (!isNow) tell(words, () => form.set({ [datePath]: stated }));
  }
  return <Typed {...props} onChange={setTime} onNow={(time) => setTime(time, true)} />;
}
