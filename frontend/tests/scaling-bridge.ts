/** The app's readers under a CPU clock, for tests/benchmarks/scaling.py. */

import { createInterface } from "node:readline";
import { decode } from "../src/des/index.ts";
import { join } from "../src/relay/joining.ts";
import { loadPacker } from "../src/relay/packing/index.ts";
import { piecesOf } from "../src/relay/pieces.ts";
import { readUnsent, writeUnsent } from "../src/unsent/format.ts";

const packer = await loadPacker();

const readers = {
  decode,
  pieces: piecesOf,
  join: (text) =>
    join(
      piecesOf(text).flatMap(({ part }) => part ?? []),
      packer,
    ),
  unpack: (hex) => packer.unpack(Buffer.from(hex, "hex")),
  unsent: readUnsent,
};

function unsentFile(count) {
  const photo = (_, id) => ({ id: `${id}`, bytes: new ArrayBuffer(2000) });
  const none = { people: [], incidents: [], forms: [], entries: [], drafts: [], sendings: [] };
  const photos = Array.from({ length: count }, photo);
  return writeUnsent({ device: "a", ...none, photos }, { waiting: [], drafts: [] });
}

// The clock moves in ticks of a few milliseconds, so one reading alone may take none.
const LEAST_MICROSECONDS = 100_000;

for await (const line of createInterface({ input: process.stdin })) {
  const [name, given] = JSON.parse(line);
  const text = name === "unsent" ? unsentFile(given) : given;
  const before = process.threadCpuUsage();
  let [times, spent] = [0, 0];
  for (; spent < LEAST_MICROSECONDS; times++) {
    readers[name](text);
    const { user, system } = process.threadCpuUsage(before);
    spent = user + system;
  }
  process.stdout.write(`${spent / 1e6 / times}\n`);
}
