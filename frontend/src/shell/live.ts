import { liveQuery } from "dexie";
import { useEffect, useState } from "preact/hooks";

/** A query's result, kept current. Undefined until the first one comes for this `key`. */
export function useLive<Result>(query: () => Promise<Result>, key: string): Result | undefined {
  const [latest, setLatest] = useState<{ key: string; result: Result }>();
  useEffect(() => {
    const subscription = liveQuery(query).subscribe((result) => setLatest({ key, result }));
    return () => subscription.unsubscribe();
  }, [key]);
  return latest?.key === key ? latest.result : undefined;
}
