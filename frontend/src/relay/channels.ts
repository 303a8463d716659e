/** How much each channel takes in one message. Each file here mirrors its namesake in forms/relay/. */

import { utf8 } from "../catalogue/values.ts";

export const [SHORTEST, LONGEST] = [30, 900];
export const LENGTHS = { sms: 160, aprs: 67, meshtastic: 200, letters: 119 };

const GSM = /^[\n\r\f -_a-~£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€]*$/;
const GSM_EXTENSION = /[\^{}\\[~\]|€\f]/g;

export class RelayError extends Error {}

/** For a screen, which shows a refusal in the result's place. */
export function orRefusal<Result>(make: () => Result): Result | RelayError {
  try {
    return make();
  } catch (error) {
    if (error instanceof RelayError) return error;
    throw error;
  }
}

export interface Channel {
  /** "own" is known only by its length in characters. */
  kind: keyof typeof LENGTHS | "own";
  length: number;
}

/** APRS forbids ICS-DES's own marks, and Morse and Baudot lack them. */
export const takesReadable = ({ kind }: Channel): boolean => kind !== "aprs" && kind !== "letters";

export function fits({ kind, length }: Channel, text: string): boolean {
  if (kind === "meshtastic") return utf8(text).length <= length;
  if (kind !== "sms") return [...text].length <= length;
  if (GSM.test(text)) return text.length + (text.match(GSM_EXTENSION)?.length ?? 0) <= length;
  // One character outside GSM makes every character of the message 16 bits instead of 7.
  return text.length * 16 <= length * 7;
}
