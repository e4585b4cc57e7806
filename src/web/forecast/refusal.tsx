import type { ComponentChildren, VNode } from "preact";
import type { ItemKind } from "../analysis/items.js";
import { Message } from "./message.js";
import type { Working } from "./use-results.js";

/** The keys of a scenario file, as the form calls them. */
const KEYS: Record<string, string> = {
  "push.by": "The push",
  "push.from": "The start of the push",
  "push.until": "The end of the push",
  "shock.date": "The date of the shock",
  "shock.from": "The level that the shock moves from",
  "shock.to": "The level that the shock moves to",
};

/** Why an item is left out of the forecast, with a remedy, if it is. */
export function refusalOf(props: Working, kind: ItemKind, name: string, remedy?: ComponentChildren): VNode | undefined {
  const refusal = props.results.shown?.refusals.find((each) => each.kind === kind && each.name === name);
  if (!refusal) return undefined;
  const reason = refusal.reason.replace(/^[\w.[\]]+(?=: )/, (key) => KEYS[key.replace(/\[\d+\]/, "")] ?? key);
  return (
    <>
      <strong>Left out.</strong> <Message text={reason} {...props} /> {remedy}
    </>
  );
}
