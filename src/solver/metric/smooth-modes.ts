import type { Point } from "../../functional/compiled.js";
import type { Slab } from "../../functional/derivatives/local.js";
import type { Fit } from "../../functional/derivatives/pointwise.js";
import { fieldOf, M, U } from "../../functional/fields.js";
import { unravel } from "../../numerics/lattice.js";
import { applyAlongAxes, applyToEach, kronecker, type Matrix } from "../../numerics/matrix.js";
import { ModeBasis } from "../../numerics/mode-basis.js";
import { addScaled, multiplyBy, repeatInto, split, subtractMultiple } from "../../numerics/vectors.js";
import { positionsOf } from "../../problem/coupling.js";
import type { Grid } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Hessian } from "./hessian.js";
import type { ModalHessian } from "./mode-block.js";

/** Row (i, j) holds ψ_i(p) · ψ_j(p + shift) for each node p of an axis, which wraps around. */
function pairProducts({ rows, columns, values }: Matrix, shift: number): Matrix {
  const products = new Float64Array(rows * rows * columns);
  for (let pair = 0; pair < rows * rows; pair++) {
    const [first, second] = [Math.floor(pair / rows) * columns, (pair % rows) * columns];
    for (let p = 0; p < columns; p++)
      products[pair * columns + p] = values[first + p] * values[second + ((p + shift + 2 * columns) % columns)];
  }
  return { rows: rows * rows, columns, values: products };
}

/** Adds each run of `places.length` values to the next `stride` entries of out, at those places from `start`. */
function scatter(out: Float64Array, start: number, stride: number, values: Float64Array, places: Int32Array): void {
  for (let from = 0, to = start; from < values.length; from += places.length, to += stride) {
    for (let i = 0; i < places.length; i++) out[to + places[i]] += values[from + i];
  }
}

const LATEST = new WeakMap<Grid, SmoothModes>();

/**
 * The lowest modes, which varying coefficients couple strongly. An operator A among them is Ψᵀ A Ψ. For a stencil that
 * is a transform of its diagonals by products of modes, taken for many time steps at once.
 */
export class SmoothModes {
  /** Their places among all modes. */
  readonly modes: number[];
  readonly basis: ModeBasis;
  private readonly products = new Map<string, Matrix>();
  /** The modes of the row and of the column of each entry that a transform by products gives. */
  private readonly pairs: [row: Int32Array, column: Int32Array];

  /** The Jacobians at the fields last seen, which a fit asks for again under other weights. */
  private readonly jacobians = new WeakMap<Float64Array, { problem: Problem; matrices: Float64Array }>();

  /** A fit makes many preconditioners on one grid. */
  static of(grid: Grid, counts: number[]): SmoothModes {
    const known = LATEST.get(grid);
    const modes = known && `${known.counts}` === `${counts}` ? known : new SmoothModes(grid, counts);
    LATEST.set(grid, modes);
    return modes;
  }

  private constructor(
    private readonly grid: Grid,
    private readonly counts: number[],
  ) {
    this.basis = new ModeBasis(grid, counts);
    const { size } = this.basis;
    this.modes = Array.from({ length: size }, (_, i) =>
      unravel(i, counts).reduce((place, k, axis) => place + k * grid.strides[axis], 0),
    );
    this.pairs = [new Int32Array(size ** 2), new Int32Array(size ** 2)];
    for (let entry = 0; entry < size ** 2; entry++) {
      for (let axis = counts.length - 1, rest = entry, stride = 1; axis >= 0; stride *= counts[axis--]) {
        this.pairs[1][entry] += (rest % counts[axis]) * stride;
        this.pairs[0][entry] += (Math.floor(rest / counts[axis]) % counts[axis]) * stride;
        rest = Math.floor(rest / counts[axis] ** 2);
      }
    }
  }

  project({ point, penaltyOnly, multipliers }: Hessian, fits: Fit[], jacobian: () => Iterable<Slab>): ModalHessian {
    const count = this.modes.length;
    const places = this.places(count, 1);
    const here = this.grid.shape.map(() => 0);
    const nodal = new Float64Array(fits.length * this.grid.size);
    for (const [i, { weights }] of fits.entries()) nodal.set(weights, i * weights.length);
    const modal = new Float64Array(fits.length * count ** 2);
    if (fits.length > 0) scatter(modal, 0, count ** 2, this.transform(here, nodal), places);
    return {
      fits: fits.map((fit, i) => ({ ...fit, weights: modal.subarray(i * count ** 2, (i + 1) * count ** 2) })),
      jacobians: penaltyOnly ? undefined : this.jacobiansAt(point, jacobian),
      secondOrder: multipliers && this.matricesOf(point.secondOrder(multipliers), true),
    };
  }

