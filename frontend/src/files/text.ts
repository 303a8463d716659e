/** A file's bytes as text, however an editor saved it. */

export interface Decoded {
  text: string;
  /** The file does not say what its encoding is, and is not UTF-8. */
  isGuessed: boolean;
}

function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark: strings are mostly ASCII, so every other byte is zero.
  const start = bytes.subarray(0, 1024);
  const zeros = (side: number) => start.filter((byte, index) => index % 2 === side && !byte).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

function decoded(bytes: Uint8Array): Decoded {
  const wide = wideEncoding(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), isGuessed: false };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), isGuessed: false };
  } catch {
    return { text: new TextDecoder("windows-1252").decode(bytes), isGuessed: true };
  }
}

/** Nothing if it is not text. */
export function textOf(bytes: Uint8Array): Decoded | undefined {
  const { text, isGuessed } = decoded(bytes);
  // A terminal's log may hold a stray NUL, which is shown as the damage that it is.
  const nuls = text.split("\0").length - 1;
  if (nuls > (isGuessed ? 0 : text.length / 20)) return undefined;
  return {
    text: text
      .replace(/^\ufeff+/, "")
      .replace(/\r\n?/g, "\n")
      .replaceAll("\0", "\ufffd"),
    isGuessed,
  };
}
