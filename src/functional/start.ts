import { addScaled, difference, product, repeatInto, split } from "../numerics/vectors.js";
import { expand, readCoefficient } from "../problem/coefficient.js";
import { denoise } from "../problem/noise.js";
import type { Problem } from "../problem/problem.js";
import { spaceTimeCoordinates } from "../problem/sample.js";
import type { FunctionSpec } from "../problem/spec.js";
import type { Role } from "./fields.js";
import { fieldIn, fieldOf, M, ROLES, stateShape, U } from "./fields.js";
import { HELD } from "./formulation.js";
import type { Objective } from "./objective.js";

/** Fields as users give them, one population's at a time. What is left out keeps its place in `state`. */
export function placeFields(
  state: Float64Array,
  name: string,
  given: { u?: FunctionSpec; m?: FunctionSpec },
  population: number,
  problem: Problem,
): void {
  const { grid } = problem;
  for (const [role, key] of (["u", "m"] as const).entries()) {
    if (given[key] === undefined) continue;
    const field = readCoefficient(`${name}.${key}`, given[key], spaceTimeCoordinates(grid), problem);
    fieldIn(state, fieldOf(population, role as Role), grid).set(expand(field, [grid.times.length, ...grid.shape]));
  }
}

/**
 * Where a descent starts: what is known of each field, held constant in time but for the changes in uPrior and the way
 * to a target. Data that may move are smoothed first, since the equations linearised about noise would send the first
 * steps astray.
 */
export function startingFields({ problem, conditions }: Objective): Float64Array {
  const { grid, populations, question } = problem;
  const state = new Float64Array(product(stateShape(problem)));
  for (const [index, { terminal, target, m0, noise, coefficients }] of populations.entries()) {
    const [u, m] = ROLES.map((role) => {
      const known = conditions.find(({ field }) => field === fieldOf(index, role));
      const values = known?.values ?? (role === M ? m0 : (terminal ?? m0.map(() => 0)));
      const smooth = !known || known.weight === HELD ? values : denoise(values, role === U ? noise.u0 : noise.m0, grid);
      return repeatInto(fieldIn(state, fieldOf(index, role), grid), smooth);
    });
    if (question !== "equilibrium" && coefficients.uPrior.shape[0] > 1) {
      const prior = expand(coefficients.uPrior, [grid.times.length, ...grid.shape]);
      const origin = terminal ? grid.steps * grid.size : 0;
      for (let i = 0; i < u.length; i++) u[i] += prior[i] - prior[origin + (i % grid.size)];
    }
    for (const [timeIndex, density] of target ? split(m, grid.times.length).entries() : [])
      addScaled(density, timeIndex / grid.steps, difference(target as Float64Array, m0));
  }
  return state;
}
