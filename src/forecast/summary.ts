import { dot } from "../numerics/vectors.js";
import { type Levels, meansOf } from "./levels.js";
import type { Summary } from "./types.js";

export function summarise(levels: Levels, shares: Float64Array): Summary {
  const means = meansOf(levels, shares);
  const balances = Object.fromEntries(levels.balances.map(([name, weights]) => [name, dot(weights, shares)]));
  return { shares: Array.from(shares), mean: means[0], means, ...(balances as Pick<Summary, "net" | "nps">) };
}
