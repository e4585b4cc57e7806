// The paths' skill, against the textbook model for simulated futures: a Gaussian local level, fitted by maximum likelihood.
import { type Random, seededRandom } from "../../src/common/random.js";
import type { Series } from "../../src/data/series.js";
import { levelsOf, netOf } from "../../src/forecast/levels.js";
import type { Backtest } from "../../src/forecast/types.js";

/** Of the level's step to the noise, in variance. */
const RATIOS = Array.from({ length: 30 }, (_, index) => 10 ** (-3 + (5.5 * index) / 29));

function localLevelPaths(values: number[], horizon: number, count: number, { normal }: Random): number[][] {
  const fits = RATIOS.map((ratio) => {
    const fit = { ratio, level: values[0], variance: 1, squares: 0, logs: 0 };
    for (const value of values.slice(1)) {
      const [total, error] = [fit.variance + ratio + 1, value - fit.level];
      fit.variance = 1 - 1 / total;
      fit.level += fit.variance * error;
      fit.squares += error ** 2 / total;
      fit.logs += Math.log(total);
    }
    return { ...fit, deviance: (values.length - 1) * Math.log(fit.squares) + fit.logs };
  });
  const { ratio, level, variance, squares } = fits.reduce((best, fit) => (fit.deviance < best.deviance ? fit : best));
  const unit = Math.sqrt(squares / (values.length - 1));
  return Array.from({ length: count }, () => {
    let walk = Math.sqrt(variance) * normal();
    return Array.from({ length: horizon }, () => {
      walk += Math.sqrt(ratio) * normal();
      return level + unit * (walk + normal());
    });
  });
}

/** The continuous ranked probability score of a sample, in the form that does not favour larger ones. */
function crps(draws: number[], outcome: number): number {
  const n = draws.length;
  return draws
    .toSorted((a, b) => a - b)
    .reduce((sum, draw, rank) => sum + Math.abs(draw - outcome) / n - ((2 * rank + 1 - n) * draw) / (n * (n - 1)), 0);
}

/** What is scored of a course of net. */
export const PATH_FIGURES: Record<string, (course: number[]) => number[]> = {
  "Each period": (course) => course,
  "Lowest point": (course) => [Math.min(...course)],
  "Change, first to last": (course) => [course[course.length - 1] - course[0]],
};

/** For each of PATH_FIGURES, the paths' score over the local level's; then the part of the paths in the 80% intervals. */
export function pathSkill({ axes, observations }: Series, { forecasts }: Backtest): number[] {
  const levels = levelsOf(axes);
  const netIn = (shares: number[]): number => netOf(levels, Float64Array.from(shares));
  const nets = observations.map(({ shares }) => netIn(shares));
  const random = seededRandom(1);
  const totals = Object.values(PATH_FIGURES).map(() => [0, 0]);
  const inside: boolean[] = [];
  for (const { origin, paths = [], periods } of forecasts) {
    const [at, horizon] = [observations.findIndex(({ date }) => date === origin), periods.length];
    const own = paths.map((path) => path.map(netIn));
    for (const [ahead, { intervals }] of periods.entries())
      for (const course of own)
        inside.push(intervals["80"].net[0] <= course[ahead] && course[ahead] <= intervals["80"].net[1]);
    if (observations[at + horizon]?.step !== observations[at].step + horizon) continue;
    const rivals = [own, localLevelPaths(nets.slice(0, at + 1), horizon, paths.length, random)];
    for (const [figure, valuesOf] of Object.values(PATH_FIGURES).entries())
      for (const [rival, courses] of rivals.entries())
        for (const [index, outcome] of valuesOf(nets.slice(at + 1, at + 1 + horizon)).entries())
          totals[figure][rival] += crps(
            courses.map((course) => valuesOf(course)[index]),
            outcome,
          );
  }
  return [...totals.map(([own, rival]) => own / rival), inside.filter(Boolean).length / inside.length];
}
