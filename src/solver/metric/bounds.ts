import type { Objective } from "../../functional/objective.js";
import { addScaled } from "../../numerics/vectors.js";

export const B = { stiffness: 100 };

/**
 * Keeps a Newton step from taking the density below zero, by an augmented Lagrangian: a node at the bound is held
 * by a force and a stiff spring. The forces carry over from step to step, and the springs' stretch goes to zero.
 */
export class Bounds {
  /** All three are laid out as the fields. */
  private readonly stiffness: Float64Array;
  private readonly forces: Float64Array;
  /** The stiffness at the held nodes; undefined while there are none. */
  springs?: Float64Array;
  private readonly negligible: number;

  constructor({ problem, stepWeights, misfit }: Objective) {
    const { grid, diffusion, mass } = problem;
    const half = grid.times.length * grid.size;
    // The largest rate in L2 sets the scale of the curvature in m.
    const rate = grid.spacings.reduce((sum, h) => sum + (2 * diffusion) / h ** 2, 1 / grid.timeStep);
    this.forces = new Float64Array(2 * half);
    this.stiffness = new Float64Array(2 * half);
    for (let level = misfit[1] === 0 ? 1 : 0; level < grid.times.length; level++) {
      const curvature = stepWeights[1][Math.max(level - 1, 0)] * rate ** 2 + (level === 0 ? misfit[1] : 0);
      addScaled(
        this.stiffness.subarray(half + level * grid.size, half + (level + 1) * grid.size),
        B.stiffness * curvature,
        grid.cells,
      );
    }
    this.negligible = (1e-12 * mass) / grid.cells.reduce((sum, cell) => sum + cell);
  }

  /** Adds the pull of the forces and springs to half the gradient. */
  load(halfGradient: Float64Array, fields: Float64Array): Float64Array {
    const { springs, forces } = this;
    return springs ? halfGradient.map((value, i) => value + springs[i] * fields[i] - forces[i]) : halfGradient;
  }

  /**
   * Takes the fields that a step would reach: holds the nodes that went negative and, if `release`, frees those that
   * the bound now pulls on. Returns how many changed, and the work that the springs' stretch still stands for.
   */
  adjust(reached: Float64Array, release: boolean): { changed: number; slack: number } {
    const { stiffness, forces } = this;
    const springs = this.springs?.slice() ?? new Float64Array(reached.length);
    let [changed, held, slack] = [0, 0, 0];
    for (let i = reached.length / 2; i < reached.length; i++) {
      const wasHeld = springs[i] > 0;
      const force = forces[i] - springs[i] * reached[i];
      const holds = wasHeld ? force > 0 || !release : reached[i] < -this.negligible && stiffness[i] > 0;
      springs[i] = holds ? stiffness[i] : 0;
      forces[i] = holds ? force : 0;
      slack += Math.abs(forces[i] * reached[i]);
      if (holds !== wasHeld) changed++;
      if (holds) held++;
    }
    if (changed > 0) this.springs = held > 0 ? springs : undefined;
    return { changed, slack };
  }
}
