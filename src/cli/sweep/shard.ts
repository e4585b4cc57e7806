import { InputError, quote } from "../../common/errors.js";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard is ${quote(text)}; it must be i/n with i from 1 to n, such as 2/8.`);
}
