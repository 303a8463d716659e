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
  ":": "colon",
  ",": "comma",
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

/**
 * Only thousands groups and clock times lose their marks. 101,102 may be a list, unless a group
 * begins with 0, and 1:10 may be a ratio, unless am or pm follows.
 */
const withoutSilentMarks = (word: string, after: string): string =>
  word.replace(/[\p{L}\d.,:]+/gu, (run, at: number) => {
    const isThousands =
      /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?\p{L}*$/u.test(run) && /^\d\d?,[^,]+$|,0/.test(run);
    const isClock =
      /^([01]\d|2[0-4])(:[0-5]\d){1,2}\p{L}*$/u.test(run) ||
      /^\d:[0-5]\d ?[ap]\.?m\b/i.test(word.slice(at) + after);
    return isThousands || isClock ? run.replace(/[,:]/g, "") : run;
  });

/** Figures and mixed groups are announced and said one by one. Names and capitals are said, then spelled. */
function said(text: string, { isName, isSigned }: { isName: boolean; isSigned: boolean }): string {
  // In text that is all capitals, a short word does not stand out.
  const hasLowerCase = /\p{Ll}/u.test(text) || !/\s/.test(text.trim());
  return text.replace(
    /\.{2,}|-?(?:\.(?=\d))?[\p{L}\p{N}]+(?:(?:[-:/,@]\.?|\.)\p{N}[\p{L}\p{N}]*)*%?/gu,
    (word, at: number) => {
      const [before, after] = [text.slice(0, at), text.slice(at + word.length)];
      if (/\d/.test(word)) {
        const group = withoutSilentMarks(word, after);
        if (!/^-?[\d.,:]+%?$/.test(group)) return `mixed group ${spelled(group)}`;
        if (!group.startsWith("-")) return `figures ${spelled(group)}`;
        // A hyphen that opens a line may be a bullet, and the one in 10%-20% is a range.
        const mayBeBullet = !isSigned && /(^|\n)[^\S\n]*$/.test(before);
        const sign = before.endsWith("%") ? " dash" : mayBeBullet ? "dash" : "minus";
        return `${sign} figures ${spelled(group.slice(1))}`;
      }
      if (isName && /^[A-Z]$/.test(word)) return spelled(word);
      const isSpelled = isName ? /\p{L}./u.test(word) : hasLowerCase && /^[A-Z]{2,5}$/.test(word);
      const pause = /^($|[.,;:!?)])/.test(after) ? "" : ",";
      return isSpelled ? `${word}, I spell: ${spelled(word)}${pause}` : word;
    },
  );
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
  if (isPlain) return text;
  return said(text, {
    isName: field.suggest === "person" || field.fill === "my_name",
    isSigned: typeof value !== "string" || field.type === "coordinates",
  });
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

export function voiceScript(definition: Definition, { values, mode, reference }: Copy): Line[] {
  const warning =
    mode === "exercise" ? "This is an exercise. " : mode === "test" ? "This is a test. " : "";
  const nameOf = ({ key, label }: Field) =>
    (definition.names.get(key) ?? label).replace(/^([\dA-Z-]+)\. /, "Block $1, ");
  return [
    {
      heading: "Begin",
      words: `${warning}Form ICS ${spelled(definition.form)}, ${definition.title}.`,
    },
    ...(reference ? [{ heading: "Message number", words: spelled(reference) }] : []),
    ...linesOf(definition.fields, values, nameOf),
    { heading: "End", words: `End of message. ${warning}Over.` },
  ];
}
