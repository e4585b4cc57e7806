import { difference, largestMagnitude, scale, sum } from "../../numerics/vectors.js";
import type { NodeValues } from "../../problem/spec.js";
import { floored, type Levels } from "../levels.js";
import { MAX_AXES } from "../limits.js";
import { designOf, MIDDLING, persistenceOf, QUICK, read } from "../model/components.js";
import { expectedShares, type Fit, readingAt } from "../model/fit.js";
import { eachPart, type Parts } from "../model/parts.js";
import { Dynamics, slowMode } from "./dynamics.js";

/** The kernel strength · shape(x) · shape(y). A positive strength rewards being on the side where the crowd is. */
export interface Interaction {
  strength: number;
  shape: Float64Array;
}

/** The calibrated mean field game, with one period as the unit of time. */
export interface Game {
  levels: Levels;
  diffusion: number;
  interaction?: Interaction;
  /** The fraction of a departure of the mean that is left after one period. */
  persistence: number;
  /** The shares so many periods after the origin, from 0. The rewards are those that lead people along this course. */
  course(ahead: number): Float64Array;
  /** Where today's rewards lead, and where the course ends up, its seasons aside. */
  target: Float64Array;
  lasting: Float64Array;
}

/** The fields at the origin and after each period. */
export interface Path {
  u: Float64Array[];
  m: Float64Array[];
}

/** Two camps with no one between them hardly mix; no diffusion is asked to make up for more than this. */
const SLOWEST_MODE = 0.1;
/** Of a departure that fades as slowly as any that a game is given, 0.2% is left after this many periods. */
export const SETTLING = 60;
const LONGEST_PERSISTENCE = 0.9;

export function densityOf(levels: Levels, shares: Float64Array): Float64Array {
  return floored(levels, shares).map((share, node) => share / levels.cells[node]);
}

export function sharesOf({ cells }: Levels, m: Float64Array): Float64Array {
  return m.map((density, node) => density * cells[node]);
}

/** The shares of a density that the solver returned, summing to 1. */
export function readShares(levels: Levels, density: NodeValues): Float64Array {
  const shares = sharesOf(levels, flatten(density));
  return scale(shares, 1 / sum(shares));
}

export function flatten(values: NodeValues): Float64Array {
  return Float64Array.from((values as unknown[]).flat(MAX_AXES) as number[]);
}

/** The rate ρ at which a step of backward Euler leaves this fraction: 1 / (1 + ρ). */
function rateOf(persistence: number): number {
  return 1 / persistence - 1;
}

function fitRates(
  levels: Levels,
  m: Float64Array,
  [ofMean, ofShape]: Parts,
  kernel: boolean,
): Pick<Game, "diffusion" | "interaction"> {
  const { shape, rate } = slowMode(levels, m);
  const mixing = Math.max(rate, SLOWEST_MODE);
  const wanted = rateOf(ofMean);
  if (!kernel) return { diffusion: wanted / mixing };
  // Diffusion alone restores the spread twice as fast as the mean. The kernel then brings the mean to its own pace.
  const unaided = rateOf(ofShape) / 2;
  const response = (unaided - wanted) / mixing;
  return { diffusion: unaided / mixing, interaction: { strength: (unaided + wanted) * response, shape } };
}

/** The density along the game's course, and in each period the u that leads there. */
export function pathOf({ levels, diffusion, course }: Game, periods: number): Path {
  const dynamics = new Dynamics(levels, diffusion);
  const m = Array.from({ length: periods + 1 }, (_, ahead) =>
    course(ahead).map((share, node) => share / levels.cells[node]),
  );
  // Backward Euler reads no u at the origin, so it is the first period's.
  const u = m.slice(1).map((density, before) => dynamics.valueFor(density, difference(density, m[before])));
  return { u: [u[0], ...u], m };
}

/** The shares in each period of people who start it on the path and follow its u. */
export function followed({ levels, diffusion }: Game, { u, m }: Path, monotone = false): Float64Array[] {
  const dynamics = new Dynamics(levels, diffusion, monotone);
  return m.slice(1).map((_, before) => sharesOf(levels, dynamics.advance(m[before], u[before + 1], 1)));
}

/** Whether two courses of shares are nowhere further apart than a margin. */
export function agree(shares: Float64Array[], others: Float64Array[], margin: number): boolean {
  return shares.every((each, index) => largestMagnitude(difference(each, others[index])) < margin);
}

/** The fraction of a departure that is left after one period, as the best candidates that move mostly by a transient have it. */
function persistencesOf({ ensemble: { filters, weights } }: Fit): Parts {
  const among = weights.among(
    ({ candidate: { shockRow, transients, levelVariance } }) =>
      shockRow !== undefined && transients.length === 1 && levelVariance < transients[0].variance / 10,
  );
  return eachPart((part) => {
    const own = among[part];
    const kept = (index: number): number => persistenceOf(filters[index].candidate.shockRow ?? QUICK);
    return Math.min(
      LONGEST_PERSISTENCE,
      own.reduce((total, weight, index) => (weight > 0 ? total + weight * kept(index) : total), 0),
    );
  });
}

/** `shares` are those of the first periods ahead. After them the course is the model's. */
export function fitGame(fit: Fit, shares: Float64Array[], kernel: boolean): Game {
  const { levels, layout, origin } = fit;
  const without = (isLeftOut: (row: number) => boolean, ahead: number): Float64Array => {
    const design = designOf(layout, { ...readingAt(fit, origin + ahead), isUneventful: true }, ahead);
    return floored(
      levels,
      read(
        fit.mean,
        design.filter(([row]) => !isLeftOut(row)),
        levels.size,
      ),
    );
  };
  const isSeasonal = (row: number): boolean => layout.firstSeason <= row && row < layout.firstEvent;
  const isQuick = (row: number): boolean => row === QUICK || row === MIDDLING;
  const usual = without((row) => isSeasonal(row) || isQuick(row), 0);
  const persistences = persistencesOf(fit);
  return {
    levels,
    persistence: persistences[0],
    ...fitRates(levels, densityOf(levels, usual), persistences, kernel),
    course: (ahead) => shares[ahead - 1] ?? expectedShares(fit, readingAt(fit, origin + ahead)),
    target: without(isQuick, 0),
    lasting: without(isSeasonal, SETTLING),
  };
}
