import { addScaled } from "../../numerics/vectors.js";
import { type Levels, meansOf } from "../levels.js";
import { PERSISTENCES } from "./candidates.js";
import type { Filter } from "./filter.js";
import { DRIFT, driftAfter, EQUILIBRIUM, SEASON, TRANSIENT } from "./state.js";

/** The linear model of the shares as it stood at one step: an average of the candidates' filters. */
export interface Estimate {
  step: number;
  equilibrium: Float64Array;
  /** The transient, split by how fast it fades: one part for each of PERSISTENCES. */
  transients: Float64Array[];
  drift: Float64Array;
  /** The seasonal effect by phase, which is the step modulo their number. */
  season: Float64Array[];
}

export function averageFilters(
  filters: Filter[],
  weights: Float64Array,
  step: number,
  size: number,
  cycle: number,
): Estimate {
  const zeros = (): Float64Array => new Float64Array(size);
  const estimate = {
    step,
    equilibrium: zeros(),
    transients: PERSISTENCES.map(zeros),
    drift: zeros(),
    season: Array.from({ length: cycle }, zeros),
  };
  for (const [index, { state, candidate }] of filters.entries()) {
    const weight = weights[index];
    if (weight === 0) continue;
    const add = (target: Float64Array, row: number): void => {
      for (let i = 0; i < size; i++) target[i] += weight * state[row * size + i];
    };
    add(estimate.equilibrium, EQUILIBRIUM);
    // Without a transient of its own, a candidate's shock lasts for one period and forecasts nothing.
    if (candidate.transient > 0) add(estimate.transients[PERSISTENCES.indexOf(candidate.persistence)], TRANSIENT);
    if (candidate.drift > 0) add(estimate.drift, DRIFT);
    if (candidate.season > 0) for (let phase = 0; phase < cycle; phase++) add(estimate.season[phase], SEASON + phase);
  }
  return estimate;
}

function partsOf({ equilibrium, transients, drift, season }: Estimate): Float64Array[] {
  return [equilibrium, ...transients, drift, ...season];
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
