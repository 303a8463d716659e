/** What printing takes from the device: the fonts, and the photos. */

import regular from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?url";
import bold from "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf?url";
import { photoBytes } from "../store/photos.ts";
import type { Photos } from "./marks.ts";
import { fontFiles, setFonts } from "./typeface.ts";

/** As the print view knows the fonts. */
export const FAMILY = "Arimo on paper";

async function loadFont(url: string, weight: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Error("The fonts are not on this device yet.");
  const bytes = new Uint8Array(await response.arrayBuffer());
  document.fonts.add(await new FontFace(FAMILY, bytes, { weight }).load());
  return bytes;
}

export async function loadFonts(): Promise<void> {
  if (fontFiles()) return;
  const [plain, heavy] = await Promise.all([loadFont(regular, "400"), loadFont(bold, "700")]);
  setFonts({ regular: plain, bold: heavy });
}

/** A damaged photo counts as missing, so that it does not cost the whole form. */
async function isJpeg(bytes: Uint8Array<ArrayBuffer>): Promise<boolean> {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return false;
  const image = await createImageBitmap(new Blob([bytes])).catch(() => undefined);
  image?.close();
  return image !== undefined;
}

export async function loadPhotos(ids: string[]): Promise<Photos> {
  const photos: Photos = new Map();
  for (const id of new Set(ids)) {
    const bytes = new Uint8Array((await photoBytes(id)) ?? new ArrayBuffer());
    if (await isJpeg(bytes)) photos.set(id, bytes);
  }
  return photos;
}
