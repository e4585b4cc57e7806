import type { CompiledFunctional } from "../../functional/compiled.js";
import { FIELDS, type Field, M, U } from "../../functional/formulation.js";
import { AndersonMixer } from "../../numerics/anderson.js";
import { directSolver, iterativeSolver } from "../../numerics/stencil-solver.js";
import { addScaled, largestMagnitude, scale, split } from "../../numerics/vectors.js";
import { naturalUnits } from "../../problem/units.js";
import { March } from "../march.js";

/** Sweeps without a smaller gap, after which the iteration is given up. */
const PATIENCE = 60;
/** The iterates that Anderson's method blends, and the share of the change in m that it starts from. */
const MIXING = { memory: 15, share: 0.5 };
/** The equations are linearised afresh once the fields have moved this far, in their natural units. */
const STALE = 0.01;
/** Newton steps on the value equation within one sweep. */
const MOST_NEWTON_STEPS = 20;
/** Along the later axes together, more nodes than this make elimination dearer than iteration. */
const WIDEST_BAND = 24;

/** Block Gauss-Seidel on the two equations: u backwards in time against the present m, then m forwards under that u. */
class Sweeps {
  private readonly marches: (March | undefined)[] = [];
  /** How far the fields have moved since each march was made. */
  private readonly moved = [0, 0];
  private readonly change: Float64Array;
  readonly sizes: number[];

  constructor(private readonly functional: CompiledFunctional) {
    const { value, density } = naturalUnits(functional.objective.problem);
    this.sizes = [value, density];
    this.change = new Float64Array(functional.scheme.fieldSize / 2);
  }

  /** Changes the fields in place. False if a march is unstable or the equations are not finite. */
  sweep(fields: Float64Array): boolean {
    let change = Number.POSITIVE_INFINITY;
    for (let step = 0; step < MOST_NEWTON_STEPS && change > 10 * STALE; step++) change = this.correct(U, fields);
    return Number.isFinite(change) && Number.isFinite(this.correct(M, fields));
  }

  /** A Newton step on one equation for its own field. Returns its size. */
  private correct(field: Field, fields: Float64Array): number {
    const { objective, local, scheme } = this.functional;
    const { size, strides } = objective.problem.grid;
    if (!this.marches[field] || this.moved[field] > STALE) {
      const derivative = local().jacobian(scheme.valuesOf(fields), [field, field])[field][field];
      this.marches[field] = March.of(
        field,
        derivative,
        objective,
        strides[0] > WIDEST_BAND ? iterativeSolver : directSolver,
      );
      this.moved[field] = 0;
    }
    const march = this.marches[field];
    if (!march) return Number.NaN;
    this.change.fill(0).set(this.functional.residual(field, fields), field === U ? 0 : size);
    march.solve(this.change);
    addScaled(split(fields, 2)[field], -1, this.change);
    const distance = largestMagnitude(this.change) / this.sizes[field];
    for (const each of FIELDS) this.moved[each] += distance;
    return distance;
  }
}

export interface Effort {
  tolerance: number;
  mostSweeps: number;
}

export interface FixedPoint {
  fields: Float64Array;
  /** How far the last sweep moved the fields, in their natural units. */
  gap: number;
}

/**
 * Sweeps, with Anderson mixing, until they move the fields by less than `tolerance`. Returns the best fields found.
 * `proceed` is awaited between sweeps, and ends them by returning false.
 */
export async function fixedPoint(
  functional: CompiledFunctional,
  start: Float64Array,
  { tolerance, mostSweeps }: Effort,
  proceed: () => Promise<boolean>,
): Promise<FixedPoint> {
  const sweeps = new Sweeps(functional);
  let mixer = new AndersonMixer(MIXING.memory);
  let best: FixedPoint = { fields: start, gap: Number.POSITIVE_INFINITY };
  let [fields, base, share] = [start, start, MIXING.share];
  for (
    let sweep = 0, sinceBest = 0;
    sweep < mostSweeps && sinceBest < PATIENCE && (await proceed());
    sweep++, sinceBest++
  ) {
    const swept = fields.slice();
    if (!sweeps.sweep(swept)) {
      if (fields === start) break;
      // The blend went where the equations fail: go back, and more gently.
      [fields, share, mixer] = [base, share / 2, new AndersonMixer(MIXING.memory)];
      continue;
    }
    const gaps = addScaled(swept.slice(), -1, fields);
    const [ofU, ofM] = split(gaps, 2).map((half, field) => scale(half, 1 / sweeps.sizes[field]));
    const gap = Math.max(largestMagnitude(ofU), largestMagnitude(ofM));
    if (gap < best.gap) [best, sinceBest] = [{ fields: swept.slice(), gap }, 0];
    if (gap <= tolerance) break;
    base = fields;
    addScaled(split(swept, 2)[M], (share - 1) * sweeps.sizes[M], ofM);
    fields = mixer.next(ofM, swept);
  }
  return best;
}
