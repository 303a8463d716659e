/** The ICS 309, written from the log. */

import { localTime } from "../catalogue/clock.ts";
import { groupedReference, headlineOf } from "../catalogue/display.ts";
import { definitionOf } from "../catalogue/index.ts";
import type { Values } from "../catalogue/values.ts";
import type { Period } from "../derive/periods.ts";
import { headerOf } from "../forms/prefill.ts";
import { messageName } from "../relay/parts.ts";
import type { Incident } from "../store/database.ts";
import type { Logged } from "../store/transmissions.ts";
import { isDamagedPart, isPlainWords, pieceOf } from "./traffic.ts";

const SIGNALS = {
  receipt: "Receipt",
  again: "Request for parts of",
  whole: "Request for the whole of",
};
const OUTCOMES: Record<string, string> = {
  repeat: "repeat",
  waiting: "not filed",
  dismissed: "dismissed",
};

const MOST_QUOTED = 80;
/** Plain words are the message itself, so the log gives them whole, within reason. */
const MOST_WORDS = 2000;

function shortened(text: string, most: number): string {
  const characters = [...text.trim().slice(0, 2 * most + 1)];
  return characters.slice(0, most).join("") + (characters.length > most ? "…" : "");
}

/** Plain words are no form: taken off the inbox, they were dealt with, not thrown out. */
export function outcomeOf(logged: Logged): string {
  const { reading } = pieceOf(logged);
  return logged.state === "dismissed" && reading && isPlainWords(reading) ? "noted" : logged.state;
}

/** What a transmission was, in a few words. */
export function gistOf(logged: Logged): { form?: string; reference?: string; words: string } {
  if (logged.isWithheld) return { words: "A rating (withheld)" };
  const { part, signal, reading } = pieceOf(logged);
  if (part) {
    const which =
      part.place < part.total ? `Part ${part.place + 1} of ${part.total}` : "Spare part";
    return { words: `${which}, message ${messageName(part.message)}` };
  }
  if (signal) return { words: `${SIGNALS[signal.kind]} ${signal.subject}` };
  const copy = reading?.fault ? undefined : reading?.copy;
  if (reading && isPlainWords(reading)) return { words: shortened(logged.text, MOST_WORDS) };
  if (reading && isDamagedPart(reading)) return { words: "A damaged part" };
  if (!copy) return { words: `Unreadable: ${shortened(logged.text, MOST_QUOTED)}` };
  const definition = definitionOf(copy.form);
  const words = headlineOf(definition, copy.values) || definition.title;
  const kind = [reading?.isAltered && "Altered in transit", copy.base && "Changes"];
  return {
    form: copy.form,
    reference: copy.reference,
    words: [...kind, words].filter(Boolean).join(": "),
  };
}

/** `period` narrows it. `log` is latest first. */
export function communicationsLog(log: Logged[], incident: Incident, period?: Period): Values {
  const rows = [...log]
    .reverse()
    .map((logged) => ({ logged, ...localTime(incident.time_zone, logged.at) }));
  const kept = rows.filter(
    ({ date, time }) =>
      !period ||
      (`${date}T${time}` >= (period.from ?? "") && `${date}T${time}` < (period.to ?? "")),
  );
  const messages = kept.map(({ logged, date, time }, index) => {
    const { form, reference, words } = gistOf(logged);
    const [from, to] =
      logged.state === "sent"
        ? [logged.operator, logged.station]
        : [logged.station, logged.operator];
    const remarks = [logged.channel, OUTCOMES[outcomeOf(logged)]].filter(Boolean).join("; ");
    return {
      time,
      date: date === kept[index - 1]?.date ? undefined : date,
      from_station: from,
      from_number: reference && groupedReference(reference),
      to_station: to,
      message: `${form ? `ICS ${form}: ` : ""}${words}${remarks && ` (${remarks})`}`,
    };
  });
  const moment = (row: (typeof kept)[number] | undefined) => row && `${row.date}T${row.time}`;
  const spanned = kept.length ? { from: moment(kept[0]), to: moment(kept.at(-1)) } : undefined;
  return { ...headerOf(definitionOf("309"), incident), period: period ?? spanned, messages };
}
