import * as tf from "@tensorflow/tfjs";

// Stencils along one axis of a tensor. Only slice and concat move data: their gradients are right on every backend.

export function range(field: tf.Tensor, axis: number, start: number, length: number): tf.Tensor {
  return tf.slice(field, field.shape.map(() => 0).with(axis, start), field.shape.with(axis, length));
}

/** Each pair of neighbours along an axis. */
export function neighbours(field: tf.Tensor, axis: number): [before: tf.Tensor, after: tf.Tensor] {
  const pairs = field.shape[axis] - 1;
  return [range(field, axis, 0, pairs), range(field, axis, 1, pairs)];
}

/** Not yet divided by the spacing. */
export function difference(field: tf.Tensor, axis: number): tf.Tensor {
  const [before, after] = neighbours(field, axis);
  return tf.sub(after, before);
}

/** Twice the mean of neighbours: from nodes to faces, or from faces to nodes. */
export function pairSum(field: tf.Tensor, axis: number): tf.Tensor {
  return tf.add(...neighbours(field, axis));
}

/** The Neumann constraint: a ghost node beyond each wall, equal to the node just inside. */
export function withGhosts(field: tf.Tensor, axis: number): tf.Tensor {
  return tf.concat([range(field, axis, 1, 1), field, range(field, axis, field.shape[axis] - 2, 1)], axis);
}
