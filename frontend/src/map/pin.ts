import type { Tone } from "../shell/parts.tsx";

export interface Pin {
  id: string;
  lat: number;
  lon: number;
  form: string;
  label: string;
  tone: Tone;
  href: string;
}
