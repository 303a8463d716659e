/** Recovery parts: a Reed-Solomon erasure code over GF(2^16). */

const POLYNOMIAL = 0x1100b;
const ORDER = 0xffff;

const [powers, logs] = [new Uint16Array(2 * ORDER), new Uint16Array(ORDER + 1)];
for (let [exponent, value] = [0, 1]; exponent < ORDER; exponent++) {
  powers[exponent] = powers[exponent + ORDER] = value;
  logs[value] = exponent;
  value = (value << 1) ^ (value & 0x8000 ? POLYNOMIAL : 0);
}

const log = (value: number) => logs[value] ?? 0;

export const paddedSize = (longest: number): number => longest + 2 - (longest % 2);

export const pad = (chunk: number[], size: number): number[] => [
  ...chunk,
  0x80,
  ...Array(Math.max(0, size - chunk.length - 1)).fill(0),
];

export const unpad = (shard: number[]): number[] =>
  shard.slice(0, Math.max(0, shard.findLastIndex(Boolean)));

/** The shards at the places wanted, from known shards of one even size, by Lagrange's formula. */
export function interpolate(known: Map<number, number[]>, wanted: number[]): number[][] {
  const places = [...known.keys()];
  const distances = (one: number) =>
    places.reduce((sum, other) => sum + (other === one ? 0 : log(one ^ other)), 0);
  const divisors = new Map(places.map((one) => [one, distances(one)]));
  return wanted.map((place) => {
    const [product, sums] = [distances(place), [] as number[]];
    for (const [other, shard] of known) {
      const weight =
        (((product - log(place ^ other) - (divisors.get(other) ?? 0)) % ORDER) + ORDER) % ORDER;
      for (let at = 0; at < shard.length; at += 2) {
        const word = ((shard[at] ?? 0) << 8) | (shard[at + 1] ?? 0);
        sums[at / 2] = (sums[at / 2] ?? 0) ^ (word && (powers[weight + log(word)] ?? 0));
      }
    }
    return sums.flatMap((word) => [word >> 8, word & 255]);
  });
}
