import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export function Notice({ kind, children }: { kind: "error" | "warning"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : "note"}>
      {children}
    </div>
  );
}

/** An error beside the control that causes it. It unfolds its section, and comes into view. */
export function Fault({ children }: { children: ComponentChildren }): VNode {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    ref.current?.closest("details")?.setAttribute("open", "");
    // Once the rest of the page has made way.
    const frame = requestAnimationFrame(() => ref.current?.scrollIntoView({ block: "nearest" }));
    return () => cancelAnimationFrame(frame);
  }, []);
  return (
    <div ref={ref} class="notice error" role="alert">
      {children}
    </div>
  );
}
