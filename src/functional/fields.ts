import { product, split } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import { regrid } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";

// The state is one array, laid out [population][u, m][time][node]. The equations' residuals are laid out alike, each
// in the place of the values that it determines.

export const [U, M] = [0, 1] as const;
export const ROLES = [U, M] as const;

/** A value function and its equation L1, or a density and its equation L2. */
export type Role = (typeof ROLES)[number];
export type PerRole<Each = number> = [u: Each, m: Each];

export function fieldOf(population: number, role: Role): number {
  return 2 * population + role;
}

export function roleOf(field: number): Role {
  return (field % 2) as Role;
}

export function populationOf(field: number): number {
  return field >> 1;
}

/** The numbers of all the fields. */
export function fieldsOf({ populations }: Problem): number[] {
  return [...new Array(2 * populations.length).keys()];
}

export function stateShape({ grid, populations }: Problem): number[] {
  return [2 * populations.length, grid.times.length, ...grid.shape];
}

/** The view of one field. */
export function fieldIn(state: Float64Array, field: number, { times, size }: Grid): Float64Array {
  return state.subarray(field * times.length * size, (field + 1) * times.length * size);
}

/** Its views at each time. */
export function timesOf(state: Float64Array, field: number, grid: Grid): Float64Array[] {
  return split(fieldIn(state, field, grid), grid.times.length);
}

export function fieldAt(state: Float64Array, at: { field: number; timeIndex: number }, grid: Grid): Float64Array {
  return fieldIn(state, at.field, grid).subarray(at.timeIndex * grid.size, (at.timeIndex + 1) * grid.size);
}

/** Where the residuals of a field's equation start. A step determines its earlier u, and its later m. */
export function equationStart(field: number, { times, steps, size }: Grid): number {
  return (field * times.length + (roleOf(field) === M ? times.length - steps : 0)) * size;
}

export function equationIn(residuals: Float64Array, field: number, grid: Grid): Float64Array {
  return residuals.subarray(equationStart(field, grid), equationStart(field, grid) + grid.steps * grid.size);
}

/** The state on the grid of another problem, such as a coarser one. */
export function regridState(state: Float64Array, from: Problem, to: Problem): Float64Array {
  const out = new Float64Array(product(stateShape(to)));
  for (const field of fieldsOf(to))
    fieldIn(out, field, to.grid).set(
      regrid(fieldIn(state, field, from.grid), from.grid, to.grid, to.grid.times.length),
    );
  return out;
}
