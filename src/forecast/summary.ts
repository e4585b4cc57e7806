import { dot } from "../numerics/vectors.js";
import { type Levels, meansOf } from "./levels.js";
import type { Summary } from "./types.js";

export function summarise(levels: Levels, shares: Float64Array): Summary {
  const means = meansOf(levels, shares);
  const summary = { shares: Array.from(shares), mean: means[0], means } as Summary;
  for (const [name, weights] of levels.balances) summary[name] = dot(weights, shares);
  return summary;
}
