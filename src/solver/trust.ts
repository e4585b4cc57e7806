import type { Grid } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import type { ErrorParts } from "./answer.js";
import type { ErrorOverTime, ErrorSource, TrustHorizon } from "./types.js";

/** The fields are not believed once the bound on their error passes this, which keeps the error under a quarter. */
const LARGEST_BOUND = 0.14;

export function totalError(parts: ErrorParts | undefined, { times }: Grid): ErrorOverTime {
  const total = (field: keyof ErrorOverTime): number[] =>
    times.map((_, timeIndex) => {
      const sum = parts ? Object.values(parts).reduce((sum, part) => sum + part[field][timeIndex], 0) : Number.NaN;
      return Number.isFinite(sum) ? sum : 1;
    });
  return { u: total("u"), m: total("m") };
}

export function trustHorizon(parts: ErrorParts | undefined, problem: Problem): TrustHorizon {
  if (!parts) return { time: 0, limitedBy: "convergence" };
  const { grid } = problem;
  const total = totalError(parts, grid);
  // Surveys give u only roughly, and a flat one not even that, while m may be well known.
  if (problem.question === "history") total.u.fill(0);
  const timeIndex = grid.times.findIndex((_, i) => Math.max(total.u[i], total.m[i]) > LARGEST_BOUND);
  if (timeIndex < 0) return { time: grid.times[grid.times.length - 1], limitedBy: "horizon" };
  const field = total.u[timeIndex] > total.m[timeIndex] ? "u" : "m";
  const [[source]] = Object.entries(parts).sort(([, a], [, b]) => b[field][timeIndex] - a[field][timeIndex]);
  return { time: grid.times[Math.max(0, timeIndex - 1)], limitedBy: source as ErrorSource };
}

export function added(a: ErrorOverTime, b?: ErrorOverTime): ErrorOverTime {
  return b ? { u: a.u.map((each, i) => each + b.u[i]), m: a.m.map((each, i) => each + b.m[i]) } : a;
}
