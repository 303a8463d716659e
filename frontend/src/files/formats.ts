/** The kinds of file that can be opened. A new kind is one more entry in a list of formats. */

import { PASTED_BYTES } from "../catalogue/limits.ts";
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

const STRINGS: Format = {
  name: "a text file",
  recognises: ({ decoded }) => decoded !== undefined,
  async open({ decoded }) {
    const heard = decoded?.text.trim() ?? "";
    if (!heard) throw new UnreadableFile("The file is empty.");
    if (new Blob([heard]).size > PASTED_BYTES)
      throw new UnreadableFile(
        "The file is past the limit of 1 MB of text. Divide it, and open each piece.",
      );
    return { heard, notes: decoded?.isGuessed ? [GUESSED] : [] };
  },
};

/** The first that recognises a file opens it, so plain text stays last. */
export const DESK_FORMATS: Format[] = [UNSENT, STRINGS];

export async function openFile(file: File, formats: Format[]): Promise<Outcome> {
  if (file.size > MOST_MEGABYTES * 2 ** 20)
    throw new UnreadableFile(`The file is past the limit of ${MOST_MEGABYTES} MB.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new UnreadableFile("The file could not be read. Copy it to this device, and try again.");
  });
  const bytes = new Uint8Array(buffer);
  const opened = { name: file.name, bytes, decoded: textOf(bytes) };
  const format = formats.find((each) => each.recognises(opened));
  if (format) return format.open(opened);
  throw new UnreadableFile(
    `This is not ${formats.map(({ name }) => name).join(" or ")}. Nothing was taken.`,
  );
}
