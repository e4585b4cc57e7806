import type { Objective } from "../../functional/objective.js";
import { BandedMatrix } from "../../numerics/banded.js";
import { multiplyRows, transpose } from "../../numerics/matrix.js";
import { addScaled, innerProduct, multiplyBy, split, subtractMultiple } from "../../numerics/vectors.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** A curvature's parts among M cosine modes. Each is a run of square matrices, one for each step or time. */
export interface ModalCurvature {
  /** 2M × 2M for each step, as [u, m modes][L1, L2 modes]: the transposed Jacobian. */
  jacobians?: Float64Array;
  /** Likewise, and symmetric. */
  bendings?: Float64Array;
  /** M × M for each time, on the density. */
  springs?: Float64Array;
}

/** The curvature among some cosine modes at all times, ordered [time][u, m][mode], which makes it banded. */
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
    const { misfit, keepsDensity, problem } = objective;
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
      if ((level === 0 && misfit[field] === 0) || (keepsDensity && field === 1 && mode === 0)) this.fixed.push(i);
      this.places[i] = (field * levels + level) * problem.grid.size + mode;
    }
  }

  /** False if the matrix is not positive definite. */
  factor({ jacobians, bendings, springs }: ModalCurvature, damping: number, shift: number): boolean {
    const { matrix } = this;
    matrix.values.fill(0);
    for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
    if (jacobians) {
      this.jacobians = jacobians;
      this.addResiduals(jacobians, bendings);
      this.addMisfit(1 + damping);
    }
    if (springs) this.addSprings(springs);
    for (const i of this.fixed) matrix.values[matrix.rowStart(i) + i] = Infinity;
    return matrix.factor(shift);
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
    const { thetas, problem } = this.objective;
    const n = 2 * count;
    for (let step = 0; residuals && step < thetas.length; step++) {
      const earlier = step * n;
      const L2 = x.slice(earlier + n + count, earlier + 2 * n);
      x.fill(0, earlier + n + count, earlier + 2 * n);
      for (let i = 0; i < n; i++) {
        const onValue = innerProduct(jacobians, (earlier + i) * n + count, L2, 0, count);
        const onRate = i < count ? 0 : L2[i - count] / problem.grid.timeStep;
        x[earlier + i] += (1 - thetas[step]) * onValue - onRate;
        x[earlier + n + i] += thetas[step] * onValue + onRate;
      }
    }
    this.matrix.solveLower(x);
  }

  /** Applies L⁻ᵀ. With `residuals`, each step's later m is then replaced by its linearised L2. */
  unwhiten(x: Float64Array, residuals: boolean): void {
    const { count, jacobians } = this;
    const { thetas, problem } = this.objective;
    const n = 2 * count;
    const L2 = new Float64Array(count);
    this.matrix.solveUpper(x);
    for (let step = thetas.length - 1; residuals && step >= 0; step--) {
      const earlier = step * n;
      L2.fill(0);
      for (let i = 0; i < n; i++) {
        const change = x[earlier + n + i] - x[earlier + i];
        const value = x[earlier + i] + thetas[step] * change;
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
          if (diagonal) this.matrix.addDiagonal(top, top - 2 * count * lag, factor, amongSmooth, count);
          else this.matrix.addSquare(top, top - 2 * count * lag, factor, amongSmooth, count);
        }
      }
    }
  }

  /**
   * A step's linearised residual is (later − earlier)/k + B (θ later + (1 − θ) earlier). With W the equations'
   * weights, its square needs W, W B and Bᵀ W B.
   */
  private addResiduals(jacobians: Float64Array, bendings: Float64Array | undefined): void {
    const { stepWeights, thetas, problem } = this.objective;
    const { count, matrix } = this;
    const n = 2 * count;
    const perK = 1 / problem.grid.timeStep;
    const weights = new Float64Array(n);
    const [valueByRate, byValues, byRates] = split(new Float64Array(3 * n * n), 3);
    for (const [step, jacobian] of split(jacobians, thetas.length).entries()) {
      weights.fill(stepWeights[0][step]).fill(stepWeights[1][step], count);
      for (let i = 0; i < n; i++) byRates[i * (n + 1)] = weights[i];
      valueByRate.set(jacobian);
      multiplyRows(multiplyBy(valueByRate, weights), jacobian, n, byValues);
      if (bendings) addScaled(byValues, 1, bendings.subarray(step * n * n));
      const rateByValue = transpose({ rows: n, columns: n, values: valueByRate }).values;
      const [shares, rates] = [
        [1 - thetas[step], thetas[step]],
        [-perK, perK],
      ];
      for (let i = 0; i < 2; i++) {
        for (let j = 0; j <= i; j++) {
          const [top, left] = [(step + i) * n, (step + j) * n];
          matrix.addDiagonal(top, left, rates[i] * rates[j], byRates, n);
          matrix.addSquare(top, left, shares[i] * rates[j], valueByRate, n);
          matrix.addSquare(top, left, rates[i] * shares[j], rateByValue, n);
          matrix.addSquare(top, left, shares[i] * shares[j], byValues, n);
        }
      }
    }
  }

  private addMisfit(scale: number): void {
    const { count, matrix, objective } = this;
    for (let i = 0; i < 2 * count; i++)
      matrix.values[matrix.rowStart(i) + i] += scale * objective.misfit[i < count ? 0 : 1];
  }

  private addSprings(springs: Float64Array): void {
    const { count, matrix, objective } = this;
    for (const [level, square] of split(springs, objective.steps + 1).entries()) {
      matrix.addSquare((2 * level + 1) * count, (2 * level + 1) * count, 1, square, count);
    }
  }
}
