import { InputError } from "../common/errors.js";
import type { Point } from "../functional/compiled.js";
import type { Role } from "../functional/fields.js";
import { equationIn, fieldIn, fieldOf, fieldsOf, M, ROLES, stateShape, timesOf, U } from "../functional/fields.js";
import { FLAT } from "../functional/methods/data-quality.js";
import { placeFields } from "../functional/start.js";
import { addConstant, largestMagnitude, norm, product, smallest } from "../numerics/vectors.js";
import { meanOver, rootMeanSquare, spreadOver } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import { nestOn } from "../problem/sample.js";
import { naturalUnits } from "../problem/units.js";
import type { ErrorOverTime, Fields, StartingFields } from "./types.js";

/** Each population's fields as users see them. */
export function nestFields(state: Float64Array, { grid, populations }: Problem): Fields[] {
  return populations.map((_, own) => {
    const [u, m] = ROLES.map((role) => nestOn(grid, fieldIn(state, fieldOf(own, role), grid)));
    return { u, m };
  });
}

/** The inverse. `name` is for messages. */
export function flattenFields(name: string, given: StartingFields, problem: Problem): Float64Array {
  const each = given.populations ?? [given];
  const { length } = problem.populations;
  if (each.length !== length)
    throw new InputError(`${name}: expected the fields of ${length} population(s), as { populations: [{ u, m }, …] }`);
  const state = new Float64Array(product(stateShape(problem)));
  for (const [own, fields] of each.entries())
    placeFields(state, given.populations ? `${name}.populations[${own}]` : name, fields, own, problem);
  return state;
}

/** The largest variation of a population's u in space, over time. */
export function sizeOfValue(state: Float64Array, own: number, problem: Problem): number {
  const { grid } = problem;
  const spreads = timesOf(state, fieldOf(own, U), grid).map((u) => spreadOver(grid, u));
  return Math.max(...spreads, FLAT * naturalUnits(problem).value);
}

/** The largest of several lists, entry by entry. */
export function largestOf(lists: number[][]): number[] {
  return lists[0].map((_, i) => Math.max(...lists.map((list) => list[i])));
}

/** The size of changes of the fields at each time, as `estimatedError` measures it: the largest of any population's. */
export function errorMeasure(state: Float64Array, problem: Problem): (change: Float64Array) => ErrorOverTime {
  const { grid, populations } = problem;
  const sizesOf = (fields: Float64Array, own: number, role: Role): number[] =>
    timesOf(fields, fieldOf(own, role), grid).map((values) => (role === U ? spreadOver : rootMeanSquare)(grid, values));
  const sizes = populations.map((_, own) => ({ ofU: sizeOfValue(state, own, problem), ofM: sizesOf(state, own, M) }));
  return (change) => ({
    u: largestOf(sizes.map(({ ofU }, own) => sizesOf(change, own, U).map((size) => size / ofU))),
    m: largestOf(sizes.map(({ ofM }, own) => sizesOf(change, own, M).map((size, i) => size / ofM[i]))),
  });
}

/** The paper's F(t): the size of the residuals at each step, over the size of the fields at t = 0. */
export function relativeCost({ functional, fields, residuals }: Point): number[] {
  const { problem } = functional.objective;
  const { grid } = problem;
  const sizeAt = (row: number, part: (field: number) => Float64Array): number =>
    Math.hypot(
      ...fieldsOf(problem).map((field) =>
        rootMeanSquare(grid, part(field).subarray(row * grid.size, (row + 1) * grid.size)),
      ),
    );
  const initial = sizeAt(0, (field) => fieldIn(fields, field, grid));
  return Array.from(
    { length: grid.steps },
    (_, step) => sizeAt(step, (field) => equationIn(residuals, field, grid)) / initial,
  );
}

/** Each population's density at each time. */
export function densitiesOf({ functional, fields }: Point): Float64Array[][] {
  const { grid, populations } = functional.objective.problem;
  return populations.map((_, own) => timesOf(fields, fieldOf(own, M), grid));
}

/** The lowest density of the population that dips furthest below zero, and that as a share of its peak. */
export function deepestDip(point: Point): { least: number; share: number } {
  const dips = densitiesOf(point).map((times) => {
    const least = Math.min(...times.map(smallest));
    return { least, share: -least / Math.max(...times.map(largestMagnitude)) };
  });
  return dips.reduce((a, b) => (b.share > a.share ? b : a));
}

/** The size of a step beside the fields: field by field, so that neither a large u nor a constant added to it hides a change in m. */
export function relativeSize(step: Float64Array, { fields, functional }: Point): number {
  const { problem } = functional.objective;
  const { value, density } = naturalUnits(problem);
  const { grid, populations } = problem;
  const sizes = populations.map((_, own) => {
    const [ofU, ofM] = ROLES.map((role) => norm(fieldIn(step, fieldOf(own, role), grid)));
    const u = Math.hypot(
      ...timesOf(fields, fieldOf(own, U), grid).map((each) => norm(addConstant(each.slice(), -meanOver(grid, each)))),
    );
    const m = norm(fieldIn(fields, fieldOf(own, M), grid));
    // A flat u is measured against the size that m has in its units.
    return Math.max(ofU / Math.hypot(u, (m * value) / density), ofM / m);
  });
  return Math.max(...sizes);
}
