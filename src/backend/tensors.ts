import * as tf from "@tensorflow/tfjs";
import { isUniform } from "../numerics/vectors.js";

/** A tensor at the full precision of the active backend; tf.tensor would round to float32. */
export function toTensor(values: Float64Array, shape: number[]): tf.Tensor {
  if (tf.getBackend() !== "float64") return tf.tensor(new Float32Array(values), shape);
  return tf.engine().makeTensor(values as unknown as Float32Array, shape, "float32");
}

/** A number at the full precision of the active backend; tf.scalar and literals would round to float32. */
export function constant(value: number): tf.Scalar {
  return toTensor(Float64Array.of(value), []) as tf.Scalar;
}

/** Values that are all the same become a scalar, which broadcasts and is cheaper. */
export function compactTensor(values: Float64Array, shape: number[]): tf.Tensor {
  return isUniform(values) ? constant(values[0]) : toTensor(values, shape);
}

/** Reads a tensor and disposes of it. */
export async function take(tensor: tf.Tensor): Promise<Float64Array> {
  try {
    const values: ArrayLike<number> = await tensor.data();
    return values instanceof Float64Array ? values : new Float64Array(values);
  } finally {
    tensor.dispose();
  }
}
