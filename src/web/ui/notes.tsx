import type { VNode } from "preact";

export function Notes({ lines }: { lines: string[] }): VNode | null {
  if (lines.length === 0) return null;
  return (
    <ul class="notes">
      {lines.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
}
