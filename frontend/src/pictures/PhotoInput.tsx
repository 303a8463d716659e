import "./pictures.css";

import { Camera } from "lucide-preact";
import type { InputProps } from "../editor/context.ts";
import { lazy } from "../shell/lazy.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { keepPhoto } from "../store/photos.ts";

const PhotoView = lazy(async () => (await import("./Drawings.tsx")).PhotoView);

const LONGEST_SIDE = 1600;
const QUALITY = 0.8;

/** Upright, small enough for a field network, and without the camera's own data. */
async function shrunk(file: File): Promise<{ bytes: ArrayBuffer; ratio: number }> {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) =>
    Math.max(1, Math.round(side * scale)),
  ) as [number, number];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  // JPEG has no transparency, and would make it black.
  Object.assign(context, { fillStyle: "white", imageSmoothingQuality: "high" }).fillRect(
    0,
    0,
    width,
    height,
  );
  context.drawImage(picture, 0, 0, width, height);
  const blob = await new Promise<Blob | null>((resolve) =>
    canvas.toBlob(resolve, "image/jpeg", QUALITY),
  );
  return { bytes: await (blob as Blob).arrayBuffer(), ratio: width / height };
}

export function PhotoButton({
  label,
  onPhoto,
}: {
  label: string;
  onPhoto(id: string, ratio: number): void;
}) {
  async function take(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    const photo = file && (await shrunk(file).catch(() => null));
    input.value = "";
    if (photo) onPhoto(await keepPhoto(photo.bytes), photo.ratio);
    else if (file)
      tell(`${file.name} is not a picture that this browser can read. Try a JPEG or PNG.`);
  }
  return (
    <label class="button">
      <Camera /> {label}
      <input
        type="file"
        accept="image/*"
        class="unseen"
        onInput={(event) => take(event.currentTarget).catch(tellFailure)}
      />
    </label>
  );
}

export function PhotoInput({ id, value, onChange }: InputProps) {
  return (
    <div class="buttons" id={id}>
      {typeof value === "string" && <PhotoView id={value} />}
      <PhotoButton
        label={value ? "Replace" : "Take or choose a photo"}
        onPhoto={(photo) => onChange(photo)}
      />
    </div>
  );
}
