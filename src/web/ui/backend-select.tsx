import type { VNode } from "preact";
import { BROWSER_BACKENDS } from "../../backend/names.js";
import type { BrowserBackend } from "../worker/backends.js";
import { Select } from "./controls.js";

const CHOICES = BROWSER_BACKENDS.map((value) => {
  const disabled = value === "webgpu" && !("gpu" in navigator);
  return { value, text: disabled ? `${value} (not in this browser)` : value, disabled };
});

export function BackendSelect(props: { value: BrowserBackend; onChange(value: BrowserBackend): void }): VNode {
  return <Select label="Backend" choices={CHOICES} {...props} />;
}
