import { type Fit, sharesOf } from "../../functional/derivatives/fits.js";
import { held, M } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { BandedMatrix } from "../../numerics/banded.js";
import { multiplyRows } from "../../numerics/matrix.js";
import { addScaled, innerProduct, multiplyBy, split, subtractMultiple } from "../../numerics/vectors.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** A Hessian's parts among M cosine modes. Each is a run of square matrices, one for each step or time. */
export interface ModalHessian {
  /** 2M × 2M for each step, as [u, m modes][L1, L2 modes]: the transposed Jacobian. */
  jacobians?: Float64Array;
  /** Likewise, and symmetric. */
  secondOrder?: Float64Array;
  /** With M × M weights. */
  fits: Fit[];
}

/** How a step's residuals depend on one of its two times: through the rate of change, and with a share of the value. */
interface StepEnd {
  rate: number;
  shares: Float64Array;
}

/** A step's square in its parts: W, W B and Bᵀ W B. */
interface StepSquare {
  weights: Float64Array;
  valueByRate: Float64Array;
  byValues: Float64Array;
}

/** Adds the block of a step's square between two of its times, from the row `top` and the column `left`. */
function addStepBlock(
  matrix: BandedMatrix,
  top: number,
  left: number,
  a: StepEnd,
  b: StepEnd,
  square: StepSquare,
): void {
  const { weights, valueByRate, byValues } = square;
  const { values } = matrix;
  const { rate, shares } = b;
  const n = weights.length;
  for (let i = 0; i < n; i++) {
    const row = matrix.rowStart(top + i) + left;
    const share = a.shares[i];
    const length = top === left ? i + 1 : n;
    values[row + i] += a.rate * rate * weights[i];
    for (let j = 0; j < length; j++) {
      const byValue = share * byValues[i * n + j] + a.rate * valueByRate[j * n + i];
      values[row + j] += share * rate * valueByRate[i * n + j] + shares[j] * byValue;
    }
  }
}

/** The Hessian among some cosine modes at all times, ordered [time][u, m][mode], which makes it banded. */
export class ModeBlock {
  private readonly matrix: BandedMatrix;
  /** For each unknown, its place among all amplitudes [u, m][time][mode]. */
  private readonly places: Int32Array;
  /** The unknowns that a constraint fixes. */
  private readonly fixed: number[] = [];
  private jacobians: Float64Array = new Float64Array();
  private readonly count: number;

  constructor(
    private readonly objective: Objective,
    private readonly grams: PenaltyGram[],
    modes: number[],
  ) {
    const { keepsDensity, problem } = objective;
    const constraints = held(objective);
    const levels = problem.grid.times.length;
    const count = modes.length;
    const reach = ({ term, diagonal }: PenaltyGram): number => 2 * count * term.orders[0] + (diagonal ? 0 : count - 1);
    this.count = count;
    this.matrix = new BandedMatrix(2 * count * levels, Math.max(4 * count - 1, ...grams.map(reach)));
    this.places = new Int32Array(this.matrix.size);
    for (let i = 0; i < this.places.length; i++) {
      const level = Math.floor(i / (2 * count));
      const field = Math.floor(i / count) % 2;
      const mode = modes[i % count];
      // The constant mode of the density is its mass.
      const isMass = keepsDensity && field === M && mode === 0;
      if (isMass || constraints.some((each) => each.field === field && each.level === level)) this.fixed.push(i);
      this.places[i] = (field * levels + level) * problem.grid.size + mode;
    }
  }

  /** False if the matrix is not positive definite. */
  factor({ jacobians, secondOrder, fits }: ModalHessian, damping: number, shift: number): boolean {
    const { matrix } = this;
    matrix.values.fill(0);
    for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
    if (jacobians) {
      this.jacobians = jacobians;
      this.addResiduals(jacobians, secondOrder);
    }
    for (const fit of fits) this.addFit(fit);
    for (const i of this.fixed) matrix.values[matrix.rowStart(i) + i] = Infinity;
    return matrix.factor(shift);
  }

  logDeterminant(): number {
    return this.matrix.logDeterminant();
  }

