/** Packed ICS-DES, bit for bit as in forms/relay/packing. docs/packed.md states the format. */

import { PASTED_BYTES } from "../../catalogue/limits.ts";
import { utf8 } from "../../catalogue/values.ts";
import { Decoder, Encoder, PackingError } from "./coder.ts";
import { Message } from "./message.ts";
import { loadModel, type Model } from "./model.ts";

export { PackingError };

export interface Packer {
  /** As in UTF-8, half a surrogate pair becomes U+FFFD. Gives up once past `room` bytes. */
  pack(text: string, room?: number): Uint8Array;
  unpack(packed: Uint8Array): string;
}

let released: Model | undefined;

export async function loadPacker(): Promise<Packer> {
  released ??= await loadModel();
  const model = released;
  return {
    pack(text, room) {
      const encoded = utf8(text);
      if (encoded.length > PASTED_BYTES) {
        throw new PackingError("The text is longer than the limit of 1 MB.");
      }
      const encoder = new Encoder(room);
      new Message(model, encoder).code(
        new TextDecoder("utf-8", { ignoreBOM: true }).decode(encoded),
      );
      return encoder.finish();
    },
    unpack: (packed) => new Message(model, new Decoder(packed)).code(""),
  };
}
