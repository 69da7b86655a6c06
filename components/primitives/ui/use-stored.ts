import { useMemo, useSyncExternalStore } from "react";

const listeners = new Set<() => void>();
/** What the browser's storage had no room for. It lasts until the page is reloaded. */
const overflow = new Map<string, string>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** State that outlives a reload: for this tab, or for every visit. Setting undefined forgets it. */
export function useStored<Value>(
  storage: "sessionStorage" | "localStorage",
  name: string,
): [Value | undefined, (value: Value | undefined) => void] {
  const key = `paceline.${name}`;
  const text = useSyncExternalStore(
    subscribe,
    () => overflow.get(key) ?? window[storage].getItem(key),
    () => null,
  );
  const store = (value: Value | undefined): void => {
    overflow.delete(key);
    window[storage].removeItem(key);
    try {
      if (value !== undefined) window[storage].setItem(key, JSON.stringify(value));
    } catch {
      overflow.set(key, JSON.stringify(value));
    }
    for (const listener of listeners) listener();
  };
  return [useMemo(() => (text === null ? undefined : JSON.parse(text)), [text]), store];
}
