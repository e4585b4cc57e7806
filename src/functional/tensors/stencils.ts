import * as tf from "@tensorflow/tfjs";

// Only slice and concat move data: their gradients are right on every backend.

export function range(field: tf.Tensor, axis: number, start: number, length: number): tf.Tensor {
  return tf.slice(field, field.shape.map(() => 0).with(axis, start), field.shape.with(axis, length));
}

/** Each pair of neighbours along an axis. */
export function pairs(field: tf.Tensor, axis: number): [before: tf.Tensor, after: tf.Tensor] {
  const count = field.shape[axis] - 1;
  return [range(field, axis, 0, count), range(field, axis, 1, count)];
}

/** Not yet divided by the spacing. */
export function difference(field: tf.Tensor, axis: number): tf.Tensor {
  const [before, after] = pairs(field, axis);
  return tf.sub(after, before);
}

/** Where a time step takes a field, θ · later + (1 − θ) · earlier, and its change over the step. Without θ it is 1. */
export function overSteps(levels: tf.Tensor, theta?: tf.Tensor): { value: tf.Tensor; change: tf.Tensor } {
  const [earlier, later] = pairs(levels, 0);
  const change = tf.sub(later, earlier);
  return { value: theta ? tf.add(earlier, tf.mul(theta, change)) : later, change };
}

/** A field of the shape [t, ...space] at each node, and at its neighbours: before and after it, axis by axis. */
export interface Neighbourhood {
  here: tf.Tensor;
  around: tf.Tensor[];
}

/** The Neumann constraint is here: a node on a wall has its inner neighbour on both sides. */
export function neighbourhood(field: tf.Tensor): Neighbourhood {
  const around = field.shape.slice(1).flatMap((nodes, index) => {
    const axis = index + 1;
    const ghosted = tf.concat([range(field, axis, 1, 1), field, range(field, axis, nodes - 2, 1)], axis);
    return [range(ghosted, axis, 0, nodes), range(ghosted, axis, 2, nodes)];
  });
  return { here: field, around };
}
