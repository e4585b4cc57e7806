import { addScaled, scale, split } from "../../numerics/vectors.js";
import { type Levels, meansOf } from "../levels.js";
import type { Filter } from "./filter.js";
import {
  DRIFT,
  DRIFT_PERSISTENCE,
  driftAfter,
  PERSISTENCES,
  SEASON,
  SWING,
  SWING_PERSISTENCE,
  TRANSIENT,
  WALK,
} from "./state.js";

/** How one pollster departs from the rest. */
export interface Lean {
  /** What it adds to each share. */
  shift: Float64Array;
  /** The standard error of what it adds to the mean. */
  standardError: number;
  /** The expected size of the error in forecasting its polls, over that for a typical poll with no lean. */
  spread: number;
}

/** The linear model of the shares as it stood at one step: an average of the candidates' filters. */
export interface Estimate {
  step: number;
  equilibrium: Float64Array;
  /** The transient, split by how fast it fades: one part for each of PERSISTENCES. */
  transients: Float64Array[];
  /** The equilibrium's fading movement per period: the swing's return, and any momentum. */
  drift: Float64Array;
  /** The seasonal effect by phase, which is the step modulo their number. */
  season: Float64Array[];
  /** By the pollster's number. */
  leans: Lean[];
}

/**
 * The drift that takes back as much of a swing as fades in three periods. The records test only the next four, so the
 * swing's return is not carried far beyond them, and the target comes to rest as it does under momentum.
 */
const SWING_RETURN = (1 - SWING_PERSISTENCE ** 3) / driftAfter(3);

export function addRows(target: Float64Array, weight: number, state: Float64Array, start: number): void {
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
  const drift = new Float64Array(size);
  const transients = PERSISTENCES.map(() => new Float64Array(size));
  const season = new Float64Array(cycle * size);
  for (let index = 0; index < filters.length; index++) {
    const { state, candidate } = filters[index];
    const weight = weights[index];
    if (weight === 0) continue;
    addRows(equilibrium, weight, state, WALK * size);
    if (candidate.swing > 0) {
      addRows(equilibrium, weight, state, SWING * size);
      addRows(drift, -weight * SWING_RETURN, state, SWING * size);
    }
    // Without a transient of its own, a candidate's shock lasts for one period and forecasts nothing.
    if (candidate.transient > 0)
      addRows(transients[PERSISTENCES.indexOf(candidate.persistence)], weight, state, TRANSIENT * size);
    if (candidate.drift > 0) addRows(drift, weight, state, DRIFT * size);
    if (candidate.season > 0) addRows(season, weight, state, SEASON * size);
  }
  return { step, equilibrium, transients, drift, season: split(season, cycle), leans: [] };
}

function partsOf({ equilibrium, transients, drift, season, leans }: Estimate): Float64Array[] {
  return [equilibrium, ...transients, drift, ...season, ...leans.map(({ shift }) => shift)];
}

/** Adds a multiple of another estimate for the same step, in place. */
export function addEstimate(estimate: Estimate, weight: number, other: Estimate): Estimate {
  const parts = partsOf(other);
  for (const [index, part] of partsOf(estimate).entries()) addScaled(part, weight, parts[index]);
  return estimate;
}

export function scaleEstimate(estimate: Estimate, factor: number): Estimate {
  for (const part of partsOf(estimate)) scale(part, factor);
  return estimate;
}

/** Tilts each part of the estimate until it has the means of the same part of another. */
export function adoptMeans(estimate: Estimate, other: Estimate, levels: Levels, tilts: Float64Array[]): void {
  const models = partsOf(other);
  for (const [index, part] of partsOf(estimate).entries()) {
    const wanted = meansOf(levels, models[index]);
    for (const [axis, mean] of meansOf(levels, part).entries()) addScaled(part, wanted[axis] - mean, tilts[axis]);
  }
}

function equilibriumAfter({ equilibrium, drift }: Estimate, ahead: number): Float64Array {
  return addScaled(equilibrium.slice(), driftAfter(ahead), drift);
}

/** A copy of the estimate as it will stand at a step, if nothing is seen by then. Leans are taken to last. */
export function advanceTo(estimate: Estimate, step: number): Estimate {
  const ahead = step - estimate.step;
  const faded = (part: Float64Array, persistence: number): Float64Array => scale(part.slice(), persistence ** ahead);
  return {
    step,
    equilibrium: equilibriumAfter(estimate, ahead),
    transients: estimate.transients.map((part, index) => faded(part, PERSISTENCES[index])),
    drift: faded(estimate.drift, DRIFT_PERSISTENCE),
    season: estimate.season.map((part) => part.slice()),
    leans: estimate.leans.map((lean) => ({ ...lean, shift: lean.shift.slice() })),
  };
}

/** The shares that people are heading for, so many periods on: all but the transient. */
export function targetOf(estimate: Estimate, ahead: number): Float64Array {
  const { step, season } = estimate;
  const shares = equilibriumAfter(estimate, ahead);
  return season.length > 0 ? addScaled(shares, 1, season[(step + ahead) % season.length]) : shares;
}

/** The linear model's shares, so many periods on. */
export function project(estimate: Estimate, ahead: number): Float64Array {
  const shares = targetOf(estimate, ahead);
  for (const [index, part] of estimate.transients.entries()) addScaled(shares, PERSISTENCES[index] ** ahead, part);
  return shares;
}
