import * as tf from "@tensorflow/tfjs";
import { toTensor } from "../tensors.js";
import type { Arrays, Float64Backend, Kernel } from "./storage.js";

/**
 * Runs tensor code once on the active float64 backend, and returns a function that repeats its kernel calls for other
 * values of the argument. That skips the engine's bookkeeping, which on a small grid costs more than the arithmetic.
 * The code must not branch on values. Every intermediate array is kept for reuse.
 */
export function trace(
  operation: (argument: tf.Tensor) => tf.Tensor,
  values: Float64Array,
  shape: number[],
): { result: Float64Array; replay(values: Float64Array): Float64Array } {
  const backend = tf.backend() as Float64Backend;
  const steps: (() => void)[] = [];
  const record = (kernel: Kernel, inputs: never, attributes: never): ReturnType<Kernel> => {
    const read = new Map<object, Float64Array>();
    const written: ReturnType<Arrays["output"]>[] = [];
    const recorder: Arrays = {
      values: (tensor) => read.set(tensor.dataId, backend.values(tensor)).get(tensor.dataId) as Float64Array,
      output: (outputShape, dtype) => written[written.push(backend.output(outputShape, dtype)) - 1],
      incRef: (dataId) => backend.incRef(dataId),
    };
    const outputs = kernel(recorder, inputs, attributes);
    let next = 0;
    const player: Arrays = {
      values: ({ dataId }) => read.get(dataId) as Float64Array,
      output: () => written[next++ % written.length],
      incRef: () => undefined,
    };
    // A kernel that wrote nothing only gave its input another shape.
    if (written.length > 0) steps.push(() => kernel(player, inputs, attributes));
    return outputs;
  };

  let input!: Float64Array;
  let output!: Float64Array;
  backend.recorder = record;
  try {
    tf.tidy(() => {
      const argument = toTensor(values, shape);
      input = backend.values(argument);
      output = backend.values(operation(argument));
    });
  } finally {
    backend.recorder = undefined;
  }
  return {
    result: output.slice(),
    replay(others) {
      input.set(others);
      for (const step of steps) step();
      return output.slice();
    },
  };
}
