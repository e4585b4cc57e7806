import { largestMagnitude } from "../../numerics/vectors.js";
import { type Levels, leastShare } from "../levels.js";
import { summarise } from "../summary.js";
import type { Coverage, ForecastPeriod, Interval, PeriodIntervals } from "../types.js";
import { createDraws } from "./draws.js";
import { type Future, figuresOf, netIndex, variancesAt } from "./future.js";
import { COVERAGES, eachCoverage, HALF_WIDTHS, studentCdf } from "./student.js";

/** The interval of each figure, cut at the ends of its scale. */
function arranged(
  { positions, balances, size }: Levels,
  blur: number,
  spanOf: (figure: number) => Interval,
): PeriodIntervals {
  let figure = 0;
  const next = (bound: number): Interval => {
    const [low, high] = spanOf(figure++);
    return [Math.max(-bound, low), Math.min(bound, high)];
  };
  const means = positions.map(() => next(1));
  const intervals = { mean: means[0], means } as PeriodIntervals;
  for (const [name, weights] of balances) intervals[name] = next(largestMagnitude(weights));
  intervals.shares = [];
  for (let level = 0; level < size; level++) {
    const [low, high] = next(1);
    intervals.shares.push([low < blur ? 0 : low, high > 1 - size * blur ? 1 : high]);
  }
  return intervals;
}

function periodWith(
  levels: Levels,
  date: string,
  shares: Float64Array,
  spanOf: (figure: number, coverage: Coverage) => Interval,
): ForecastPeriod {
  // The model cannot tell its least share from none, nor therefore the rest from all.
  const blur = 2 * leastShare(levels);
  const intervals = eachCoverage((coverage) => arranged(levels, blur, (figure) => spanOf(figure, coverage)));
  return { date, ...summarise(levels, shares), intervals };
}

/** A period whose figures have these variances. */
export function periodOf(levels: Levels, date: string, shares: Float64Array, variances: Float64Array): ForecastPeriod {
  const centres = figuresOf(levels, shares);
  return periodWith(levels, date, shares, (figure, coverage) => {
    const width = HALF_WIDTHS[coverage] * Math.sqrt(variances[figure]);
    return [centres[figure] - width, centres[figure] + width];
  });
}

const DRAWS = 500;

/** The figures of a small sample take few values, so they are drawn: as [period][figure], each in rising order. */
function drawnFigures(levels: Levels, future: Future): Float64Array[][] {
  const draw = createDraws(future, 0);
  const figures = figuresOf(levels, future.shares[0]);
  const drawn = future.shares.map(() => Array.from(figures, () => new Float64Array(DRAWS)));
  for (let index = 0; index < DRAWS; index++) {
    const path = draw();
    for (let period = 0; period < path.length; period++) {
      figuresOf(levels, path[period], figures);
      for (let figure = 0; figure < figures.length; figure++) drawn[period][figure][index] = figures[figure];
    }
  }
  return drawn.map((ofPeriod) => ofPeriod.map((values) => values.sort()));
}

/** Gives the shares of each period ahead their date, figures and intervals. */
export function periodsOf(levels: Levels, dates: string[], future: Future): ForecastPeriod[] {
  if (!future.people)
    return future.shares.map((shares, index) =>
      periodOf(levels, dates[index], shares, variancesAt(levels, future, index)),
    );
  const widest = eachCoverage((): number[] => []);
  return drawnFigures(levels, future).map((drawn, index) => {
    const centres = figuresOf(levels, future.shares[index]);
    return periodWith(levels, dates[index], future.shares[index], (figure, coverage) => {
      const [values, tail] = [drawn[figure], Math.floor((DRAWS * (1 - COVERAGES[coverage])) / 2)];
      const [low, high] = [
        Math.min(centres[figure], values[tail]),
        Math.max(centres[figure], values[DRAWS - 1 - tail]),
      ];
      // The luck of the draws must not narrow an interval from one period to the next.
      const [least, ceiling] = [widest[coverage][figure] ?? 0, Math.max(1, largestMagnitude(values))];
      const top = Math.max(high, Math.min(ceiling, low + least));
      widest[coverage][figure] = Math.max(least, high - low);
      return [Math.min(low, top - least), top];
    });
  });
}

const ROUNDING = 1e-9;

/** The chance of a net as low as this, or lower, in the last period ahead. */
export function chanceOfNetUpTo(levels: Levels, future: Future, net: number): number {
  const [last, figure] = [future.shares.length - 1, netIndex(levels)];
  if (future.people)
    return drawnFigures(levels, future)[last][figure].filter((value) => value <= net + ROUNDING).length / DRAWS;
  const centre = figuresOf(levels, future.shares[last])[figure];
  return studentCdf((net - centre) / Math.sqrt(variancesAt(levels, future, last)[figure]));
}
