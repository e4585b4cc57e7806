import type { Point } from "../../functional/compiled.js";
import { sharesOf } from "../../functional/derivatives/fits.js";
import { FIELDS, held, M, U } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { BandedBatch } from "../../numerics/banded-batch.js";
import { addProducts, addScaled, multiplyBy, split, sum } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import { fitsOf, type Hessian } from "./hessian.js";
import { meanCoefficients } from "./mean-coefficients.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** For each axis, a function of each cosine mode's change of phase from node to node. */
function perAxis({ shape, strides, size }: Grid, of: (phase: number) => number): Float64Array[] {
  return shape.map((nodes, axis) =>
    Float64Array.from({ length: size }, (_, mode) =>
      of((Math.PI * (Math.floor(mode / strides[axis]) % nodes)) / (nodes - 1)),
    ),
  );
}

/**
 * On a rough mode the second derivatives dominate, so it is taken alone, with coefficients averaged over space. Its
 * unknowns are ordered [time][u, m]. The methods change amplitudes in place, and set those of the smooth modes to 0.
 */
export class RoughModes {
  private readonly matrices: BandedBatch;
  /** Along each axis, what a second difference multiplies a mode by, and the square of what a first one does. */
  private readonly secondDifferences: Float64Array[];
  private readonly squaredDifferences: Float64Array[];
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
    this.secondDifferences = perAxis(problem.grid, (phase) => -4 * Math.sin(phase / 2) ** 2);
    this.squaredDifferences = perAxis(problem.grid, (phase) => Math.sin(phase) ** 2);
    this.densityFactors = split(new Float64Array(4 * steps * size), steps).map((step) => split(step, 4));
  }

  /** False if a mode's matrix is not positive definite. */
  factor(hessian: Hessian, shift: number): boolean {
    const { damping = 0, point } = hessian;
    const { values, entries } = this.matrices;
    values.fill(0);
    for (const fit of fitsOf(hessian)) {
      const weight = sum(fit.weights) / this.objective.problem.grid.volume;
      for (const [row, rowShare] of sharesOf(fit)) {
        for (const [column, columnShare] of sharesOf(fit).filter(([level]) => level <= row)) {
          const entry = entries[2 * row + fit.field][2 * (row - column)];
          entry.fill(entry[0] + rowShare * columnShare * weight);
        }
      }
    }
    for (const { field, level } of held(this.objective)) entries[2 * level + field][0].fill(Infinity);
    for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
    if (point) this.addResiduals(point);
    for (const [diagonal] of entries) for (const mode of this.smoothModes) diagonal[mode] = Infinity;
    return this.matrices.factor(shift);
  }

  logDeterminant(): number {
    return this.matrices.logDeterminant();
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

  /** With averaged coefficients, each quarter of the Jacobian multiplies a mode by a number. */
  private addResiduals(point: Point): void {
    const { thetas, stepWeights, steps, problem } = this.objective;
    const { grid } = problem;
    const { blocks } = point.jacobian();
    const [symbol, ...valueFactors] = split(new Float64Array(5 * grid.size), 5);
    for (let step = 0; step < steps; step++) {
      const shares = FIELDS.map((field) => [1 - thetas[field][step], thetas[field][step]]);
      for (const equation of FIELDS) {
        const factors = equation === M ? this.densityFactors[step] : valueFactors;
        const weight = stepWeights[equation][step];
        for (const field of FIELDS) {
          const { constant, second, firstSquared } = meanCoefficients(blocks[equation][field], step, grid);
          symbol.fill(constant);
          for (const [axis, factor] of second.entries()) addScaled(symbol, factor, this.secondDifferences[axis]);
          for (const [later, share] of shares[field].entries()) {
            const rate = field === equation ? (later ? 1 : -1) / grid.timeStep : 0;
            addScaled(factors[2 * later + field].fill(rate), share, symbol);
          }
          if (equation === U && field === U) this.addDrift(step, firstSquared, shares[U], weight);
        }
        this.addSquare(step, factors, weight);
      }
    }
  }

  /** The drift in L1 only leads to other modes, so its square is added apart. */
  private addDrift(step: number, squares: number[], [earlier, later]: number[], weight: number): void {
    const [first, , second] = this.matrices.entries.slice(2 * step, 2 * step + 3);
    for (const [axis, square] of squares.entries()) {
      addScaled(first[0], weight * square * earlier * earlier, this.squaredDifferences[axis]);
      addScaled(second[2], weight * square * earlier * later, this.squaredDifferences[axis]);
      addScaled(second[0], weight * square * later * later, this.squaredDifferences[axis]);
    }
  }

  private addSquare(step: number, factors: Float64Array[], weight: number): void {
    for (let i = 0; i < 4; i++) {
      const row = this.matrices.entries[2 * step + i];
      for (let j = 0; j <= i; j++) addProducts(row[i - j], factors[i], factors[j], weight);
    }
  }
}
