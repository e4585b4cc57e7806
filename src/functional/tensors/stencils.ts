import * as tf from "@tensorflow/tfjs";
import { compactTensor, constant, toTensor } from "../../backend/tensors.js";
import { type Grid, neighbourOf } from "../../problem/grid.js";

// Only slice and concat move data: their gradients are right on every backend.

export function range(field: tf.Tensor, axis: number, start: number, length: number): tf.Tensor {
  if (length === field.shape[axis]) return field;
  return tf.slice(field, field.shape.map(() => 0).with(axis, start), field.shape.with(axis, length));
}

/** Each pair of neighbours along an axis. */
export function pairs(field: tf.Tensor, axis: number): [before: tf.Tensor, after: tf.Tensor] {
  const count = field.shape[axis] - 1;
  return [range(field, axis, 0, count), range(field, axis, 1, count)];
}

/** The axis of a tensor, whose last axes are the grid's, for an axis of the grid. */
function axisIn(field: tf.Tensor, axis: number, { shape }: Grid): number {
  return field.rank - shape.length + axis;
}

/** A field at each node's neighbour, one step along an axis of the grid. */
export function shifted(field: tf.Tensor, axis: number, step: number, grid: Grid): tf.Tensor {
  const [along, nodes] = [axisIn(field, axis, grid), grid.shape[axis]];
  if (along < 0 || field.shape[along] === 1) return field;
  const ghost = range(field, along, neighbourOf(grid, axis, step < 0 ? 0 : nodes - 1, step), 1);
  return tf.concat(
    step < 0 ? [ghost, range(field, along, 0, nodes - 1)] : [range(field, along, 1, nodes - 1), ghost],
    along,
  );
}

/** The forward differences that fit on an axis of the grid, or in time for the axis −1. Not divided by the spacing. */
export function difference(field: tf.Tensor, axis: number, grid: Grid): tf.Tensor {
  const [before, after] = grid.periodic[axis]
    ? [field, shifted(field, axis, 1, grid)]
    : pairs(field, axisIn(field, axis, grid));
  return tf.sub(after, before);
}

/** A number for each position along one axis, as a tensor that broadcasts to [t, ...space]. */
export function alongAxis({ shape }: Grid, axis: number, entry: (position: number) => number): tf.Tensor {
  const values = new Float64Array(shape[axis]).map((_, position) => entry(position));
  if (values.every((value) => value === values[0])) return constant(values[0]);
  return toTensor(values, [1, ...shape.map((nodes, i) => (i === axis ? nodes : 1))]);
}

/** Where the steps take a field of the shape [t, ...space], and its change over each. Without θ it is 1. */
export function overSteps(field: tf.Tensor, theta?: tf.Tensor): { value: tf.Tensor; change: tf.Tensor } {
  if (field.shape[0] === 1) return { value: field, change: constant(0) };
  const [earlier, later] = pairs(field, 0);
  const change = tf.sub(later, earlier);
  return { value: theta ? tf.add(earlier, tf.mul(theta, change)) : later, change };
}

/** A θ for each step as a tensor for `overSteps`. */
export function thetaTensor(thetas: Float64Array, { shape }: Grid): tf.Tensor | undefined {
  return thetas.every((theta) => theta === 1)
    ? undefined
    : compactTensor(thetas, [thetas.length, ...shape.map(() => 1)]);
}

/** Σ weights · field over space, at each time. */
export function sumOverSpace(field: tf.Tensor, weights: Float64Array, { shape }: Grid): tf.Tensor {
  const axes = shape.map((_, axis) => field.rank - shape.length + axis);
  return tf.sum(tf.mul(field, toTensor(weights, shape)), axes, true);
}

export function meanOverSpace(field: tf.Tensor, grid: Grid): tf.Tensor {
  return sumOverSpace(
    field,
    grid.cells.map((cell) => cell / grid.volume),
    grid,
  );
}
