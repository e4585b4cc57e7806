import { unravel } from "../../numerics/lattice.js";
import { addConstant, addScaled, dot, multiplyBy, repeatInto, split, sum } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import type { PenaltyTerm } from "../formulation.js";

/** A forward difference, and those that are taken of it in turn. */
interface Branch {
  /** How far apart, in the flat array, the two values of this difference lie. */
  stride: number;
  /** The term's weight where the difference fits on the grid, and 0 where it would run off it. */
  weights?: Float64Array;
  children: Branch[];
  values: Float64Array;
}

function termWeights(grid: Grid, { orders, weights }: PenaltyTerm): Float64Array {
  const [timeOrder, ...spaceOrders] = orders;
  const spacings = [grid.timeStep, ...grid.spacings];
  const perSpacings = orders.reduce((factor, order, axis) => factor / spacings[axis] ** (2 * order), 1);
  const fits = Float64Array.from({ length: grid.size }, (_, node) =>
    unravel(node, grid.shape).every((i, axis) => i + spaceOrders[axis] < grid.shape[axis]) ? perSpacings : 0,
  );
  const half = grid.times.length * grid.size;
  const out = new Float64Array(2 * half);
  for (const [field, weight] of weights.entries()) {
    const levels = out.subarray(field * half, (field + 1) * half - timeOrder * grid.size);
    repeatInto(
      levels,
      fits.map((fit) => fit * weight),
    );
  }
  return out;
}

function takeDifferences(out: Float64Array, values: Float64Array, stride: number): void {
  for (let p = 0; p < out.length - stride; p++) out[p] = values[p + stride] - values[p];
}

function addTransposedDifferences(out: Float64Array, values: Float64Array, stride: number): void {
  for (let p = 0; p < stride; p++) out[p] -= values[p];
  for (let p = stride; p < out.length; p++) out[p] += values[p - stride] - values[p];
}

/** The penalty as a quadratic form zᵀ P z. It is applied as differences: P's own entries would cancel badly. */
export class Penalty {
  private readonly root: Branch;

  constructor(
    private readonly grid: Grid,
    readonly terms: PenaltyTerm[],
    readonly centring: boolean = false,
  ) {
    const strides = [grid.size, ...grid.strides];
    const branch = (stride: number): Branch => ({
      stride,
      children: [],
      values: new Float64Array(2 * grid.times.length * grid.size),
    });
    this.root = branch(0);
    for (const term of terms) {
      let current = this.root;
      for (const stride of term.orders.flatMap((order, axis) => new Array<number>(order).fill(strides[axis]))) {
        if (!current.children.some((child) => child.stride === stride)) current.children.push(branch(stride));
        current = current.children.find((child) => child.stride === stride) as Branch;
      }
      current.weights = termWeights(grid, term);
    }
  }

  /** out += P · fields. */
  addProduct(out: Float64Array, fields: Float64Array): void {
    // Each branch's differences are replaced by the derivative, with respect to them, of all the terms that use them.
    const visit = ({ weights, children, values }: Branch): void => {
      for (const child of children) takeDifferences(child.values, values, child.stride);
      if (weights) multiplyBy(values, weights);
      else values.fill(0);
      for (const child of children) {
        visit(child);
        addTransposedDifferences(values, child.values, child.stride);
      }
    };
    const { cells, volume, times, size } = this.grid;
    const levels = !this.centring ? [] : split(this.root.values.subarray(0, times.length * size), times.length);
    this.root.values.set(fields);
    for (const level of levels) addConstant(level, -dot(cells, level) / volume);
    visit(this.root);
    for (const level of levels) addScaled(level, -sum(level) / volume, cells);
    addScaled(out, 1, this.root.values);
  }
}
