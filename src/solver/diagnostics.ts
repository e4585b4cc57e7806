import type { Point } from "../functional/compiled.js";
import { FLAT } from "../functional/methods/data-quality.js";
import { dot, smallest, split, weightedDot } from "../numerics/vectors.js";
import { type Grid, rootMeanSquare, spreadOver } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import { nest, sample, spaceTimeCoordinates } from "../problem/sample.js";
import type { NodeValues } from "../problem/spec.js";
import { naturalUnits } from "../problem/units.js";
import type { ErrorOverTime, Fields } from "./types.js";

export function nestFields(fields: Float64Array, grid: Grid): Fields {
  const [u, m] = split(fields, 2).map((field) => nest(field, [grid.times.length, ...grid.shape]) as NodeValues[]);
  return { u, m };
}

/** `name` is for messages. */
export function flattenFields(name: string, { u, m }: Fields, grid: Grid): Float64Array {
  const half = grid.times.length * grid.size;
  const fields = new Float64Array(2 * half);
  fields.set(sample(`${name}.u`, u, spaceTimeCoordinates(grid)));
  fields.set(sample(`${name}.m`, m, spaceTimeCoordinates(grid)), half);
  return fields;
}

/** A pair of fields or of residuals, less the first one's mean at each time. A constant added to u changes nothing. */
export function centred(pair: Float64Array, { cells, volume, size }: Grid): Float64Array {
  const copy = pair.slice();
  for (const level of split(split(copy, 2)[0], pair.length / (2 * size))) {
    const mean = dot(cells, level) / volume;
    for (let node = 0; node < size; node++) level[node] -= mean;
  }
  return copy;
}

/** √∫ (a² + b²) dx at each time, for a pair of fields or of residuals. */
export function sizesOverTime(pair: Float64Array, { cells, size }: Grid): number[] {
  const [first, second] = split(pair, 2).map((field) =>
    split(field, field.length / size).map((level) => weightedDot(cells, level, level)),
  );
  return first.map((square, time) => Math.sqrt(square + second[time]));
}

/** The largest variation of u in space, over time. */
export function sizeOfValue(fields: Float64Array, problem: Problem): number {
  const { grid } = problem;
  const spreads = split(split(fields, 2)[0], grid.times.length).map((level) => spreadOver(grid, level));
  return Math.max(...spreads, FLAT * naturalUnits(problem).value);
}

/** The size of changes of the fields at each time, as `estimatedError` measures it. */
export function errorMeasure(fields: Float64Array, problem: Problem): (change: Float64Array) => ErrorOverTime {
  const { grid } = problem;
  const levelsOf = (pair: Float64Array): Float64Array[][] =>
    split(pair, 2).map((field) => split(field, grid.times.length));
  const [ofU, ofM] = [sizeOfValue(fields, problem), levelsOf(fields)[1].map((m) => rootMeanSquare(grid, m))];
  return (change) => {
    const [u, m] = levelsOf(change);
    return {
      u: u.map((level) => spreadOver(grid, level) / ofU),
      m: m.map((level, i) => rootMeanSquare(grid, level) / ofM[i]),
    };
  };
}

/** The paper's F(t): the size of the residuals at each step, over the size of the fields at t = 0. */
export function relativeCost({ functional, fields, residuals }: Point): number[] {
  const { grid } = functional.objective.problem;
  const [initial] = sizesOverTime(fields, grid);
  return sizesOverTime(residuals, grid).map((size) => size / initial);
}

export function densityChecks(fields: Float64Array, grid: Grid): { mass: number[]; minimum: number[] } {
  const levels = split(split(fields, 2)[1], grid.times.length);
  return { mass: levels.map((m) => dot(grid.cells, m)), minimum: levels.map(smallest) };
}
