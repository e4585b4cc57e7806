import type { SeriesAxis } from "../../data/series.js";
import { addScaled, split } from "../../numerics/vectors.js";
import { type Levels, levelsOf } from "../levels.js";
import type { Settings } from "../options.js";
import type { Forecast, Paths } from "../types.js";
import { createDraws } from "./draws.js";
import { type Future, netIndex, variancesAt } from "./future.js";
import { questionsOf, Tally } from "./questions.js";

export type Simulated = Pick<Forecast, "paths" | "chances">;

/** A chance from this many draws is within 0.016 of the model's, 19 times in 20. */
const DRAWS_FOR_CHANCES = 4000;

export function drawCount({ paths = 0, chances }: Settings): number {
  return Math.max(paths, chances.length > 0 ? DRAWS_FOR_CHANCES : 0);
}

/** The paths are the first of the draws from which the chances are counted. */
export async function simulate(
  draw: (index: number) => Float64Array[],
  axes: SeriesAxis[],
  settings: Settings,
  pause: () => Promise<void>,
): Promise<Simulated> {
  const { paths: kept = 0, chances, horizon } = settings;
  const tally = new Tally(questionsOf(chances, axes, levelsOf(axes)), horizon);
  const paths: Paths = [];
  for (let index = 0, count = drawCount(settings); index < count; index++) {
    const path = draw(index);
    tally.add(path);
    if (index < kept) paths.push(path.map((shares) => Array.from(shares)));
    if (index % 100 === 0) await pause();
  }
  return { ...(kept > 0 && { paths }), ...(chances.length > 0 && { chances: tally.chances() }) };
}

/** For each period, the part of the groups' variance that must be shared for their sum to be as unsure of net as the total. */
function sharedParts(levels: Levels, futures: Future[], weights: number[], total: Future): number[] {
  return total.shares.map((_, period) => {
    const varianceOf = (future: Future): number => variancesAt(levels, future, period)[netIndex(levels)];
    const deviations = futures.map((future, group) => weights[group] * Math.sqrt(varianceOf(future)));
    const apart = deviations.reduce((sum, deviation) => sum + deviation ** 2, 0);
    const together = deviations.reduce((sum, deviation) => sum + deviation, 0) ** 2;
    return together > apart ? Math.min(1, Math.max(0, (varianceOf(total) - apart) / (together - apart))) : 1;
  });
}

/** Draws the groups together, so that each of the total's paths is the weighted sum of theirs. The total comes last. */
export async function simulateGroups(
  futures: Future[],
  weights: number[],
  total: Future,
  axes: SeriesAxis[],
  settings: Settings,
  pause: () => Promise<void>,
): Promise<Simulated[]> {
  const levels = levelsOf(axes);
  const shared = sharedParts(levels, futures, weights, total);
  const sums = Array.from({ length: drawCount(settings) }, () =>
    split(new Float64Array(settings.horizon * levels.size), settings.horizon),
  );
  const results: Simulated[] = [];
  for (const [member, future] of futures.entries()) {
    const draw = createDraws(future, settings.seed, { member, shared });
    const drawAndAdd = (index: number): Float64Array[] => {
      const path = draw();
      for (const [period, shares] of path.entries()) addScaled(sums[index][period], weights[member], shares);
      return path;
    };
    results.push(await simulate(drawAndAdd, axes, settings, pause));
  }
  return [...results, await simulate((index) => sums[index], axes, settings, pause)];
}
