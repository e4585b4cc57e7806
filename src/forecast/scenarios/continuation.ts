import { cholesky, solveFactored } from "../../numerics/dense.js";
import { addScaled, difference, dot, norm, scale } from "../../numerics/vectors.js";

/** A few equations in as many unknowns of about unit size, which change with a fraction from 0 to 1. */
export type Equations = (unknowns: Float64Array, fraction: number) => Float64Array;

const TOLERANCE = 1e-7;
const NUDGE = 1e-6;
const RIDGE = 1e-13;
const MOST_NEWTON_STEPS = 12;
const FIRST_STEP = 1 / 4;
/** Two camps near their tipping point answer a tiny change strongly. */
const SHORTEST_STEP = 4 ** -9;

type Residuals = (unknowns: Float64Array) => Float64Array;

/** The columns of the Jacobian, by differences. */
export function slopesOf(residualsAt: Residuals, unknowns: Float64Array, residuals: Float64Array): Float64Array[] {
  return Array.from(unknowns, (value, index) =>
    scale(difference(residualsAt(unknowns.with(index, value + NUDGE)), residuals), 1 / NUDGE),
  );
}

/** Undefined unless every step brings the residuals down, so that it does not wander to another root. */
export function newton(residualsAt: Residuals, start: Float64Array): Float64Array | undefined {
  const unknowns = start.slice();
  let size = Infinity;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const residuals = residualsAt(unknowns);
    if (!(norm(residuals) < size)) return undefined;
    size = norm(residuals);
    if (size < TOLERANCE) return unknowns;
    const columns = slopesOf(residualsAt, unknowns, residuals);
    const gram = cholesky(
      columns.map((a) => columns.map((b) => dot(a, b))),
      RIDGE,
    );
    if (!gram) return undefined;
    const overlaps = columns.map((column) => dot(column, residuals));
    addScaled(unknowns, -1, solveFactored(gram, overlaps));
  }
  return undefined;
}

/** Follows a root from the fraction 0 towards 1 for as long as it is acceptable, and returns how far it got. */
export function followRoot(
  equations: Equations,
  start: Float64Array,
  accepts: (root: Float64Array, fraction: number) => boolean,
): { root: Float64Array; fraction: number } {
  let [root, fraction, step] = [start, 0, FIRST_STEP];
  while (fraction < 1 && step >= SHORTEST_STEP) {
    const next = Math.min(1, fraction + step);
    const found = newton((unknowns) => equations(unknowns, next), root);
    if (found && accepts(found, next)) [root, fraction, step] = [found, next, Math.min(FIRST_STEP, 2 * step)];
    else step /= 4;
  }
  return { root, fraction };
}
