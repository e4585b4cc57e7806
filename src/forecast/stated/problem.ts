import type { FunctionSpec, ProblemSpec } from "../../problem/spec.js";
import type { Levels } from "../levels.js";
import type { GameSpec } from "./schema.js";
import type { Survey } from "./surveys.js";

const IN_TIME = ["r", "f", "source", "crowding", "uPrior"] as const;

function delayed(coefficient: FunctionSpec | undefined, start: number): FunctionSpec | undefined {
  return typeof coefficient === "string" && start > 0 ? coefficient.replace(/\bt\b/g, `(t + ${start})`) : coefficient;
}

/** The game from the first survey to the last step forecast, with one time step for each period. Its t starts at 0. */
export function historyProblem(
  { $schema: _, ...game }: GameSpec,
  { shape }: Levels,
  surveys: Survey[],
  last: number,
): ProblemSpec {
  const start = surveys[0].step;
  const given = IN_TIME.filter((key) => game[key] !== undefined);
  return {
    version: 1,
    ...game,
    ...Object.fromEntries(given.map((key) => [key, delayed(game[key], start)])),
    horizon: last - start,
    grid: { space: [...shape], time: last - start + 1 },
    observations: surveys.map(({ step, shares, size }) => ({
      t: step - start,
      shares: Array.from(shares),
      sampleSize: size,
    })),
  };
}
