import { useEffect, useLayoutEffect, useReducer, useState } from "preact/hooks";
import { Shelf } from "./shelf.js";
import { browserStore } from "./store.js";

const OPEN = "mfgcast.open";

/** Each tab remembers which analysis it has open. A browser may refuse even that, which the shelf then says. */
function inSession<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function useShelf(): Shelf {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [shelf] = useState(() => {
    const openId = inSession((storage) => storage.getItem(OPEN)) ?? undefined;
    return new Shelf(browserStore, () => redraw(), openId);
  });
  const id = shelf.current?.id;
  useLayoutEffect(() => {
    if (shelf.isLoaded) inSession((storage) => storage.setItem(OPEN, id ?? ""));
  }, [id]);
  // The list also shows what other tabs have done.
  useEffect(() => {
    if (!id) shelf.refresh();
  }, [id]);
  useEffect(() => {
    const ask = (event: Event): void => {
      if (!shelf.analyses.every((analysis) => shelf.isStored(analysis))) event.preventDefault();
    };
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, []);
  return shelf;
}
