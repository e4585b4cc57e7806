import { lazily } from "../../common/lazily.js";
import type { Fit } from "../../functional/derivatives/pointwise.js";
import { fieldOf, M, ROLES, roleOf } from "../../functional/fields.js";
import { held } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { sharesOf, stepEnds } from "../../functional/time-scheme.js";
import { BandedMatrix } from "../../numerics/banded.js";
import { multiplyRows } from "../../numerics/matrix-product.js";
import { addScaled, innerProduct, multiplyBy, split, subtractMultiple } from "../../numerics/vectors.js";
import type { Problem } from "../../problem/problem.js";
import type { PenaltyGram } from "./penalty-grams.js";

/** A Hessian's parts among M modes. Each is a run of square matrices, one for each step or time. */
export interface ModalHessian {
  /** FM × FM for each step and F fields, as [fields' modes][equations' modes]: the transposed Jacobian. */
  jacobians?: Float64Array;
  /** Likewise, and symmetric. */
  secondOrder?: Float64Array;
  /** With M × M weights. */
  fits: Fit[];
}

/** A step's end: the first unknown of its time, and a rate and a share for each. */
type ModalEnd = Record<"rates" | "shares", Float64Array> & { top: number };

/** A step's square in its parts: W, W B and Bᵀ W B. */
interface StepSquare {
  weights: Float64Array;
  valueByRate: Float64Array;
  byValues: Float64Array;
}

/** Adds the block of a step's square between two of its times. */
function addStepBlock(matrix: BandedMatrix, a: ModalEnd, b: ModalEnd, square: StepSquare): void {
  const { weights, valueByRate, byValues } = square;
  const { values } = matrix;
  const { top } = a;
  const { top: left, rates, shares } = b;
  const n = weights.length;
  for (let i = 0; i < n; i++) {
    const row = matrix.rowStart(top + i) + left;
    const share = a.shares[i];
    const rate = a.rates[i];
    const length = top === left ? i + 1 : n;
    values[row + i] += rate * rates[i] * weights[i];
    for (let j = 0; j < length; j++) {
      const byValue = share * byValues[i * n + j] + rate * valueByRate[j * n + i];
      values[row + j] += share * rates[j] * valueByRate[i * n + j] + shares[j] * byValue;
    }
  }
}

/** The matrix of a fit's prior, to which the same with the surveys only adds their weights. */
const ASSEMBLED = new WeakMap<Problem, { parts: unknown[]; values: Float64Array }>();

/** The Hessian among some modes at all times, ordered [time][field][mode], which makes it banded. */
export class ModeBlock {
  private readonly matrix: BandedMatrix;
  /** For each unknown, its place among all amplitudes [field][time][mode]. */
  private readonly places: Int32Array;
  /** The unknowns that a constraint fixes. */
  private readonly fixed: number[] = [];
  private jacobians: Float64Array = new Float64Array();
  private readonly count: number;
  private readonly fields: number;

  constructor(
    private readonly objective: Objective,
    private readonly grams: PenaltyGram[],
    modes: number[],
  ) {
    const { keepsMass, problem } = objective;
    const constraints = held(objective);
    const [times, count, fields] = [problem.grid.times.length, modes.length, 2 * problem.populations.length];
    const n = fields * count;
    const reach = ({ term, diagonal }: PenaltyGram): number => n * term.orders[0] + (diagonal ? 0 : count - 1);
    [this.count, this.fields] = [count, fields];
    this.matrix = new BandedMatrix(n * times, Math.max(2 * n - 1, ...grams.map(reach)));
    this.places = new Int32Array(this.matrix.size);
    for (let row = 0; row < fields * times; row++) {
      const [timeIndex, field] = [Math.floor(row / fields), row % fields];
      const isHeld = constraints.some((each) => each.field === field && each.timeIndex === timeIndex);
      for (let i = 0; i < count; i++) {
        // The constant mode of a density is its mass.
        if (isHeld || (keepsMass && roleOf(field) === M && i === 0)) this.fixed.push(row * count + i);
        this.places[row * count + i] = (field * times + timeIndex) * problem.grid.size + modes[i];
      }
    }
  }

