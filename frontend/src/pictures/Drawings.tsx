/** Signatures, sketches and photos, to look at. */

import "./pictures.css";

import { useEffect, useState } from "preact/hooks";
import {
  INKS,
  SIGNATURE_SIZE,
  SKETCH_WIDTH,
  type Sketch,
  STROKE_WIDTH,
  signatureIn,
} from "../catalogue/drawings.ts";
import { EARLIER_REVISION } from "../catalogue/signing.ts";
import { useLive } from "../shell/live.ts";
import { Tag } from "../shell/parts.tsx";
import { database } from "../store/database.ts";
import { photoBytes } from "../store/photos.ts";

export function SignatureView({ value, isOutdated }: { value: unknown; isOutdated?: boolean }) {
  const { width, height } = SIGNATURE_SIZE;
  return (
    <span class="signed">
      <svg
        class="drawing signature"
        viewBox={`0 0 ${width} ${height}`}
        role="img"
        aria-label="Signature"
      >
        <path d={signatureIn(value)?.path} stroke={INKS.black} stroke-width={STROKE_WIDTH} />
      </svg>
      {isOutdated && <Tag tone="waiting">{EARLIER_REVISION}</Tag>}
    </span>
  );
}

/** Null while it is not on this device. */
function usePhoto(id: string | undefined): string | null | undefined {
  const isHeld = useLive(
    async () => Boolean(id && (await database.photos.where({ id }).count())),
    String(id),
  );
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    const made =
      id && isHeld
        ? photoBytes(id).then((bytes) =>
            URL.createObjectURL(new Blob([bytes ?? ""], { type: "image/jpeg" })),
          )
        : undefined;
    setAddress(undefined);
    void made?.then(setAddress);
    return () => void made?.then(URL.revokeObjectURL);
  }, [id, isHeld]);
  return isHeld === false ? null : address;
}

function PhotoWhereabouts({ id, isMissing }: { id: string; isMissing: boolean }) {
  const isWaiting = useLive(
    () =>
      database.transfers
        .where({ stage: "waiting" })
        .filter((each) => each.id === id)
        .count(),
    id,
  );
  if (isMissing) return <Tag tone="waiting">The photo has not reached this device yet</Tag>;
  return isWaiting ? <Tag tone="waiting">Photo waiting to sync</Tag> : null;
}

export function PhotoView({ id }: { id: string }) {
  const address = usePhoto(id);
  return (
    <span class="pictured">
      {address && (
        <a href={address} target="_blank" rel="noreferrer">
          <img class="photo" src={address} alt="Attached to the form; opens full size" />
        </a>
      )}
      <PhotoWhereabouts id={id} isMissing={address === null} />
    </span>
  );
}

export function SketchView({ sketch: { height, strokes, photo } }: { sketch: Sketch }) {
  const address = usePhoto(photo);
  return (
    <span class="pictured">
      <svg class="drawing" viewBox={`0 0 ${SKETCH_WIDTH} ${height}`} role="img" aria-label="Sketch">
        {address && <image href={address} width={SKETCH_WIDTH} height={height} />}
        {strokes.map(({ path, ink }, index) => (
          <path key={index} d={path} stroke={INKS[ink]} stroke-width={STROKE_WIDTH} />
        ))}
      </svg>
      {photo && <PhotoWhereabouts id={photo} isMissing={address === null} />}
    </span>
  );
}
