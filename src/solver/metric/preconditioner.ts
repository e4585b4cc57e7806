import type { Penalty } from "../../functional/derivatives/penalty.js";
import type { Objective } from "../../functional/objective.js";
import { CosineBasis } from "../../numerics/cosine-basis.js";
import { DensityMarch } from "./density-march.js";
import type { Hessian } from "./hessian.js";
import { ModeBlock } from "./mode-block.js";
import { penaltyGrams } from "./penalty-grams.js";
import type { Plan } from "./plans.js";
import { RoughModes } from "./rough-modes.js";
import { SmoothModes } from "./smooth-modes.js";

/**
 * A factored approximation L Lᵀ of a Hessian in the cosine basis Ψ: one block for all the smooth modes and one
 * for each rough mode. In the whitened coordinates that it defines, the Hessian is close to the identity.
 *
 * The blocks only approximate L2, and J weighs L2 so heavily that their error would swamp the cheap moves, in which
 * m follows u. So a move's m is not taken from the blocks: their L2 is, and a march finds the m that truly has it.
 */
export class Preconditioner {
  private readonly basis: CosineBasis;
  private readonly smooth: SmoothModes;
  private readonly block: ModeBlock;
  private readonly rough?: RoughModes;
  private readonly march?: DensityMarch;
  /** Whether the march is in use for the Hessian last factored. */
  private marching = false;

  constructor(
    objective: Objective,
    penalty: Penalty,
    readonly plan: Plan,
  ) {
    const { grid } = objective.problem;
    this.basis = new CosineBasis(grid.shape, grid.spacings);
    this.smooth = new SmoothModes(objective, plan.counts);
    const grams = penaltyGrams(grid, penalty, this.basis.axes, plan.counts);
    this.block = new ModeBlock(objective, grams, this.smooth.modes);
    if (this.smooth.modes.length === grid.size) return;
    this.rough = new RoughModes(objective, grams, this.smooth.modes);
    if (plan.marches) this.march = new DensityMarch(objective);
  }

  /** False if the approximation, with its diagonal raised by the fraction `shift`, is not positive definite. */
  factor(hessian: Hessian, shift: number): boolean {
    const { damping = 0, point } = hessian;
    if (!this.block.factor(this.smooth.project(hessian), damping, shift)) return false;
    this.marching = point !== undefined && this.march?.factor(point) === true;
    return this.rough?.factor(hessian, shift) ?? true;
  }

  logDeterminant(): number {
    return this.block.logDeterminant() + (this.rough?.logDeterminant() ?? 0);
  }

  /** The transpose of `unwhiten`. */
  whiten(gradient: Float64Array): Float64Array {
    const { block, marching } = this;
    const amplitudes = this.basis.analyse(marching && this.march ? this.march.backward(gradient) : gradient);
    const smooth = block.gather(amplitudes);
    block.whiten(smooth, marching);
    this.rough?.whiten(amplitudes, marching);
    return block.scatter(smooth, amplitudes);
  }

  /** Ψ L⁻ᵀ move, and then the march: a change of the fields, which keeps the held data and, if asked, the mass. */
  unwhiten(move: Float64Array): Float64Array {
    const { block, marching } = this;
    const amplitudes = move.slice();
    const smooth = block.gather(amplitudes);
    block.unwhiten(smooth, marching);
    this.rough?.unwhiten(amplitudes, marching);
    const fields = this.basis.synthesise(block.scatter(smooth, amplitudes));
    if (marching) this.march?.forward(fields);
    return fields;
  }
}
