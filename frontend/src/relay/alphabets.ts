/** Bytes as one big number, written in the characters that a channel passes. */

/** What ASCII, the GSM basic table and APRS have in common, less the space. */
export const WIDE =
  "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
export const LETTERS = "0123456789ACDEFHJKMNPQRTVWXY";

export const asLetters = (typed: string): string =>
  typed
    .toUpperCase()
    .replace(/[OILZSGBU]/g, (letter) => "0112568V".charAt("OILZSGBU".indexOf(letter)));

export const bytesIn = (count: number, alphabet: string): number =>
  ((BigInt(alphabet.length) ** BigInt(count)).toString(2).length - 1) >> 3;

function charactersFor(size: number, alphabet: string): number {
  let count = Math.max(0, Math.floor((8 * size) / Math.log2(alphabet.length)) - 1);
  while (bytesIn(count, alphabet) < size) count++;
  return count;
}

export function writeNumber(number: bigint, count: number, alphabet: string): string {
  const base = BigInt(alphabet.length);
  let [text, rest] = ["", number];
  for (; text.length < count; rest /= base) text = alphabet.charAt(Number(rest % base)) + text;
  return text;
}

export const readNumber = (text: string, alphabet: string): bigint =>
  [...text].reduce(
    (number, each) => number * BigInt(alphabet.length) + BigInt(alphabet.indexOf(each)),
    0n,
  );

export function write(content: number[], alphabet: string): string {
  const number = content.reduce((all, byte) => (all << 8n) | BigInt(byte), 0n);
  return writeNumber(number, charactersFor(content.length, alphabet), alphabet);
}

/** Empty if no bytes are written so. */
export function read(text: string, alphabet: string): number[] {
  const [size, number] = [bytesIn(text.length, alphabet), readNumber(text, alphabet)];
  if (charactersFor(size, alphabet) !== text.length || number >> BigInt(8 * size)) return [];
  return Array.from({ length: size }, (_, index) =>
    Number((number >> BigInt(8 * (size - 1 - index))) & 255n),
  );
}
