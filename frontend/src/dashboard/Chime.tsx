/** A sound for urgent traffic, for those who ask for one. */

import { signal } from "@preact/signals";
import { Bell, BellOff } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Picture } from "./picture.ts";

const KEY = "icsweb.chime";
const NOTES = [880, 659, 880, 659];

const isOn = signal(localStorage.getItem(KEY) === "on");
/** After a reload, a browser stays silent until someone has touched the page. */
const isMuted = signal(false);
let audio: AudioContext | undefined;

function wake(): AudioContext {
  audio ??= new AudioContext();
  audio.onstatechange = () => {
    isMuted.value = audio?.state !== "running";
  };
  isMuted.value = audio.state !== "running";
  void audio.resume();
  return audio;
}

function chime(): void {
  const context = wake();
  for (const [index, frequency] of NOTES.entries()) {
    const start = context.currentTime + 0.05 + 0.25 * index;
    const [tone, loudness] = [new OscillatorNode(context, { frequency }), new GainNode(context)];
    loudness.gain.setValueAtTime(0.4, start).exponentialRampToValueAtTime(0.001, start + 0.6);
    tone.connect(loudness).connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.6);
  }
}

export function Chime({ picture }: { picture?: Picture }) {
  const known = useRef<Set<string>>(null);
  useEffect(() => {
    if (!picture) return;
    const urgent = Object.values(picture.waiting).filter(({ is_urgent }) => is_urgent);
    // By reference, which stays when a radio copy proves to be a form that then syncs.
    const references = [
      ...urgent.map(({ reference }) => reference),
      ...Object.keys(picture.inbox).filter((key) => picture.inbox[key]?.is_urgent),
    ];
    if (isOn.peek() && known.current && references.some((each) => !known.current?.has(each)))
      chime();
    known.current = new Set(references);
  }, [picture?.waiting, picture?.inbox]);
  useEffect(() => {
    if (!isOn.value) return;
    wake();
    addEventListener("click", wake);
    return () => removeEventListener("click", wake);
  }, [isOn.value]);
  function toggle(): void {
    isOn.value = !isOn.value || isMuted.value;
    if (isOn.value) chime();
    localStorage.setItem(KEY, isOn.value ? "on" : "off");
  }
  const isWaiting = isOn.value && isMuted.value;
  return (
    <button type="button" class={isWaiting ? undefined : "quiet"} onClick={toggle}>
      {isOn.value && !isWaiting ? <Bell /> : <BellOff />}
      {isWaiting ? "Tap to allow the chime" : isOn.value ? "Chime on" : "Chime off"}
    </button>
  );
}
