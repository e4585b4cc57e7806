import { split } from "../numerics/vectors.js";
import { expand } from "../problem/coefficient.js";
import { discretise } from "../problem/problem.js";
import type { GeneralSpec } from "../problem/spec.js";
import type { GeneralSolution } from "./types.js";

/** The first population's r at each time, with the unknown numbers at their estimates. A Hamiltonian has its typical value. */
export function mobilityAtEstimates(spec: GeneralSpec, estimates: GeneralSolution["estimates"] = {}): Float64Array[] {
  const numbers = Object.entries(estimates).flatMap(([name, { value }]) =>
    typeof value === "number" ? [[name, value]] : [],
  );
  const { grid, populations } = discretise({ ...spec, unknowns: { ...spec.unknowns, ...Object.fromEntries(numbers) } });
  const [{ hamiltonian, coefficients, convex, mobility }] = populations;
  const r = expand(coefficients.r, [grid.times.length, ...grid.shape]);
  return split(hamiltonian === undefined ? r : r.fill(convex ? mobility : -mobility), grid.times.length);
}
