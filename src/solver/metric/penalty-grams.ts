import type { PerRole } from "../../functional/fields.js";
import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { withAxisLength } from "../../numerics/lattice.js";
import { applyToEach, kronecker, type Matrix } from "../../numerics/matrix.js";
import { dot } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";

/** A penalty term among the modes, where it is a product of one matrix in time and one in space. */
export interface PenaltyGram {
  term: PenaltyTerm;
  /** Entry [time][lag], for lags up to the term's order in time. */
  inTime: Float64Array;
  /** The matrix in space among the smooth modes, for u and for m, and its diagonal for all modes. */
  amongSmooth: PerRole<Float64Array>;
  ofEachMode: Float64Array;
  /** Whether the small entries off the diagonal in space are left out, to keep the band narrow. */
  diagonal: boolean;
}

function derivative(values: Float64Array, spacing: number, order: number): Float64Array {
  if (order === 0) return values;
  const slopes = new Float64Array(values.length - 1);
  for (let i = 0; i < slopes.length; i++) slopes[i] = (values[i + 1] - values[i]) / spacing;
  return derivative(slopes, spacing, order - 1);
}

function timeGram({ times, timeStep }: Grid, order: number): Float64Array {
  const coefficients = derivative(new Float64Array(2 * order + 1).with(order, 1), timeStep, order);
  const gram = new Float64Array(times.length * (order + 1));
  for (let start = 0; start + order < times.length; start++) {
    for (let i = 0; i <= order; i++) {
      for (let j = 0; j <= i; j++) gram[(start + i) * (order + 1) + i - j] += coefficients[i] * coefficients[j];
    }
  }
  return gram;
}

/** The products of the derivatives of one axis's modes: among the first `count`, and of each with itself. */
function axisGram(
  { rows, columns: nodes, values }: Matrix,
  grid: Grid,
  axis: number,
  order: number,
  count: number,
): [Matrix, Matrix] {
  // On a circle the differences run round. Those that run on from one mode into the next are cut off again.
  const length = grid.periodic[axis] ? nodes + order : nodes;
  const columns = length - order;
  const all = derivative(
    length === nodes ? values : withAxisLength(values, [nodes], 0, length),
    grid.spacings[axis],
    order,
  );
  const smooth = new Float64Array(count * columns);
  const squares = new Float64Array(rows);
  for (let k = 0; k < rows; k++) {
    const mode = all.subarray(k * length, k * length + columns);
    squares[k] = dot(mode, mode);
    if (k < count) smooth.set(mode, k * columns);
  }
  return [
    { rows: count, columns: count, values: applyToEach({ rows: count, columns, values: smooth }, smooth) },
    { rows: 1, columns: rows, values: squares },
  ];
}

/** `axes` holds all the modes of each axis, of which the first `counts` are smooth. */
export function penaltyGrams(
  { problem: { grid }, penalty, centring }: Objective,
  axes: Matrix[],
  counts: number[],
): PenaltyGram[] {
  return penalty.map((term) => {
    const [timeOrder, ...spaceOrders] = term.orders;
    const grams = axes.map((modes, axis) => axisGram(modes, grid, axis, spaceOrders[axis], counts[axis]));
    const { rows, values } = grams.map(([smooth]) => smooth).reduce(kronecker);
    // The first mode is the mean.
    const centred = values.map((value, i) => (centring && (i < rows || i % rows === 0) ? 0 : value));
    return {
      term,
      inTime: timeGram(grid, timeOrder),
      amongSmooth: [centred, values],
      ofEachMode: grams.map(([, squares]) => squares).reduce(kronecker).values,
      diagonal: timeOrder > 1 && spaceOrders.every((order) => order === 0),
    };
  });
}
