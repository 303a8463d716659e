import { signal } from "@preact/signals";
import { LocateFixed } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Point } from "../catalogue/coordinates.ts";
import { display } from "../catalogue/display.ts";
import { write } from "../catalogue/scalars.ts";
import { isBlank } from "../catalogue/values.ts";
import { isSame } from "../store/cells.ts";
import { type InputProps, useEditing } from "./context.ts";

const reader = signal<typeof import("../catalogue/coordinates.ts") | null>(null);

async function loadReader(): Promise<void> {
  // Without it, what is typed is still kept, as text.
  reader.value = await import("../catalogue/coordinates.ts").catch(() => null);
}

export function Coordinates({ id, path, field, value, onChange }: InputProps) {
  const { form } = useEditing();
  const [isTyping, setTyping] = useState(false);
  const [note, setNote] = useState("");
  const [text, isPoint] = [display(field, value), write(field, value) !== null];
  const isNeeded = isTyping || !isBlank(value);
  useEffect(() => void (isNeeded && loadReader()), [isNeeded]);
  const meanings = isPoint || isBlank(value) ? [] : (reader.value?.pointsIn(text) ?? []);
  const isMisfit = !isPoint && !isBlank(value) && !isTyping;

  async function finish(): Promise<void> {
    if (!reader.peek()) await loadReader();
    const typed = form.cell(path).peek();
    const points = typeof typed === "string" ? reader.peek()?.pointsIn(typed) : [];
    if (points?.length === 1) onChange(points[0]);
    setTyping(false);
  }
  function locate(): void {
    const before = form.cell(path).peek();
    setNote("Finding the position…");
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => {
        // A fix can take a minute, and must not replace what was typed meanwhile.
        if (!isSame(form.cell(path).peek(), before)) return;
        onChange({
          lat: Number(coords.latitude.toFixed(5)),
          lon: Number(coords.longitude.toFixed(5)),
        });
        setNote(`From this device, to within about ${Math.ceil(coords.accuracy)} m.`);
      },
      ({ code, PERMISSION_DENIED }) =>
        setNote(
          code === PERMISSION_DENIED
            ? "The browser does not allow it. Allow location for this app, or type the position."
            : "No position was found. Try under open sky, or type it.",
        ),
      { enableHighAccuracy: true, timeout: 60_000 },
    );
  }
  return (
    <>
      <div class="with-button">
        <input
          id={id}
          autocomplete="off"
          enterKeyHint="next"
          autocapitalize="characters"
          placeholder="Degrees, UTM or MGRS"
          aria-invalid={isMisfit}
          value={text}
          onFocus={() => setTyping(true)}
          onInput={(event) => {
            setNote("");
            onChange(event.currentTarget.value);
          }}
          onBlur={finish}
        />
        <button type="button" onClick={locate}>
          <LocateFixed /> GPS
        </button>
      </div>
      <p class="hint" role="status">
        {[note, ...(isPoint ? (reader.value?.spellingsOf(value as Point) ?? []) : [])]
          .filter(Boolean)
          .join(" · ")}
      </p>
      {isMisfit && (
        <div class="misfit">
          {meanings.length
            ? "Which do you mean?"
            : "This is not a position, like 49 17.0N 123 07.2W or 10U 491220 5458890. It will go as typed."}
          {meanings.map((point) => (
            <button key={point.lat + point.lon} type="button" onClick={() => onChange(point)}>
              {reader.value?.spellingsOf(point)[0]}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
