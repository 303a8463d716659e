/** ICS-DES: forms to strings and back. Each file mirrors its namesake in forms/des/. */

export { decode, describeFault, type Fault, type Reading } from "./decode.ts";
export { type Encoded, EncodeError, encode } from "./encode.ts";
export type { Copy } from "./envelope.ts";
