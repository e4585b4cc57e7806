import { Penalty } from "../../functional/derivatives/penalty.js";
import { unitsOf } from "../../functional/formulation.js";
import { sobolevNorm } from "../../functional/methods/paper.js";
import type { Objective } from "../../functional/objective.js";
import type { Projection } from "../projection.js";
import { LinearSystem } from "./linear-system.js";
import type { Metric } from "./metric.js";

// Metrics that are the same at every point.

export function euclideanMetric(projection: Projection): Metric {
  return {
    precondition: (point, gradient) => projection.tangent(gradient, point.fields),
    toStep: (move) => move,
    solve: (vector) => projection.tangent(vector),
  };
}

/** The gradient in H^k, as in the paper's descent (8.4). */
export function sobolevMetric(objective: Objective): Metric {
  const terms = sobolevNorm(
    objective.problem.grid,
    objective.parameters.sobolevOrder,
    1,
    unitsOf(objective.parameters),
  );
  const system = new LinearSystem(objective);
  system.use({ penalty: new Penalty(objective.problem.grid, terms) });
  const whitened = (vector: Float64Array): Float64Array => system.solve(vector, 0).x;
  return {
    precondition: (_, gradient) => whitened(gradient),
    toStep: (move) => system.unwhiten(move),
    solve: (vector) => system.unwhiten(whitened(vector)),
  };
}