  private jacobiansAt(point: Point, jacobian: () => Iterable<Slab>): Float64Array {
    const [{ problem }, known] = [point.functional.objective, this.jacobians.get(point.fields)];
    if (known?.problem === problem) return known.matrices;
    const matrices = this.addIntegrals(this.matricesOf(jacobian(), false), point);
    if (problem.question === "history") this.jacobians.set(point.fields, { problem, matrices });
    return matrices;
  }

  private places(perRow: number, perColumn: number): Int32Array {
    const [rows, columns] = this.pairs;
    const places = new Int32Array(rows.length);
    for (let i = 0; i < places.length; i++) places[i] = rows[i] * perRow + columns[i] * perColumn;
    return places;
  }

  private transform(offset: number[], values: Float64Array, room?: Float64Array): Float64Array {
    const matrices = offset.map((shift, axis) => {
      const products = this.products.get(`${axis} ${shift}`) ?? pairProducts(this.basis.matrices()[axis], shift);
      this.products.set(`${axis} ${shift}`, products);
      return products;
    });
    return applyAlongAxes(matrices, values, room);
  }

  /** Each step's matrix, column after column. A `symmetric` one is given by its lower blocks, and any other is weighed by row. */
  private matricesOf(slabs: Iterable<Slab>, symmetric: boolean): Float64Array {
    const { cells, steps } = this.grid;
    const { length } = this.modes;
    let out: Float64Array | undefined;
    for (const { first, count, stencils } of slabs) {
      const n = stencils.length * length;
      out ??= new Float64Array(steps * n * n);
      const room = new Float64Array(symmetric ? 0 : count * cells.length);
      const [modal, part] = split(new Float64Array(2 * count * length ** 2), 2);
      const weighed = (values: Float64Array): Float64Array => multiplyBy(repeatInto(room, values), cells);
      const [places, mirrored, start] = [this.places(1, n), this.places(n, 1), first * n * n];
      for (const [row, blocks] of stencils.entries()) {
        for (const [column, stencil] of blocks.entries()) {
          if (stencil.length === 0) continue;
          modal.fill(0);
          for (const { offset, values } of stencil)
            addScaled(modal, 1, this.transform(offset, symmetric ? values : weighed(values), part));
          scatter(out, start + (column * n + row) * length, n * n, modal, places);
          if (symmetric && row !== column) scatter(out, start + (row * n + column) * length, n * n, modal, mirrored);
        }
      }
    }
    return out as Float64Array;
  }

  /** Adds the derivatives through the kernels and the mean positions. */
  private addIntegrals(out: Float64Array, { functional, fields }: Point): Float64Array {
    const { basis, grid } = this;
    const { cells, steps } = grid;
    const { populations } = functional.objective.problem;
    const [count, n] = [basis.size, 2 * populations.length * basis.size];
    const addColumn = (
      step: number,
      equation: number,
      of: number,
      mode: number,
      factor: number,
      column: Float64Array,
    ): void =>
      subtractMultiple(
        out,
        (step * n + fieldOf(of, M) * count + mode) * n + equation * count,
        -factor,
        column,
        0,
        count,
      );
    for (const [own, { kernels }] of populations.entries()) {
      for (const { of, factors } of kernels) {
        const shapes = basis.matrices().reduce(kronecker).values;
        const felt = factors.reduce((values, factor) => applyToEach(factor, values), shapes);
        for (const [mode, column] of split(basis.analyse(multiplyBy(felt, cells)), count).entries())
          for (let step = 0; step < steps; step++) addColumn(step, fieldOf(own, U), of, mode, 1, column);
      }
    }
    for (const { equation, population, axis, values } of functional
      .local()
      .meanSlopes(functional.argumentsAt(fields))) {
      const pulls = basis.analyse(multiplyBy(positionsOf(grid)[axis], cells));
      for (const [step, column] of split(basis.analyse(multiplyBy(values, cells)), steps).entries())
        for (const [mode, pull] of pulls.entries())
          addColumn(step, equation, population, mode, pull / populations[population].mass, column);
    }
    return out;
  }
}
