import { InputError } from "../common/errors.js";
import { scale, smallest, sum } from "../numerics/vectors.js";
import { type Grid, withEnds } from "./grid.js";
import { sample, spaceCoordinates } from "./sample.js";
import type { NodeValues, ObservationSpec } from "./spec.js";

/** A sample of people, counted by node, at a time between `timeIndex` and the next, with the share `later` of the way. */
export interface Survey {
  timeIndex: number;
  later: number;
  counts: Float64Array;
  size: number;
}

/** Shares that were rounded for print may miss 1 by this much. */
const ROUNDED_SHARES = 0.03;
/** A time within this many steps of a node is at the node. */
const ROUNDING = 1e-9;

/** In several dimensions the entries may also be one flat list. The two ends of a circle are one place. */
function entries(name: string, values: NodeValues, grid: Grid): Float64Array {
  const flat = grid.shape.length > 1 && typeof values[0] === "number";
  const places = [
    ...withEnds(
      grid.cells.map((_, node) => node),
      grid,
    ),
  ];
  const nested = spaceCoordinates(grid).map((coordinate) => ({ ...coordinate, periodic: false }));
  const found = sample(name, values, flat ? [{ names: ["space"], positions: places }] : nested);
  if (smallest(found) < 0) throw new InputError(`${name}: expected no negative entry, but found ${smallest(found)}`);
  const atNodes = new Float64Array(grid.size);
  for (const [i, node] of places.entries()) atNodes[node] += found[i];
  return atNodes;
}

function countsOf(name: string, { counts, shares, sampleSize }: ObservationSpec, grid: Grid): Float64Array {
  if (counts && !shares && sampleSize === undefined) return entries(`${name}.counts`, counts, grid);
  if (counts || !shares || sampleSize === undefined) {
    throw new InputError(`${name}: give either counts, or shares and sampleSize`);
  }
  const found = entries(`${name}.shares`, shares, grid);
  if (Math.abs(sum(found) - 1) > ROUNDED_SHARES) {
    throw new InputError(`${name}.shares: expected them to add up to 1, but they add up to ${sum(found)}`);
  }
  return scale(found, sampleSize / sum(found));
}

/** A fit reads the same ones for each value of its unknowns. */
const READ = new WeakMap<Grid, Map<ObservationSpec[], Survey[]>>();

export function readSurveys(observations: ObservationSpec[], grid: Grid): Survey[] {
  const known = READ.get(grid) ?? new Map<ObservationSpec[], Survey[]>();
  const surveys = known.get(observations) ?? surveysOf(observations, grid);
  READ.set(grid, known.set(observations, surveys));
  return surveys;
}

function surveysOf(observations: ObservationSpec[], grid: Grid): Survey[] {
  const surveys = observations.map((observation, index): Survey => {
    const name = `observations[${index}]`;
    const steps = observation.t / grid.timeStep;
    if (steps < -ROUNDING || steps > grid.times.length - 1 + ROUNDING) {
      throw new InputError(
        `${name}.t: expected a time from 0 to the horizon, ${grid.horizon}, but found ${observation.t}`,
      );
    }
    const timeIndex = Math.floor(steps + ROUNDING);
    const counts = countsOf(name, observation, grid);
    return { timeIndex, later: steps - timeIndex < ROUNDING ? 0 : steps - timeIndex, counts, size: sum(counts) };
  });
  // A survey of nobody is a gap.
  const held = surveys.filter(({ size }) => size > 0);
  if (held.length === 0) throw new InputError("observations: every count is 0");
  return held;
}

/** The density of unit mass that all the surveys give together, with half a person added at each node. */
export function pooledDensity(surveys: Survey[], { cells }: Grid): Float64Array {
  const pooled = cells.map((_, node) => surveys.reduce((total, { counts }) => total + counts[node], 0.5));
  const people = sum(pooled);
  return pooled.map((count, node) => count / (people * cells[node]));
}
