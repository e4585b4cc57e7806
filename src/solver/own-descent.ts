import * as tf from "@tensorflow/tfjs";
import { toTensor } from "../backend/tensors.js";
import { InputError } from "../common/errors.js";
import { createObjective, startingFields } from "../functional/objective.js";
import { TensorFunctional } from "../functional/tensors/functional.js";
import { split } from "../numerics/vectors.js";
import { parseProblem } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import { Projection } from "./projection.js";

/** u and m as tensors of the shape [t, ...space]. */
export interface FieldTensors {
  u: tf.Tensor;
  m: tf.Tensor;
}

/** The pieces of a descent of one's own. The caller disposes of the tensors that these return. */
export interface Functional {
  /** Differentiable by tf.grad. The Neumann constraint is built in. */
  J(u: tf.Tensor, m: tf.Tensor): tf.Scalar;
  /** The initial data, held constant in time. */
  start(): FieldTensors;
  /** The nearest fields that meet the method's other constraints. */
  project(u: tf.Tensor, m: tf.Tensor): FieldTensors;
  dispose(): void;
}

/** J for a problem as a tensor function, on the caller's active backend. */
export function createFunctional(problem: ProblemSpec): Functional {
  const objective = createObjective(parseProblem(problem));
  const { grid } = objective.problem;
  const shape = [grid.times.length, ...grid.shape];
  const functional = new TensorFunctional(objective);
  const projection = new Projection(objective);
  const checkShapes = (...fields: tf.Tensor[]): void => {
    const wrong = fields.find((field) => !tf.util.arraysEqual(field.shape, shape));
    if (wrong) throw new InputError(`u and m must have the shape [${shape}], but found [${wrong.shape}]`);
  };
  const projected = (fields: Float64Array): FieldTensors => {
    const [u, m] = split(projection.project(fields), 2).map((field) => toTensor(field, shape));
    return { u, m };
  };
  return {
    J(u, m) {
      checkShapes(u, m);
      return functional.J(u, m);
    },
    start: () => projected(startingFields(objective)),
    project(u, m) {
      checkShapes(u, m);
      return projected(Float64Array.from([...u.dataSync(), ...m.dataSync()]));
    },
    dispose: () => functional.dispose(),
  };
}
