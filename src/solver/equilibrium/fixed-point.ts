import type { CompiledFunctional } from "../../functional/compiled.js";
import type { Role } from "../../functional/fields.js";
import { fieldIn, fieldOf, fieldsOf, M, populationOf, ROLES, roleOf, U } from "../../functional/fields.js";
import { fieldUnits } from "../../functional/formulation.js";
import { AndersonMixer } from "../../numerics/anderson.js";
import type { Factoring } from "../../numerics/stencil-solver.js";
import { cheapestFactoring } from "../../numerics/stencil-solver.js";
import { addScaled, difference, largestMagnitude, repeatInto, scale } from "../../numerics/vectors.js";
import { naturalUnits } from "../../problem/units.js";
import { March } from "../march.js";
import { Projection } from "../projection.js";

/** The iterates that Anderson's method blends, and the share of the change in m that it starts from. */
const MIXING = { memory: 15, share: 0.5 };
/** The equations are linearised afresh once the fields have moved this far, in their natural units. */
const STALE = 0.01;
/** Newton steps on the value equation within one sweep. */
const MOST_NEWTON_STEPS = 20;
/** For marches that iterate. The next sweep mends what one leaves, unless that has put a density below zero. */
const TOLERANCES = { usual: 0.1, careful: 1e-8 };

/** Block Gauss-Seidel on the two equations: u backwards in time against the present m, then m forwards under that u. */
export class Sweeps {
  /** For each role, those of all populations. */
  private readonly marches: ((March | undefined)[] | undefined)[] = [];
  /** How far the fields have moved since each march was made. */
  private readonly moved = [0, 0];
  private readonly factoring: Factoring;
  private residuals?: Float64Array;
  /** The natural unit of each field. */
  readonly sizes: number[];

  constructor(
    private readonly functional: CompiledFunctional,
    readonly careful: boolean = false,
  ) {
    const { problem } = functional.objective;
    this.sizes = fieldUnits(problem, naturalUnits(problem));
    this.factoring = cheapestFactoring(problem.grid, careful ? TOLERANCES.careful : TOLERANCES.usual);
  }

  /** Changes the fields in place. False if a march is unstable or the equations are not finite. */
  sweep(fields: Float64Array): boolean {
    this.reprice(fields);
    return this.reply(fields, 10 * STALE) && Number.isFinite(this.correct(M, fields));
  }

  /** Makes u the best reply to m, until a correction is within `tolerance`. */
  reply(fields: Float64Array, tolerance: number): boolean {
    let change = Number.POSITIVE_INFINITY;
    for (let step = 0; step < MOST_NEWTON_STEPS && change > tolerance; step++) change = this.correct(U, fields);
    return Number.isFinite(change);
  }

  /** Sinkhorn's step towards any targets. */
  private reprice(fields: Float64Array): void {
    if (!this.functional.objective.problem.populations.some(({ target }) => target)) return;
    addScaled(fields, -1, this.functional.residuals(fields));
    this.moved.fill(Infinity);
  }

  /** A Newton step on the equations of one role for their own fields. Returns its size. */
  private correct(role: Role, fields: Float64Array): number {
    const { functional } = this;
    const { objective } = functional;
    const { grid, populations } = objective.problem;
    const own = populations.map((_, index) => fieldOf(index, role));
    if (!this.marches[role] || this.moved[role] > STALE) {
      this.marches[role] = undefined;
      const stencils = functional.local().jacobian(functional.argumentsAt(fields), role);
      this.marches[role] = own.map((field) => March.of(role, stencils[field][field], objective, this.factoring));
      this.moved[role] = 0;
    }
    const residuals = functional.residuals(fields, role, this.residuals);
    this.residuals = residuals;
    const distances = this.marches[role].map((march, index) => {
      const change = fieldIn(residuals, own[index], grid);
      march?.solve(change);
      addScaled(fieldIn(fields, own[index], grid), -1, change);
      return march ? largestMagnitude(change) / this.sizes[own[index]] : Number.NaN;
    });
    const distance = Math.max(...distances);
    for (const each of ROLES) this.moved[each] += Number.isFinite(distance) ? distance : Infinity;
    return distance;
  }
}

export interface Effort {
  tolerance: number;
  mostSweeps: number;
  /** Sweeps without a smaller gap, after which the iteration is given up. */
  patience: number;
}

export interface FixedPoint {
  fields: Float64Array;
  /** How far the last sweep moved the fields, in their natural units. */
  gap: number;
}

/**
 * Sweeps, with Anderson mixing, until they move the fields by less than `tolerance`. Returns the best fields found.
 * `proceed` is awaited with the fields after each sweep, and ends them there by returning false.
 */
export async function fixedPoint(
  functional: CompiledFunctional,
  start: Float64Array,
  { tolerance, mostSweeps, patience }: Effort,
  proceed: (fields: Float64Array) => Promise<boolean>,
): Promise<FixedPoint> {
  const { problem } = functional.objective;
  const projection = new Projection({ ...functional.objective, keepsMass: true }, false);
  let [sweeps, mixer] = [new Sweeps(functional), new AndersonMixer(MIXING.memory)];
  let best: FixedPoint = { fields: start, gap: Number.POSITIVE_INFINITY };
  let [fields, base, share] = [start, start, MIXING.share];
  const [gaps, bestRoom] = [0, 1].map(() => new Float64Array(start.length));
  for (let sweep = 0, sinceBest = 0; sweep < mostSweeps && sinceBest < patience; sweep++, sinceBest++) {
    const swept = fields.slice();
    if (!sweeps.sweep(swept)) {
      if (fields === start && sweeps.careful) break;
      // The blend went where the equations fail: go back, and more gently.
      if (fields !== start) share /= 2;
      [fields, sweeps, mixer] = [base, new Sweeps(functional, true), new AndersonMixer(MIXING.memory)];
      continue;
    }
    addScaled(repeatInto(gaps, projection.project(swept)), -1, fields);
    const ofM = new Float64Array(gaps.length / 2);
    let gap = 0;
    for (const field of fieldsOf(problem)) {
      const own = scale(fieldIn(gaps, field, problem.grid), 1 / sweeps.sizes[field]);
      // Under a target, u may go on changing where nobody is.
      if (roleOf(field) === M || !problem.populations[populationOf(field)].target)
        gap = Math.max(gap, largestMagnitude(own));
      if (roleOf(field) === M) ofM.set(own, populationOf(field) * own.length);
    }
    if (gap < best.gap) [best, sinceBest] = [{ fields: repeatInto(bestRoom, swept), gap }, 0];
    if (gap <= tolerance) break;
    if (!(await proceed(swept))) return { fields: swept, gap };
    base = fields;
    for (const [own, { target }] of problem.populations.entries()) {
      const [m, change] = [swept, gaps].map((state) => fieldIn(state, fieldOf(own, M), problem.grid));
      // With a target, m(T) stays as it is found, and its miss is a gap too: it takes the place of that of m(0).
      const [mixed, size] = [m.length - (target?.length ?? 0), sweeps.sizes[fieldOf(own, M)]];
      addScaled(m.subarray(0, mixed), (share - 1) * size, change);
      if (target)
        ofM.set(scale(difference(m.subarray(mixed), target), Math.sqrt(problem.grid.steps) / size), own * m.length);
    }
    // Far from a target, blends only throw Sinkhorn's steps off.
    fields = gap > 10 * STALE && problem.populations.some(({ target }) => target) ? swept : mixer.next(ofM, swept);
  }
  return best;
}
