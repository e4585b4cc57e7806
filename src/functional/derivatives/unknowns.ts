import * as tf from "@tensorflow/tfjs";
import { onFloat64 } from "../../backend/float64/register.js";
import { constant, toTensor } from "../../backend/tensors.js";
import { split } from "../../numerics/vectors.js";
import type { Objective } from "../objective.js";
import { TensorFunctional } from "../tensors/functional.js";
import { gradientsOf } from "../tensors/gradients.js";

/**
 * The derivative of the residuals by each unknown, at given fields. TensorFlow.js has no forward mode, but the gradient
 * of y · residuals by an unknown is linear in y, and its own gradient by y is that derivative.
 */
export function residualsByUnknowns(objective: Objective, fields: Float64Array): Float64Array[] {
  const { unknowns, grid } = objective.problem;
  const names = Object.keys(unknowns);
  const derivative = (name: string): Float64Array => {
    const [u, m] = split(fields, 2).map((field) => toTensor(field, [grid.times.length, ...grid.shape]));
    const variables = Object.fromEntries(names.map((each) => [each, constant(unknowns[each])]));
    const y = tf.ones([2, objective.steps, ...grid.shape]);
    const weighted = (): tf.Tensor =>
      tf.sum(tf.mul(y, tf.stack(new TensorFunctional(objective, variables).residuals(u, m))));
    const [byY] = gradientsOf(() => gradientsOf(weighted, [variables[name]])[0] ?? constant(0), [y]);
    return new Float64Array(byY ? byY.dataSync() : new Float64Array(y.size));
  };
  return names.map((name) =>
    onFloat64(() => tf.tidy(() => derivative(name) as unknown as Float32Array) as unknown as Float64Array),
  );
}
