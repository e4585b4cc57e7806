import * as tf from "@tensorflow/tfjs";

/** As tf.grads, but an input on which the result does not depend gets undefined, not an error. */
export function gradientsOf(result: () => tf.Tensor, inputs: tf.Tensor[]): (tf.Tensor | undefined)[] {
  return tf.engine().gradients(result, inputs, undefined, true).grads;
}
