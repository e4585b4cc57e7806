import type { Point } from "../../functional/analytic/functional.js";
import type { Objective } from "../../functional/objective.js";
import { BandedBatch } from "../../numerics/banded-batch.js";
import { addProducts, addScaled, multiplyBy, split } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import type { Curvature } from "./curvature.js";
import { meanCoefficients } from "./mean-coefficients.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** For each cosine mode, the square of its slope by differences across `reach` cells. With 1, −Δ multiplies by this. */
function squaredSlopes({ shape, spacings, strides, size }: Grid, reach: number): Float64Array {
  const squares = new Float64Array(size);
  for (const [axis, nodes] of shape.entries()) {
    for (let mode = 0; mode < size; mode++) {
      const phase = (Math.PI * (Math.floor(mode / strides[axis]) % nodes)) / (nodes - 1);
      squares[mode] += ((2 * Math.sin((reach * phase) / 2)) / (reach * spacings[axis])) ** 2;
    }
  }
  return squares;
}

/**
 * On a rough mode the second derivatives dominate, so it is taken alone, with coefficients averaged over space. Its
 * unknowns are ordered [time][u, m]. The methods change amplitudes in place, and set those of the smooth modes to 0.
 */
export class RoughModes {
  private readonly matrices: BandedBatch;
  private readonly eigenvalues: Float64Array;
  private readonly slopes: Float64Array;
  /** For each step, the factors in the linearised L2 of the earlier u and m and of the later u and m. */
  private readonly densityFactors: Float64Array[][];

  constructor(
    private readonly objective: Objective,
    private readonly grams: PenaltyGram[],
    private readonly smoothModes: number[],
  ) {
    const { steps, problem } = objective;
    const { size } = problem.grid;
    const bandwidth = Math.max(3, ...grams.map(({ term }) => 2 * term.orders[0]));
    this.matrices = new BandedBatch(2 * (steps + 1), bandwidth, size);
    this.eigenvalues = squaredSlopes(problem.grid, 1);
    this.slopes = squaredSlopes(problem.grid, 2).map(Math.sqrt);
    this.densityFactors = split(new Float64Array(4 * steps * size), steps).map((step) => split(step, 4));
  }

  /** False if a mode's matrix is not positive definite. */
  factor({ damping = 0, point, springs }: Curvature, shift: number): boolean {
    const { misfit, steps } = this.objective;
    const { values, entries } = this.matrices;
    values.fill(0);
    for (const [field, weight] of misfit.entries()) {
      entries[field][0].fill(weight === 0 ? Infinity : point ? weight * (1 + damping) : 0);
    }
    if (springs) {
      for (const [level, each] of split(split(springs, 2)[1], steps + 1).entries()) {
        const [diagonal] = entries[2 * level + 1];
        diagonal.fill(diagonal[0] + each.reduce((sum, spring) => sum + spring) / this.objective.problem.grid.volume);
      }
    }
    for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
    if (point) this.addResiduals(point);
    for (const [diagonal] of entries) for (const mode of this.smoothModes) diagonal[mode] = Infinity;
    return this.matrices.factor(shift);
  }

  /** The transpose of `unwhiten`. */
  whiten(amplitudes: Float64Array, residuals: boolean): void {
    const x = this.unknowns(amplitudes);
    for (let step = 0; residuals && step < this.densityFactors.length; step++) {
      const [factors, laterM] = [this.densityFactors[step], x[2 * step + 3]];
      for (let i = 0; i < 3; i++) addProducts(x[2 * step + i], factors[i], laterM);
      multiplyBy(laterM, factors[3]);
    }
    this.matrices.solveLower(x);
  }

  /** Applies L⁻ᵀ. With `residuals`, each step's later m is then replaced by its linearised L2. */
  unwhiten(amplitudes: Float64Array, residuals: boolean): void {
    const x = this.unknowns(amplitudes);
    this.matrices.solveUpper(x);
    for (let step = this.densityFactors.length - 1; residuals && step >= 0; step--) {
      const [factors, laterM] = [this.densityFactors[step], x[2 * step + 3]];
      multiplyBy(laterM, factors[3]);
      for (let i = 0; i < 3; i++) addProducts(laterM, factors[i], x[2 * step + i]);
    }
  }

  /** Views of amplitudes [u, m][time][mode] in the order of the unknowns. */
  private unknowns(amplitudes: Float64Array): Float64Array[] {
    const levels = this.objective.steps + 1;
    const rows = split(amplitudes, 2 * levels);
    return rows.map((_, i) => rows[(i % 2) * levels + (i >> 1)]);
  }

  private addPenalty({ term, inTime, ofEachMode }: PenaltyGram, scale: number): void {
    const { entries } = this.matrices;
    const [order] = term.orders;
    for (let i = 0; i < entries.length; i++) {
      const level = i >> 1;
      for (let lag = 0; lag <= Math.min(order, level); lag++) {
        addScaled(entries[i][2 * lag], scale * term.weights[i % 2] * inTime[level * (order + 1) + lag], ofEachMode);
      }
    }
  }

  /**
   * On a mode with the eigenvalue λ, L1 = u_t − ν λ u + f m and L2 = m_t + ν λ m + (r m) λ u. The drift in L1 only
   * leads to other modes, so its square is added apart.
   */
  private addResiduals(point: Point): void {
    const { eigenvalues, slopes } = this;
    const { thetas, stepWeights, problem } = this.objective;
    const { grid, diffusion } = problem;
    const [valueFactors, driftFactors] = split(new Float64Array(8 * grid.size), 2).map((factors) => split(factors, 4));
    for (const [step, { mobility, reward, squaredDrift }] of meanCoefficients(point).entries()) {
      const densityFactors = this.densityFactors[step];
      for (let later = 0; later < 2; later++) {
        const [u, m] = [2 * later, 2 * later + 1];
        const share = later ? thetas[step] : 1 - thetas[step];
        const rate = (later ? 1 : -1) / grid.timeStep;
        addScaled(valueFactors[u].fill(rate), -share * diffusion, eigenvalues);
        valueFactors[m].fill(share * reward);
        addScaled(driftFactors[u].fill(0), share, slopes);
        addScaled(densityFactors[u].fill(0), share * mobility, eigenvalues);
        addScaled(densityFactors[m].fill(rate), share * diffusion, eigenvalues);
      }
      this.addSquare(step, valueFactors, stepWeights[0][step]);
      this.addSquare(step, driftFactors, stepWeights[0][step] * squaredDrift);
      this.addSquare(step, densityFactors, stepWeights[1][step]);
    }
  }

  private addSquare(step: number, factors: Float64Array[], weight: number): void {
    for (let i = 0; i < 4; i++) {
      const row = this.matrices.entries[2 * step + i];
      for (let j = 0; j <= i; j++) addProducts(row[i - j], factors[i], factors[j], weight);
    }
  }
}