  /** The block's unknowns among all amplitudes. */
  gather(amplitudes: Float64Array): Float64Array {
    const { places } = this;
    const x = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) x[i] = amplitudes[places[i]];
    return x;
  }

  scatter(x: Float64Array, amplitudes: Float64Array): Float64Array {
    const { places } = this;
    for (let i = 0; i < places.length; i++) amplitudes[places[i]] = x[i];
    return amplitudes;
  }

  /** The transpose of `unwhiten`. */
  whiten(x: Float64Array, residuals: boolean): void {
    const { count, jacobians } = this;
    const { thetas, steps, problem } = this.objective;
    const n = 2 * count;
    for (let step = 0; residuals && step < steps; step++) {
      const earlier = step * n;
      const L2 = x.slice(earlier + n + count, earlier + 2 * n);
      x.fill(0, earlier + n + count, earlier + 2 * n);
      for (let i = 0; i < n; i++) {
        const theta = thetas[i < count ? 0 : 1][step];
        const onValue = innerProduct(jacobians, (earlier + i) * n + count, L2, 0, count);
        const onRate = i < count ? 0 : L2[i - count] / problem.grid.timeStep;
        x[earlier + i] += (1 - theta) * onValue - onRate;
        x[earlier + n + i] += theta * onValue + onRate;
      }
    }
    this.matrix.solveLower(x);
  }

  /** Applies L⁻ᵀ. With `residuals`, each step's later m is then replaced by its linearised L2. */
  unwhiten(x: Float64Array, residuals: boolean): void {
    const { count, jacobians } = this;
    const { thetas, steps, problem } = this.objective;
    const n = 2 * count;
    const L2 = new Float64Array(count);
    this.matrix.solveUpper(x);
    for (let step = steps - 1; residuals && step >= 0; step--) {
      const earlier = step * n;
      L2.fill(0);
      for (let i = 0; i < n; i++) {
        const change = x[earlier + n + i] - x[earlier + i];
        const value = x[earlier + i] + thetas[i < count ? 0 : 1][step] * change;
        subtractMultiple(L2, 0, -value, jacobians, (earlier + i) * n + count, count);
        if (i >= count) L2[i - count] += change / problem.grid.timeStep;
      }
      x.set(L2, earlier + n + count);
    }
  }

  private addPenalty({ term, inTime, amongSmooth, diagonal }: PenaltyGram, scale: number): void {
    const { count, objective } = this;
    const [order] = term.orders;
    for (let level = 0; level <= objective.steps; level++) {
      for (let lag = 0; lag <= Math.min(order, level); lag++) {
        for (let field = 0; field < 2; field++) {
          const factor = scale * term.weights[field] * inTime[level * (order + 1) + lag];
          const top = (2 * level + field) * count;
          if (diagonal) this.matrix.addDiagonal(top, top - 2 * count * lag, factor, amongSmooth[field], count);
          else this.matrix.addSquare(top, top - 2 * count * lag, factor, amongSmooth[field], count);
        }
      }
    }
  }

  /**
   * A step's linearised residual is (later − earlier)/k + B (θ later + (1 − θ) earlier), with a θ for each field. With W
   * the equations' weights, its square needs W, W B and Bᵀ W B.
   */
  private addResiduals(jacobians: Float64Array, secondOrder: Float64Array | undefined): void {
    const { stepWeights, thetas, steps, problem } = this.objective;
    const { count, matrix } = this;
    const n = 2 * count;
    const [weights, ...shares] = split(new Float64Array(3 * n), 3);
    const [earlier, later] = [-1, 1].map((sign, end) => ({ rate: sign / problem.grid.timeStep, shares: shares[end] }));
    const [valueByRate, byValues] = split(new Float64Array(2 * n * n), 2);
    const square = { weights, valueByRate, byValues };
    for (const [step, jacobian] of split(jacobians, steps).entries()) {
      weights.fill(stepWeights[0][step]).fill(stepWeights[1][step], count);
      earlier.shares.fill(1 - thetas[0][step]).fill(1 - thetas[1][step], count);
      later.shares.fill(thetas[0][step]).fill(thetas[1][step], count);
      valueByRate.set(jacobian);
      multiplyRows(multiplyBy(valueByRate, weights), jacobian, n, byValues);
      if (secondOrder) addScaled(byValues, 1, secondOrder.subarray(step * n * n));
      const top = step * n;
      addStepBlock(matrix, top, top, earlier, earlier, square);
      addStepBlock(matrix, top + n, top, later, earlier, square);
      addStepBlock(matrix, top + n, top + n, later, later, square);
    }
  }

  private addFit(fit: Fit): void {
    const start = (level: number): number => (2 * level + fit.field) * this.count;
    for (const [row, rowShare] of sharesOf(fit)) {
      for (const [column, columnShare] of sharesOf(fit)) {
        if (column <= row)
          this.matrix.addSquare(start(row), start(column), rowShare * columnShare, fit.weights, this.count);
      }
    }
  }
}
