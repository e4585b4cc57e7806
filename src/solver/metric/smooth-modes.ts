import type { Stencil } from "../../functional/analytic/stencil.js";
import type { Objective } from "../../functional/objective.js";
import { CosineBasis } from "../../numerics/cosine-basis.js";
import { applyAlongAxes, applyToEach, type Matrix } from "../../numerics/matrix.js";
import { multiplyBy, repeatInto, split } from "../../numerics/vectors.js";
import { unravel } from "../../problem/grid.js";
import type { Curvature } from "./curvature.js";
import type { ModalCurvature } from "./mode-block.js";

/** Row (i, j) holds ψ_i(p) · ψ_j(p + shift) for each node p of an axis. */
function pairProducts({ rows, columns, values }: Matrix, shift: number): Matrix {
  const products = new Float64Array(rows * rows * columns);
  for (let pair = 0; pair < rows * rows; pair++) {
    const first = Math.floor(pair / rows) * columns;
    const second = (pair % rows) * columns + shift;
    for (let p = 0; p < columns - shift; p++) products[pair * columns + p] = values[first + p] * values[second + p];
  }
  return { rows: rows * rows, columns, values: products };
}

/** Adds each run of `places.length` values to the next `stride` entries of out, at those places. */
function scatter(out: Float64Array, stride: number, values: Float64Array, places: Int32Array): void {
  for (let from = 0, to = 0; from < values.length; from += places.length, to += stride) {
    for (let i = 0; i < places.length; i++) out[to + places[i]] += values[from + i];
  }
}

/** Copies the quarter [u modes][m modes] of each step's matrix across the diagonal. */
function mirror(matrices: Float64Array, count: number): void {
  const n = 2 * count;
  for (let start = 0; start < matrices.length; start += n * n) {
    for (let i = count; i < n; i++) {
      for (let j = 0; j < count; j++) matrices[start + i * n + j] = matrices[start + j * n + i];
    }
  }
}

const [U, M] = [0, 1];

/**
 * The lowest cosine modes, which varying coefficients couple strongly. An operator A among them is Ψᵀ A Ψ. For a
 * stencil that is a transform of its coefficients by products of modes, taken for all time steps at once.
 */
export class SmoothModes {
  /** Their places among all modes. */
  readonly modes: number[];
  private readonly sameNode: Matrix[];
  private readonly nextNode: Matrix[];
  /** The two modes of each entry that a transform by products gives. */
  private readonly pairs: [first: Int32Array, second: Int32Array];
  /** The Jacobians' part that never changes, the coupling ∫ K m dy + f m. */
  private readonly coupling: Float64Array;

  constructor(
    private readonly objective: Objective,
    counts: number[],
  ) {
    const { shape, spacings, strides } = objective.problem.grid;
    const basis = new CosineBasis(shape, spacings, counts);
    this.modes = Array.from({ length: basis.size }, (_, i) =>
      unravel(i, counts).reduce((place, k, axis) => place + k * strides[axis], 0),
    );
    this.sameNode = basis.axes.map((modes) => pairProducts(modes, 0));
    this.nextNode = basis.axes.map((modes) => pairProducts(modes, 1));
    this.pairs = [new Int32Array(basis.size ** 2), new Int32Array(basis.size ** 2)];
    for (let entry = 0; entry < basis.size ** 2; entry++) {
      for (let axis = counts.length - 1, rest = entry, stride = 1; axis >= 0; stride *= counts[axis--]) {
        this.pairs[1][entry] += (rest % counts[axis]) * stride;
        this.pairs[0][entry] += (Math.floor(rest / counts[axis]) % counts[axis]) * stride;
        rest = Math.floor(rest / counts[axis] ** 2);
      }
    }
    this.coupling = this.projectCoupling(basis);
  }

  project({ point, bending, springs }: Curvature): ModalCurvature {
    const { cells } = this.objective.problem.grid;
    const projected: ModalCurvature = {};
    if (point) {
      const jacobians = this.coupling.slice();
      this.addStencil(jacobians, point.jacobian.valueByU, U, U, cells);
      this.addStencil(jacobians, point.jacobian.densityByU, M, U, cells);
      this.addStencil(jacobians, point.jacobian.densityByM, M, M, cells);
      projected.jacobians = jacobians;
    }
    if (bending) {
      projected.bendings = new Float64Array(this.coupling.length);
      this.addStencil(projected.bendings, bending.uByU, U, U);
      this.addStencil(projected.bendings, bending.mByU, M, U);
      mirror(projected.bendings, this.modes.length);
    }
    if (springs) {
      const count = this.modes.length;
      const [first, second] = this.pairs;
      const entries = applyAlongAxes(this.sameNode, split(springs, 2)[M]);
      projected.springs = new Float64Array(entries.length);
      scatter(
        projected.springs,
        count ** 2,
        entries,
        first.map((i, entry) => i * count + second[entry]),
      );
    }
    return projected;
  }

  /** Adds Ψᵀ · diag(rowWeights) · stencil · Ψ to one quarter of each step's matrix. */
  private addStencil(
    out: Float64Array,
    stencil: Stencil,
    row: number,
    column: number,
    rowWeights?: Float64Array,
  ): void {
    const { size, strides } = this.objective.problem.grid;
    const add = (matrices: Matrix[], coefficients: Float64Array, rowShift: number, places: Int32Array): void => {
      const weights = rowWeights?.slice().copyWithin(0, rowShift, size);
      const weighted = weights ? multiplyBy(coefficients.slice(), weights) : coefficients;
      scatter(out, 4 * places.length, applyAlongAxes(matrices, weighted), places);
    };
    const [first, second] = this.pairs;
    const [ahead, behind] = [this.places(row, first, column, second), this.places(row, second, column, first)];
    add(this.sameNode, stencil.centre, 0, ahead);
    for (const [axis, stride] of strides.entries()) {
      const matrices = this.sameNode.with(axis, this.nextNode[axis]);
      add(matrices, stencil.forward[axis], 0, ahead);
      add(matrices, stencil.backward[axis], stride, behind);
    }
  }

  /** Where entries go in a step's matrix, which is stored column after column. */
  private places(rowHalf: number, rows: Int32Array, columnHalf: number, columns: Int32Array): Int32Array {
    const count = this.modes.length;
    const places = new Int32Array(rows.length);
    for (let i = 0; i < places.length; i++)
      places[i] = ((columnHalf * count + columns[i]) * 2 + rowHalf) * count + rows[i];
    return places;
  }

  private projectCoupling(basis: CosineBasis): Float64Array {
    const { steps, f, problem } = this.objective;
    const { cells } = problem.grid;
    const count = basis.size;
    const identity = new Float64Array(count * count);
    for (let i = 0; i < count; i++) identity[i * (count + 1)] = 1;
    const felt = problem.kernel.reduce((values, factor) => applyToEach(factor, values), basis.synthesise(identity));
    const columns = split(basis.analyse(multiplyBy(felt, cells)), count);
    const oneStep = new Float64Array(4 * count * count);
    for (const [j, column] of columns.entries()) oneStep.set(column, (count + j) * 2 * count);

    const coupling = repeatInto(new Float64Array(steps * oneStep.length), oneStep);
    const rewards = applyAlongAxes(this.sameNode, multiplyBy(f.slice(), cells));
    scatter(coupling, oneStep.length, rewards, this.places(U, this.pairs[0], M, this.pairs[1]));
    return coupling;
  }
}
