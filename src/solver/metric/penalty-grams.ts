import type { PerRole } from "../../functional/fields.js";
import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { withAxisLength } from "../../numerics/lattice.js";
import { applyToEach, kronecker, type Matrix } from "../../numerics/matrix.js";
import type { AxisModes, ModeBasis } from "../../numerics/mode-basis.js";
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

/** The products of the derivatives of an axis's first modes. */
function axisGram({ rows, columns: nodes, values }: Matrix, periodic: boolean, spacing: number, order: number): Matrix {
  // On a circle the differences run round. Those that run on from one mode into the next are cut off again.
  const length = periodic ? nodes + order : nodes;
  const all = derivative(withAxisLength(values, [nodes], 0, length), spacing, order);
  const slopes = { rows, columns: length - order, values: new Float64Array(rows * (length - order)) };
  for (let k = 0; k < rows; k++)
    slopes.values.set(all.subarray(k * length, (k + 1) * length - order), k * slopes.columns);
  return { rows, columns: rows, values: applyToEach(slopes, slopes.values) };
}

/** That of each of its modes with itself, in closed form: a difference only scales a wave and shifts it. */
function axisSquares(axis: AxisModes, spacing: number, order: number): Matrix {
  const count = axis.nodes - order;
  const values = axis.amplitudes.map((amplitude, k) => {
    const phase = axis.phaseOf(k);
    const gain = ((2 * Math.sin(phase / 2)) / spacing) ** (2 * order);
    if (axis.periodic) return gain / spacing;
    const ripple =
      k === 0 || k === axis.nodes - 1 ? count : (-1) ** (order + k) * (Math.sin(count * phase) / Math.sin(phase));
    return (gain * amplitude ** 2 * (count + ripple)) / 2;
  });
  return { rows: 1, columns: axis.nodes, values };
}

const KNOWN = new WeakMap<ModeBasis, Map<string, Omit<PenaltyGram, "term">>>();

function gramOf(
  [timeOrder, ...orders]: number[],
  { problem: { grid }, centring }: Objective,
  smooth: ModeBasis,
): Omit<PenaltyGram, "term"> {
  const grams = smooth
    .matrices()
    .map((modes, axis) => axisGram(modes, grid.periodic[axis], grid.spacings[axis], orders[axis]));
  const { rows, values } = grams.reduce(kronecker);
  // The first mode is the mean.
  const centred = values.map((value, i) => (centring && (i < rows || i % rows === 0) ? 0 : value));
  return {
    inTime: timeGram(grid, timeOrder),
    amongSmooth: [centred, values],
    ofEachMode: smooth.axes
      .map((modes, axis) => axisSquares(modes, grid.spacings[axis], orders[axis]))
      .reduce(kronecker).values,
    diagonal: timeOrder > 1 && orders.every((order) => order === 0),
  };
}

export function penaltyGrams(objective: Objective, smooth: ModeBasis): PenaltyGram[] {
  const known = KNOWN.get(smooth) ?? new Map<string, Omit<PenaltyGram, "term">>();
  KNOWN.set(smooth, known);
  return objective.penalty.map((term) => {
    const key = `${term.orders} ${objective.centring}`;
    known.set(key, known.get(key) ?? gramOf(term.orders, objective, smooth));
    return { term, ...(known.get(key) as Omit<PenaltyGram, "term">) };
  });
}
