import { applyFactors } from "../../functional/derivatives/jacobian.js";
import type { Blocks } from "../../functional/derivatives/local.js";
import { FIELDS } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { CosineBasis } from "../../numerics/cosine-basis.js";
import { applyAlongAxes, type Matrix } from "../../numerics/matrix.js";
import type { Stencil } from "../../numerics/stencil.js";
import { multiplyBy, repeatInto, split } from "../../numerics/vectors.js";
import { unravel } from "../../problem/grid.js";
import { fitsOf, type Hessian } from "./hessian.js";
import type { ModalHessian } from "./mode-block.js";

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
function mirror(matrices: Float64Array, count: number): Float64Array {
  const n = 2 * count;
  for (let start = 0; start < matrices.length; start += n * n) {
    for (let i = count; i < n; i++) {
      for (let j = 0; j < count; j++) matrices[start + i * n + j] = matrices[start + j * n + i];
    }
  }
  return matrices;
}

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
  /** The Jacobians' part that never changes, that of ∫ K m dy. */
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

  project(hessian: Hessian): ModalHessian {
    const { point, secondOrder } = hessian;
    const { cells } = this.objective.problem.grid;
    const count = this.modes.length;
    const [first, second] = this.pairs;
    const places = first.map((i, entry) => i * count + second[entry]);
    const fits = fitsOf(hessian).map((fit) => {
      const weights = new Float64Array(count ** 2);
      scatter(weights, 0, applyAlongAxes(this.sameNode, fit.weights), places);
      return { ...fit, weights };
    });
    return {
      fits,
      jacobians: point && this.addBlocks(this.coupling.slice(), point.jacobian().blocks, cells),
      secondOrder: secondOrder && mirror(this.addBlocks(new Float64Array(this.coupling.length), secondOrder), count),
    };
  }

  private addBlocks(out: Float64Array, blocks: Blocks, rowWeights?: Float64Array): Float64Array {
    for (const row of FIELDS) {
      for (const [column, stencil] of blocks[row].entries())
        if (stencil) this.addStencil(out, stencil, row, column, rowWeights);
    }
    return out;
  }

  /** Adds Ψᵀ · diag(rowWeights) · stencil · Ψ to one quarter of each step's matrix. */
  private addStencil(
    out: Float64Array,
    stencil: Stencil,
    row: number,
    column: number,
    rowWeights?: Float64Array,
  ): void {
    const { size } = this.objective.problem.grid;
    const add = (matrices: Matrix[], coefficients: Float64Array, rowShift: number, places: Int32Array): void => {
      const weights = rowWeights?.slice().copyWithin(0, rowShift, size);
      const weighted = weights ? multiplyBy(coefficients.slice(), weights) : coefficients;
      scatter(out, 4 * places.length, applyAlongAxes(matrices, weighted), places);
    };
    const [first, second] = this.pairs;
    const [ahead, behind] = [this.places(row, first, column, second), this.places(row, second, column, first)];
    add(this.sameNode, stencil.centre, 0, ahead);
    for (const [axis, { stride, forward, backward }] of stencil.bands.entries()) {
      const matrices = this.sameNode.with(axis, this.nextNode[axis]);
      add(matrices, forward, 0, ahead);
      add(matrices, backward, stride, behind);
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
    const { steps, problem } = this.objective;
    const { cells } = problem.grid;
    const count = basis.size;
    const identity = new Float64Array(count * count);
    for (let i = 0; i < count; i++) identity[i * (count + 1)] = 1;
    const felt = applyFactors(problem.kernel, basis.synthesise(identity));
    const columns = split(basis.analyse(multiplyBy(felt, cells)), count);
    const oneStep = new Float64Array(4 * count * count);
    for (const [j, column] of columns.entries()) oneStep.set(column, (count + j) * 2 * count);
    return repeatInto(new Float64Array(steps * oneStep.length), oneStep);
  }
}
