import type { VNode } from "preact";
import { useState } from "preact/hooks";

/** `what` names the text, as in "link". Pages served over plain HTTP have no clipboard, and so no button. */
export function CopyButton({ what, text }: { what: string; text: string }): VNode | null {
  const [copied, setCopied] = useState<string>();
  if (!navigator.clipboard) return null;
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => void prompt(`Copy this ${what}:`, text),
    );
  return (
    <button type="button" onClick={copy} aria-live="polite">
      {copied === text ? `${what[0].toUpperCase()}${what.slice(1)} copied` : `Copy ${what}`}
    </button>
  );
}
