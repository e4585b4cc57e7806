import type { Point } from "../../functional/compiled.js";
import type { Slab } from "../../functional/derivatives/local.js";
import type { Objective } from "../../functional/objective.js";
import { ModeBasis } from "../../numerics/mode-basis.js";
import { directFactoring } from "../../numerics/stencil-solver.js";
import { DensityMarch } from "./density-march.js";
import type { Hessian } from "./hessian.js";
import { fitsOf } from "./hessian.js";
import { ModeBlock } from "./mode-block.js";
import { penaltyGrams } from "./penalty-grams.js";
import type { Plan } from "./plans.js";
import { RoughModes } from "./rough-modes.js";
import { SmoothModes } from "./smooth-modes.js";

/**
 * A factored approximation L Lᵀ of a Hessian among the modes Ψ: one block for all the smooth modes and one
 * for each rough mode. In the whitened coordinates that it defines, the Hessian is close to the identity.
 *
 * The blocks only approximate L2, and J weighs L2 so heavily that their error would swamp the cheap moves, in which
 * m follows u. So a move's m is not taken from the blocks: their L2 is, and a march finds the m that truly has it.
 */
export class Preconditioner {
  private readonly basis: ModeBasis;
  private readonly smooth: SmoothModes;
  private readonly block: ModeBlock;
  private readonly rough?: RoughModes;
  /** For the point last factored, if the plan has one and it is stable. */
  private march?: DensityMarch;
  private marchedAt?: Float64Array;

  constructor(
    objective: Objective,
    readonly plan: Plan,
  ) {
    const { grid } = objective.problem;
    this.basis = new ModeBasis(grid);
    this.smooth = SmoothModes.of(grid, plan.counts);
    const grams = penaltyGrams(objective, this.smooth.basis);
    this.block = new ModeBlock(objective, grams, this.smooth.modes);
    if (this.smooth.modes.length === grid.size) return;
    this.rough = new RoughModes(objective, grams, this.smooth.modes, this.basis);
  }

  /** False if the approximation, with its diagonal raised by the fraction `shift`, is not positive definite. */
  factor(hessian: Hessian, shift: number): boolean {
    const [{ damping = 0, point, penaltyOnly }, fits] = [hessian, fitsOf(hessian)];
    const jacobian = (): Iterable<Slab> => point.slabs(this.plan.marches);
    if (!this.block.factor(this.smooth.project(hessian, fits, jacobian), damping, shift)) return false;
    if (!penaltyOnly) this.follow(point);
    return this.rough?.factor(hessian, fits, jacobian, shift) ?? true;
  }

  /** Moves only the march to a point. False on a grid so small that the block is exact, and worth factoring afresh. */
  follow(point: Point): boolean {
    if (this.rough && this.plan.marches && point.fields !== this.marchedAt) {
      [this.march, this.marchedAt] = [undefined, point.fields];
      this.march = DensityMarch.at(point, directFactoring(point.functional.objective.problem.grid));
    }
    return this.rough !== undefined;
  }

  logDeterminant(): number {
    return this.block.logDeterminant() + (this.rough?.logDeterminant() ?? 0);
  }

  /** The transpose of `unwhiten`. Each may be given room to work in. */
  whiten(gradient: Float64Array, room: Float64Array = new Float64Array(gradient.length)): Float64Array {
    const [{ block }, marching] = [this, this.march !== undefined];
    room.set(gradient);
    this.march?.backward(room);
    const amplitudes = this.basis.analyse(room);
    const smooth = block.gather(amplitudes);
    block.whiten(smooth, marching);
    this.rough?.whiten(amplitudes, marching);
    return block.scatter(smooth, amplitudes);
  }

  /** Ψ L⁻ᵀ move, and then the march: a change of the fields, which keeps the held data and, if asked, the mass. */
  unwhiten(move: Float64Array, amplitudes: Float64Array = new Float64Array(move.length)): Float64Array {
    const [{ block }, marching] = [this, this.march !== undefined];
    amplitudes.set(move);
    const smooth = block.gather(amplitudes);
    block.unwhiten(smooth, marching);
    this.rough?.unwhiten(amplitudes, marching);
    const fields = this.basis.synthesise(block.scatter(smooth, amplitudes));
    this.march?.forward(fields);
    return fields;
  }
}
