// Chances, events and scenarios. One that is refused is set aside, so that it does not take the forecast with it.
import { quote } from "../../common/errors.js";
import type { ModelOptions } from "./request.js";

const LISTS = { chance: "chances", event: "events", scenario: "scenarios" } as const;
export type ItemKind = keyof typeof LISTS;

export interface Refusal {
  kind: ItemKind;
  name: string;
  reason: string;
}

type Item = string | { name: string };

function nameOf(item: Item): string {
  return typeof item === "string" ? item : item.name;
}

/** The item that an error's message names, and the options without it. */
export function blame(message: string, options: ModelOptions): { refusal: Refusal; rest: ModelOptions } | undefined {
  for (const kind of Object.keys(LISTS) as ItemKind[]) {
    const { [LISTS[kind]]: list = [], ...others } = options;
    for (const name of (list as Item[]).map(nameOf)) {
      const mention = `${kind.slice(1)} ${quote(name)}: `;
      if (!message.includes(mention)) continue;
      const kept = (list as Item[]).filter((item) => nameOf(item) !== name);
      return {
        refusal: { kind, name, reason: message.slice(message.indexOf(mention) + mention.length) },
        rest: { ...others, ...(kept.length > 0 && { [LISTS[kind]]: kept }) } as ModelOptions,
      };
    }
  }
  return undefined;
}
