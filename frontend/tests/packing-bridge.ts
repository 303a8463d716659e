/** Answers tests/forms/test_packing.py, a line of JSON for a line. Bytes go as hexadecimal. */

import { createInterface } from "node:readline";
import { loadPacker, PackingError } from "../src/relay/packing/index.ts";

const packer = await loadPacker();

const calls = {
  pack: (text) => Buffer.from(packer.pack(text)).toString("hex"),
  unpack(hex) {
    try {
      return { text: packer.unpack(Buffer.from(hex, "hex")) };
    } catch (error) {
      if (error instanceof PackingError) return { error: error.message };
      throw error;
    }
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, input] = JSON.parse(line);
  process.stdout.write(`${JSON.stringify(calls[name](input))}\n`);
}