  /** False if the matrix is not positive definite. */
  factor({ jacobians, secondOrder, fits }: ModalHessian, damping: number, shift: number): boolean {
    const { matrix } = this;
    const { stepWeights, penalty, problem } = this.objective;
    const parts = [jacobians, secondOrder, damping, stepWeights, penalty];
    this.jacobians = jacobians ?? this.jacobians;
    const known = ASSEMBLED.get(problem);
    if (known?.parts.every((part, i) => part === parts[i])) matrix.values.set(known.values);
    else {
      matrix.values.fill(0);
      for (const gram of this.grams) this.addPenalty(gram, 1 + damping);
      if (jacobians) this.addResiduals(jacobians, secondOrder);
      if (problem.question === "history" && this.objective.surveyWeight === 0)
        ASSEMBLED.set(problem, { parts, values: matrix.values.slice() });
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
    for (const { later, factors } of residuals ? this.densityRows() : []) {
      const L2 = x.slice(later, later + count);
      x.fill(0, later, later + count);
      for (const { unknown, column, share, rate } of factors) {
        for (let i = 0; i < count; i++)
          x[unknown + i] +=
            share * innerProduct(jacobians, column + i * this.fields * count, L2, 0, count) + rate * L2[i];
      }
    }
    this.matrix.solveLower(x);
  }

  /** Applies L⁻ᵀ. With `residuals`, each step's later m is then replaced by its linearised L2. */
  unwhiten(x: Float64Array, residuals: boolean): void {
    const { count, jacobians } = this;
    const L2 = new Float64Array(count);
    this.matrix.solveUpper(x);
    for (const { later, factors } of residuals ? this.densityRows().toReversed() : []) {
      L2.fill(0);
      for (const { unknown, column, share, rate } of factors) {
        for (let i = 0; i < count; i++) {
          subtractMultiple(L2, 0, -share * x[unknown + i], jacobians, column + i * this.fields * count, count);
          L2[i] += rate * x[unknown + i];
        }
      }
      x.set(L2, later);
    }
  }

  /** For each step and population: where its later m is, and how its L2 depends on its own fields at both ends. */
  private readonly densityRows = lazily(() => {
    const {
      thetas,
      problem: { grid, populations },
    } = this.objective;
    const [{ count }, n] = [this, this.fields * this.count];
    return [...thetas[M].keys()].flatMap((step) =>
      populations.map((_, own) => ({
        later: (step + 1) * n + fieldOf(own, M) * count,
        factors: stepEnds(grid, thetas, step).flatMap(({ timeIndex, shares, rates }) =>
          ROLES.map((role) => ({
            unknown: timeIndex * n + fieldOf(own, role) * count,
            column: (step * n + fieldOf(own, role) * count) * n + fieldOf(own, M) * count,
            share: shares[role],
            rate: role === M ? rates[M] : 0,
          })),
        ),
      })),
    );
  });

  private addPenalty({ term, inTime, amongSmooth, diagonal }: PenaltyGram, scale: number): void {
    const { count, fields, matrix } = this;
    const [order] = term.orders;
    for (let row = 0; row < matrix.size / count; row++) {
      const [timeIndex, field] = [Math.floor(row / fields), row % fields];
      for (let lag = 0; lag <= Math.min(order, timeIndex); lag++) {
        const factor = scale * term.weights[field] * inTime[timeIndex * (order + 1) + lag];
        matrix[diagonal ? "addDiagonal" : "addSquare"](
          row * count,
          (row - fields * lag) * count,
          factor,
          amongSmooth[roleOf(field)],
          count,
        );
      }
    }
  }

  /**
   * A step's linearised residual is (later − earlier)/k + B (θ later + (1 − θ) earlier), with a θ for each field. With W
   * the equations' weights, its square needs W, W B and Bᵀ W B.
   */
  private addResiduals(jacobians: Float64Array, secondOrder: Float64Array | undefined): void {
    const {
      stepWeights,
      thetas,
      problem: { grid },
    } = this.objective;
    const { count, matrix } = this;
    const n = this.fields * count;
    const spread = (values: Float64Array, ofField: (field: number) => number): void => {
      for (let field = 0; field < this.fields; field++) values.fill(ofField(field), field * count, (field + 1) * count);
    };
    const [valueByRate, byValues] = split(new Float64Array(2 * n * n), 2);
    const square = { weights: new Float64Array(n), valueByRate, byValues };
    const modalEnds = [0, 1].map(() => ({ top: 0, rates: new Float64Array(n), shares: new Float64Array(n) }));
    for (const [step, jacobian] of split(jacobians, grid.steps).entries()) {
      spread(square.weights, (field) => stepWeights[field][step]);
      valueByRate.set(jacobian);
      multiplyRows(multiplyBy(valueByRate, square.weights), jacobian, n, byValues);
      if (secondOrder) addScaled(byValues, 1, secondOrder.subarray(step * n * n));
      for (const [i, { timeIndex, rates, shares }] of stepEnds(grid, thetas, step).entries()) {
        const end = modalEnds[i];
        end.top = timeIndex * n;
        spread(end.rates, (field) => rates[roleOf(field)]);
        spread(end.shares, (field) => shares[roleOf(field)]);
        for (let earlier = 0; earlier <= i; earlier++) addStepBlock(matrix, end, modalEnds[earlier], square);
      }
    }
  }

  private addFit(fit: Fit): void {
    const start = (timeIndex: number, field: number): number => (this.fields * timeIndex + field) * this.count;
    for (const [row, rowShare] of sharesOf(fit)) {
      for (const [column, columnShare] of sharesOf(fit).filter(([timeIndex]) => timeIndex <= row))
        this.matrix.addSquare(
          start(row, fit.field),
          start(column, fit.column),
          rowShare * columnShare,
          fit.weights,
          this.count,
        );
    }
  }
}
