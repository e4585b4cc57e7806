import type { Point } from "../../functional/compiled.js";
import type { Objective } from "../../functional/objective.js";
import { addScaled, difference, dot, smallest, split } from "../../numerics/vectors.js";

/** No spring is stiffer than this many times the largest curvature in m, or rounding would swamp the rest. */
const STIFFEST = 100;
/** The share of the way to the boundary that a pass may go. */
const TO_BOUNDARY = 0.995;

/** The longest step, up to 1, that keeps positive values positive. */
function longestStep(values: Float64Array, change: Float64Array): number {
  return 1 / Math.max(1, -smallest(change.map((each, i) => each / values[i])) / TO_BOUNDARY);
}

/**
 * Keeps a Newton step from taking the density below zero, by a primal-dual interior-point method. Each free node of m
 * has a clearance and a force, both positive, whose product is driven to zero over some passes. To the step's
 * equations a node then looks like a spring of stiffness force/clearance. Guessing which nodes rest on the bound
 * would be simpler, but the guesses cycle on matrices of this condition.
 */
export class Bounds {
  /** Where the free nodes of m begin among the fields. */
  private readonly offset: number;
  private readonly stiffest: Float64Array;
  private readonly meanDensity: number;
  private clearances: Float64Array = new Float64Array();
  private forces: Float64Array = new Float64Array();
  /** The product that this pass aims at. An error in the step with less energy moves no node by its clearance. */
  target = 0;

  constructor({ problem, stepWeights, conditions }: Objective) {
    const { grid, diffusion, mass } = problem;
    const rate = grid.spacings.reduce((sum, h) => sum + (2 * diffusion) / h ** 2, 1 / grid.timeStep);
    const curvatures = Array.from(stepWeights[1], (weight) => weight * rate ** 2);
    if (conditions[1].weight < Infinity) curvatures.unshift(conditions[1].weight + curvatures[0]);
    this.stiffest = new Float64Array(curvatures.length * grid.size);
    for (const [i, level] of split(this.stiffest, curvatures.length).entries()) {
      addScaled(level, STIFFEST * curvatures[i], grid.cells);
    }
    this.offset = 2 * grid.times.length * grid.size - this.stiffest.length;
    this.meanDensity = mass / grid.volume;
  }

  /** Whether there is a state from an earlier step to go on from. */
  get started(): boolean {
    return this.forces.length > 0;
  }

  /** Starts afresh, well inside the bound. The point is feasible, so its J is more than the bound can cost. */
  restart({ fields, J }: Point): void {
    this.clearances = fields.subarray(this.offset).map((m) => Math.max(m, 0) + 0.1 * this.meanDensity);
    this.target = J / this.clearances.length;
    this.forces = this.clearances.map((clearance) => this.target / clearance);
  }

  /** What the bound adds to the step's matrix and to its right side, laid out as the fields. */
  pull(fields: Float64Array): { barrier: Float64Array; load: Float64Array } {
    const { offset, clearances, forces, stiffest, target } = this;
    const barrier = new Float64Array(fields.length);
    const load = new Float64Array(fields.length);
    for (let i = 0; i < forces.length; i++) {
      barrier[offset + i] = 1 / (clearances[i] / forces[i] + 1 / stiffest[i]);
      load[offset + i] = barrier[offset + i] * (fields[offset + i] - target / forces[i]) - forces[i];
    }
    return { barrier, load };
  }

  /**
   * Takes the fields that the step would reach under that pull. Returns the share of the way there that the bound
   * allows, and whether the step is within `tolerance`, in J, of the best feasible one.
   */
  advance(reached: Float64Array, tolerance: number): { share: number; done: boolean } {
    const { offset, clearances, forces, stiffest } = this;
    const m = reached.subarray(offset);
    const { load } = this.pull(reached);
    const forceChange = forces.map((force, i) => -load[offset + i] - force);
    const clearanceChange = difference(m, clearances).map((change, i) => change + forceChange[i] / stiffest[i]);
    const share = Math.min(longestStep(clearances, clearanceChange), longestStep(forces, forceChange));
    addScaled(clearances, share, clearanceChange);
    addScaled(forces, share, forceChange);
    const gap = dot(clearances, forces);
    const centring = Math.min(0.5, Math.max(0.01, (1 - share) ** 2));
    this.target = Math.max(centring * gap, 0.01 * tolerance) / forces.length;
    const overshoot = m.reduce(
      (sum, value, i) => sum + Math.max(0, -value) * (forces[i] - (value * stiffest[i]) / STIFFEST),
      0,
    );
    return { share, done: share > 0.9 && gap + overshoot <= tolerance };
  }
}
