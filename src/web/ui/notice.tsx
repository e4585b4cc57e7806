import type { ComponentChildren, VNode } from "preact";

export function Notice({ kind, children }: { kind: "error" | "warning"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : "note"}>
      {children}
    </div>
  );
}
