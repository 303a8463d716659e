/** The text in the desk's box. It is stored at each change, before anything tries to read it. */

import { useEffect, useState } from "preact/hooks";
import { tellFailure } from "../shell/Toast.tsx";

const KEY = "desk-text";

export function usePasted(): [string, (change: (text: string) => string) => void] {
  const [box] = useState(() => ({ text: localStorage.getItem(KEY) ?? "" }));
  const [text, setText] = useState(box.text);
  const show = (next: string) => setText(Object.assign(box, { text: next }).text);
  useEffect(() => {
    // Two tabs are one desk: otherwise each would overwrite what the other had not yet filed.
    const follow = (event: StorageEvent) => event.key === KEY && show(event.newValue ?? "");
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, []);
  return [
    text,
    (change) => {
      show(change(box.text));
      try {
        localStorage.setItem(KEY, box.text);
      } catch (error) {
        tellFailure(error);
      }
    },
  ];
}
