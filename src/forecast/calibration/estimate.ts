import { addScaled, dot, scale, split } from "../../numerics/vectors.js";
import { type Levels, meansOf } from "../levels.js";
import { DRIFT_PERSISTENCE, PERSISTENCES } from "./candidates.js";
import type { Filter } from "./filter.js";
import { DRIFT, driftAfter, EQUILIBRIUM, SEASON, TRANSIENT } from "./state.js";

/** How one pollster departs from the rest. */
export interface Lean {
  /** What it adds to each share. */
  shift: Float64Array;
  /** The standard error of what it adds to the mean. */
  standardError: number;
  /** The expected size of the error in forecasting its next poll, where a typical poll's noise is 1. */
  spread: number;
}

/** The linear model of the shares as it stood at one step: an average of the candidates' filters. */
export interface Estimate {
  step: number;
  equilibrium: Float64Array;
  /** The transient, split by how fast it fades: one part for each of PERSISTENCES. */
  transients: Float64Array[];
  drift: Float64Array;
  /** The seasonal effect by phase, which is the step modulo their number. */
  season: Float64Array[];
  /** By the pollster's number. */
  leans: Lean[];
}

function addRows(target: Float64Array, weight: number, state: Float64Array, start: number): void {
  for (let i = 0; i < target.length; i++) target[i] += weight * state[start + i];
}

export function averageFilters(
  filters: Filter[],
  weights: Float64Array,
  step: number,
  size: number,
  cycle: number,
): Estimate {
  const equilibrium = new Float64Array(size);
  const transients = PERSISTENCES.map(() => new Float64Array(size));
  const drift = new Float64Array(size);
  const season = new Float64Array(cycle * size);
  for (let index = 0; index < filters.length; index++) {
    const { state, candidate } = filters[index];
    const weight = weights[index];
    if (weight === 0) continue;
    addRows(equilibrium, weight, state, EQUILIBRIUM * size);
    // Without a transient of its own, a candidate's shock lasts for one period and forecasts nothing.
    if (candidate.transient > 0)
      addRows(transients[PERSISTENCES.indexOf(candidate.persistence)], weight, state, TRANSIENT * size);
    if (candidate.drift > 0) addRows(drift, weight, state, DRIFT * size);
    if (candidate.season > 0) addRows(season, weight, state, SEASON * size);
  }
  return { step, equilibrium, transients, drift, season: split(season, cycle), leans: [] };
}

/** `noise` is the variance expected of the pollster's next poll. */
export function averageLean(
  filters: Filter[],
  weights: Float64Array,
  { size, positions }: Levels,
  pollster: number,
  noise: number,
): Lean {
  const shift = new Float64Array(size);
  let [squares, variance] = [0, noise];
  for (const [index, filter] of filters.entries()) {
    const weight = weights[index];
    if (weight === 0) continue;
    const start = (filter.firstLean + pollster) * size;
    const own = filter.state.subarray(start, start + size);
    addScaled(shift, weight, own);
    squares += weight * (dot(positions[0], own) ** 2 + filter.leanVariance(pollster));
    variance += weight * filter.levelVariance(pollster);
  }
  const standardError = Math.sqrt(Math.max(0, squares - dot(positions[0], shift) ** 2));
  return { shift, standardError, spread: Math.sqrt(variance) };
}

function partsOf({ equilibrium, transients, drift, season, leans }: Estimate): Float64Array[] {
  return [equilibrium, ...transients, drift, ...season, ...leans.map(({ shift }) => shift)];
}

/** The weighted sum of estimates for one step. */
export function combine(terms: [weight: number, estimate: Estimate][]): Estimate {
  const [[firstWeight, first], ...rest] = terms;
  const total = structuredClone(first);
  const parts = partsOf(total).map((part) => scale(part, firstWeight));
  for (const [weight, estimate] of rest) {
    for (const [index, part] of partsOf(estimate).entries()) addScaled(parts[index], weight, part);
  }
  return total;
}

/** The estimate as it will stand at a later step, if nothing is seen by then. */
export function advanceTo(estimate: Estimate, step: number): Estimate {
  const ahead = step - estimate.step;
  return {
    ...estimate,
    step,
    equilibrium: addScaled(estimate.equilibrium.slice(), driftAfter(ahead), estimate.drift),
    transients: estimate.transients.map((part, index) => scale(part.slice(), PERSISTENCES[index] ** ahead)),
    drift: scale(estimate.drift.slice(), DRIFT_PERSISTENCE ** ahead),
  };
}

/** Tilts each part of the estimate until it has the means of the same part of another. */
export function adoptMeans(estimate: Estimate, other: Estimate, levels: Levels, tilts: Float64Array[]): void {
  const models = partsOf(other);
  for (const [index, part] of partsOf(estimate).entries()) {
    const wanted = meansOf(levels, models[index]);
    for (const [axis, mean] of meansOf(levels, part).entries()) addScaled(part, wanted[axis] - mean, tilts[axis]);
  }
}

/** The shares that people are heading for, so many periods on: all but the transient. */
export function targetOf({ step, equilibrium, drift, season }: Estimate, ahead: number): Float64Array {
  const shares = addScaled(equilibrium.slice(), driftAfter(ahead), drift);
  return season.length > 0 ? addScaled(shares, 1, season[(step + ahead) % season.length]) : shares;
}

/** The linear model's shares, so many periods on. */
export function project(estimate: Estimate, ahead: number): Float64Array {
  const shares = targetOf(estimate, ahead);
  for (const [index, part] of estimate.transients.entries()) addScaled(shares, PERSISTENCES[index] ** ahead, part);
  return shares;
}
