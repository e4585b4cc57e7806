import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Matrix } from "../../numerics/matrix.js";
import { dot, split } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";

/** A penalty term in the cosine basis, where it is a product of one matrix in time and one in space. */
export interface PenaltyGram {
  term: PenaltyTerm;
  /** Entry [time][lag], for lags up to the term's order in time. */
  inTime: Float64Array;
  inSpace(modes: number[]): Float64Array;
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

/** `axes` holds all the cosine modes of each axis. */
export function penaltyGrams(grid: Grid, terms: PenaltyTerm[], axes: Matrix[]): PenaltyGram[] {
  return terms.map((term) => {
    const [timeOrder, ...spaceOrders] = term.orders;
    const derivatives = axes.map(({ rows, values }, axis) =>
      split(values, rows).map((mode) => derivative(mode, grid.spacings[axis], spaceOrders[axis])),
    );
    const entry = (first: number, second: number): number => {
      let value = 1;
      for (const [axis, modes] of derivatives.entries()) {
        const stride = grid.strides[axis];
        value *= dot(
          modes[Math.floor(first / stride) % modes.length],
          modes[Math.floor(second / stride) % modes.length],
        );
      }
      return value;
    };
    const known = new WeakMap<number[], Float64Array>();
    return {
      term,
      inTime: timeGram(grid, timeOrder),
      diagonal: timeOrder > 1 && spaceOrders.every((order) => order === 0),
      inSpace(modes) {
        const count = modes.length;
        const gram =
          known.get(modes) ??
          Float64Array.from({ length: count * count }, (_, i) => entry(modes[Math.floor(i / count)], modes[i % count]));
        known.set(modes, gram);
        return gram;
      },
    };
  });
}
