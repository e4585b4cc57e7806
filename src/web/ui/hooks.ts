import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Theme } from "../../report/theme.js";

const DARK = matchMedia("(prefers-color-scheme: dark)");

/** The system's choice, which the style sheets follow too. */
export function useTheme(): Theme {
  const [dark, setDark] = useState(DARK.matches);
  useEffect(() => {
    const follow = (): void => setDark(DARK.matches);
    DARK.addEventListener("change", follow);
    return () => DARK.removeEventListener("change", follow);
  }, []);
  return dark ? "dark" : "light";
}

const NARROWEST = 260;

/** The width of an element, so that charts are drawn to fit and their text keeps its size. */
export function useWidth(): [ref: RefObject<HTMLDivElement | null>, width: number] {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(NARROWEST);
  useLayoutEffect(() => {
    const element = ref.current as HTMLDivElement;
    const measure = (): void => {
      // A hidden view has no width; its charts can stay as they are.
      if (element.clientWidth > 0) setWidth(Math.max(NARROWEST, element.clientWidth));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
