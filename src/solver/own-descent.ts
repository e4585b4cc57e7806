import * as tf from "@tensorflow/tfjs";
import { toTensor } from "../backend/tensors.js";
import { InputError } from "../common/errors.js";
import { fieldOf, ROLES } from "../functional/fields.js";
import { createObjective } from "../functional/objective.js";
import { startingFields } from "../functional/start.js";
import { TensorFunctional } from "../functional/tensors/functional.js";
import { range } from "../functional/tensors/stencils.js";
import { product, split } from "../numerics/vectors.js";
import { withEnds } from "../problem/grid.js";
import { parseProblem } from "../problem/schema.js";
import type { GeneralSpec } from "../problem/spec.js";
import { Projection } from "./projection.js";

/** u and m as tensors of the shape [t, ...space], or with `populations` [population, t, ...space]. */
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
export function createFunctional(problem: GeneralSpec): Functional {
  const objective = createObjective(parseProblem(problem));
  const { grid, populations, spec } = objective.problem;
  const oneField = [grid.times.length, ...spec.grid.space];
  const shape = spec.populations ? [populations.length, ...oneField] : oneField;
  const functional = new TensorFunctional(objective);
  const projection = new Projection(objective);
  const stacked = (u: tf.Tensor, m: tf.Tensor): tf.Tensor => {
    const wrong = [u, m].find((field) => !tf.util.arraysEqual(field.shape, shape));
    if (wrong) throw new InputError(`u and m must have the shape [${shape}], but found [${wrong.shape}]`);
    const pairs = tf.concat(
      [u, m].map((field) => tf.reshape(field, [populations.length, -1])),
      1,
    );
    const closed = tf.reshape(pairs, [-1, ...oneField]);
    return grid.shape.reduce((state, nodes, axis) => range(state, axis + 2, 0, nodes), closed);
  };
  const projected = (state: Float64Array): FieldTensors => {
    const fields = split(withEnds(projection.project(state), grid), 2 * populations.length);
    const [u, m] = ROLES.map((role) => {
      const values = new Float64Array(product(shape));
      for (const own of populations.keys()) values.set(fields[fieldOf(own, role)], own * fields[0].length);
      return toTensor(values, shape);
    });
    return { u, m };
  };
  return {
    J: (u, m) => tf.tidy(() => functional.evaluate(stacked(u, m)).J),
    start: () => projected(startingFields(objective)),
    project: (u, m) => projected(Float64Array.from(tf.tidy(() => stacked(u, m).dataSync()))),
    dispose: () => functional.dispose(),
  };
}
