import type { Grid } from "../problem/grid.js";
import { type Problem, questionOf } from "../problem/problem.js";
import type { ErrorParts } from "./answer.js";
import type { ErrorOverTime, ErrorSource, TrustHorizon } from "./types.js";

/** The fields are not believed once the bound on their error passes this, which keeps the error under a quarter. */
const LARGEST_BOUND = 0.14;

export function totalError(parts: ErrorParts | undefined, { times }: Grid): ErrorOverTime {
  const total = (field: keyof ErrorOverTime): number[] =>
    times.map((_, level) => {
      const sum = parts ? Object.values(parts).reduce((sum, part) => sum + part[field][level], 0) : Number.NaN;
      return Number.isFinite(sum) ? sum : 1;
    });
  return { u: total("u"), m: total("m") };
}

export function trustHorizon(parts: ErrorParts | undefined, problem: Problem): TrustHorizon {
  if (!parts) return { time: 0, limitedBy: "convergence" };
  const { grid } = problem;
  const total = totalError(parts, grid);
  // Surveys give u only roughly, and a flat one not even that, while m may be well known.
  if (questionOf(problem) === "history") total.u.fill(0);
  const level = grid.times.findIndex((_, i) => Math.max(total.u[i], total.m[i]) > LARGEST_BOUND);
  if (level < 0) return { time: grid.horizon, limitedBy: "horizon" };
  const field = total.u[level] > total.m[level] ? "u" : "m";
  const [[source]] = Object.entries(parts).sort(([, a], [, b]) => b[field][level] - a[field][level]);
  return { time: grid.times[Math.max(0, level - 1)], limitedBy: source as ErrorSource };
}
