/** The kinds of file that can be opened. A new kind is one more entry in a list of formats. */

import { PASTED_BYTES } from "../catalogue/limits.ts";
import { NO_STRING } from "../des/decode.ts";
import { piecesOf } from "../relay/pieces.ts";
import { isUnsentFile, UnreadableFile } from "../unsent/format.ts";
import { openUnsent } from "../unsent/opening.ts";
import { type Decoded, textOf } from "./text.ts";

/** Far past the limit on other files, since a tablet's photos are all in one. */
const MOST_MEGABYTES = 200;

export interface Opened {
  name: string;
  bytes: Uint8Array;
  /** Missing if the file is not text. */
  decoded?: Decoded;
}

export interface Outcome {
  notes: string[];
  /** For the desk's box, where the operator sees it before anything is filed. */
  heard?: string;
  /** Those that it made, changed or is about. */
  formIds?: string[];
  /** An ICS 201 message's Ack or Error. */
  answer?: string;
  /** cannot: the file is at fault. not_yet: the same file may go later. */
  failure?: "cannot" | "not_yet";
  isSpreadsheet?: boolean;
}

export interface Format {
  /** As in "This is not …". */
  name: string;
  recognises(file: Opened): boolean;
  /** Throws `UnreadableFile`, having changed nothing. */
  open(file: Opened): Promise<Outcome>;
}

export const UNSENT: Format = {
  name: "a file of unsent forms",
  recognises: ({ decoded }) => isUnsentFile(decoded?.text ?? ""),
  open: async ({ decoded }) => ({ notes: await openUnsent(decoded?.text ?? "") }),
};

const GUESSED =
  "The file does not name its encoding, and was read as Western European. Check any accented letters, or save it as UTF-8.";

/** Another format's text may have strings among its values. */
const OTHER_FORMAT =
  /^\s*(<[?!]|[[\s]*\{\s*")|<flmsg>|\[WRAP:beg\]|<(\w+:)?(ics201|alert)[\s>]|RMS_Express_Form|^mime-version:/i;
const ROW_OF_CELLS = /^[^{\n]*?([,;\t])(?! )[^{\n]*?\1(?! )[^{\n]*\n/;

function holdsStrings(text: string): boolean {
  if (OTHER_FORMAT.test(text) || ROW_OF_CELLS.test(text.trimStart().slice(0, 500))) return false;
  return piecesOf(text.slice(0, PASTED_BYTES / 4)).some(
    ({ reading }) => reading?.fault?.cause !== NO_STRING,
  );
}

export const STRINGS: Format = {
  name: "a text file",
  recognises: ({ decoded }) => decoded !== undefined && holdsStrings(decoded.text),
  async open({ decoded }) {
    const heard = decoded?.text.trim() ?? "";
    if (new Blob([heard]).size > PASTED_BYTES)
      throw new UnreadableFile(
        "The file is past the limit of 1 MB of text. Divide it, and open each piece.",
      );
    return { heard, notes: decoded?.isGuessed ? [GUESSED] : [] };
  },
};

export async function openFile(file: File, formats: Format[]): Promise<Outcome> {
  if (file.size > MOST_MEGABYTES * 2 ** 20)
    throw new UnreadableFile(`The file is past the limit of ${MOST_MEGABYTES} MB.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new UnreadableFile("The file could not be read. Copy it to this device, and try again.");
  });
  if (!buffer.byteLength) throw new UnreadableFile("The file is empty.");
  const bytes = new Uint8Array(buffer);
  const opened = { name: file.name, bytes, decoded: textOf(bytes) };
  const format = formats.find((each) => each.recognises(opened));
  if (format) return format.open(opened);
  throw new UnreadableFile(
    `This is not ${formats.map(({ name }) => name).join(" or ")}. Nothing was taken.`,
  );
}
