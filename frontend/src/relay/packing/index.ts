export class PackingError extends Error {}

export interface Packer {
  pack(text: string): Uint8Array;
  unpack(packed: Uint8Array): string;
}

export async function loadPacker(): Promise<Packer> {
  return {
    pack: (text) => new TextEncoder().encode(`\0${text}`),
    unpack(packed) {
      if (packed[0] !== 0) {
        throw new PackingError("The message was packed by a newer version. Update the app.");
      }
      return new TextDecoder("utf-8", { ignoreBOM: true }).decode(packed.subarray(1));
    },
  };
}
