/** A form as words to say over the air, in the manner of message traffic. */

import { capitalised, display, extraFields } from "../catalogue/display.ts";
import type { Definition, Field } from "../catalogue/index.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import type { Copy } from "../des/index.ts";

const LETTERS =
  "Alfa Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu".split(
    " ",
  );
const DIGITS = "zero one two three four five six seven eight niner".split(" ");
const MARKS: Record<string, string> = {
  ".": "decimal",
  "-": "dash",
  "/": "slash",
  "%": "percent",
  "+": "plus",
  "@": "at",
  ":": "",
  ",": "",
};
const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );

export interface Line {
  heading: string;
  words: string;
}

export const spelled = (text: string): string =>
  [...text]
    .map((each) =>
      /\d/.test(each)
        ? DIGITS[Number(each)]
        : /[a-z]/i.test(each)
          ? LETTERS[Number.parseInt(each, 36) - 10]
          : (MARKS[each] ?? each),
    )
    .filter(Boolean)
    .join(" ");

/** Figures and mixed groups are announced and said one by one. A name is said, then spelled. */
function said(text: string, isName: boolean): string {
  // In text that is all capitals, a short word is not taken for initials.
  const hasLowerCase = /\p{Ll}/u.test(text) || !/\s/.test(text.trim());
  return text
    .replace(/-?[\p{L}\p{N}]+(?:[-.:/,@]\p{N}[\p{L}\p{N}]*)*%?/gu, (word) => {
      if (/^-?[\d.,:]+%?$/.test(word))
        return `${word.startsWith("-") ? "minus " : ""}figures ${spelled(word.replace(/^-/, ""))}`;
      if (/\d/.test(word)) return `mixed group ${spelled(word)}`;
      if (hasLowerCase && /^[A-Z]{2,5}$/.test(word)) return `initials ${spelled(word)}`;
      if (isName && /^[A-Z]$/.test(word)) return spelled(word);
      return isName && word.length > 1 ? `${word}, I spell: ${spelled(word)},` : word;
    })
    .replace(/,$/, "");
}

function wordsFor(field: Field, value: unknown): string {
  const text = display(field, value);
  if (["date", "time", "datetime", "period"].includes(field.type)) {
    return text
      .replace(/\b(\d\d):(\d\d)\b/g, (_, hours, minutes) => `time ${spelled(hours + minutes)}`)
      .replace(/\b(\d{4})-(\d\d)-(\d\d)\b/g, (whole, year, month, day) =>
        MONTHS[month - 1] ? `${spelled(day)} ${MONTHS[month - 1]} ${spelled(year)}` : whole,
      );
  }
  const isPlain = field.options || (field.type === "position" && text !== value);
  return isPlain ? text : said(text, field.suggest === "person" || field.fill === "my_name");
}

function* linesOf(
  fields: Field[],
  values: Values,
  nameOf: (field: Field) => string,
): Generator<Line> {
  for (const field of [...fields, ...extraFields(fields, [values])]) {
    const value = values[field.key];
    if (isRows(value)) {
      yield { heading: nameOf(field), words: `figures ${spelled(String(value.length))} to follow` };
      for (const [index, row] of value.entries()) {
        yield* linesOf(
          field.columns ?? [],
          row,
          ({ label }) => `${capitalised(field.row_name ?? "row")} ${index + 1}, ${label}`,
        );
      }
    } else if (!isBlank(value)) {
      yield { heading: nameOf(field), words: wordsFor(field, value) };
    }
  }
}

export function voiceScript(
  definition: Definition,
  { values, mode, reference, base }: Copy,
): Line[] {
  const warning =
    mode === "exercise" ? "This is an exercise. " : mode === "test" ? "This is a test. " : "";
  const nameOf = ({ key, label }: Field) =>
    (definition.names.get(key) ?? label).replace(/^([\dA-Z-]+)\. /, "Block $1, ");
  return [
    {
      heading: "Begin",
      words: `${warning}${base ? "Changes to" : "Form"} ICS ${spelled(definition.form)}, ${definition.title}.`,
    },
    ...(reference ? [{ heading: "Message number", words: spelled(reference) }] : []),
    ...linesOf(definition.fields, values, nameOf),
    { heading: "End", words: `End of message. ${warning}Over.` },
  ];
}
