import type { ProblemSpec } from "../../problem/spec.js";
import type { Levels } from "../levels.js";
import type { GameSpec } from "./schema.js";
import type { Survey } from "./surveys.js";

/** The game from the first survey to the last step forecast, with one time step for each period. Its steps count from that survey. */
export function historyProblem(
  { $schema: _, ...game }: GameSpec,
  { shape }: Levels,
  surveys: Survey[],
  last: number,
): ProblemSpec {
  const start = surveys[0].step;
  return {
    version: 1,
    ...(game as ProblemSpec),
    ...(start > 0 && { timeOffset: start }),
    horizon: last - start,
    grid: { space: [...shape], time: last - start + 1 },
    observations: surveys.map(({ step, shares, size }) => ({
      t: step - start,
      shares: Array.from(shares),
      sampleSize: size,
    })),
  };
}
