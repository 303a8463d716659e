import { useState } from "preact/hooks";

/** A choice that this device keeps for next time. Without storage, it lasts while it is on screen. */
export function useRemembered<Value extends string = string>(
  key: string,
  usual: NoInfer<Value>,
): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => {
    try {
      return (localStorage.getItem(key) as Value | null) ?? usual;
    } catch {
      return usual;
    }
  });
  return [
    value,
    (next) => {
      setValue(next);
      try {
        localStorage.setItem(key, next);
      } catch {
        // A full device must still send and print.
      }
    },
  ];
}
