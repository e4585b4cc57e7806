import { CompiledFunctional } from "../../functional/compiled.js";
import { unitsOf } from "../../functional/formulation.js";
import { sobolevNorm } from "../../functional/methods/paper.js";
import type { Objective } from "../../functional/objective.js";
import type { Projection } from "../projection.js";
import { LinearSystem } from "./linear-system.js";
import type { InvertibleMetric } from "./metric.js";

// Metrics that are the same at every point.

export function euclideanMetric(projection: Projection): InvertibleMetric {
  return {
    precondition: (_, gradient) => projection.tangent(gradient),
    toStep: (move) => move,
    solve: (vector) => projection.tangent(vector),
  };
}

/** The gradient in H^k, as in the paper's descent (8.4). */
export function sobolevMetric(objective: Objective, fields: Float64Array): InvertibleMetric {
  const { problem, parameters } = objective;
  const penalty = sobolevNorm(problem, parameters.sobolevOrder, 1, unitsOf(parameters));
  const norm = new CompiledFunctional({ ...objective, penalty, centring: false, term: undefined });
  const system = new LinearSystem(norm.objective);
  system.use({ point: norm.at(fields), penaltyOnly: true });
  const whitened = (vector: Float64Array): Float64Array => system.solve(vector, 0).x;
  return {
    precondition: (_, gradient) => whitened(gradient),
    toStep: (move) => system.unwhiten(move),
    solve: (vector) => system.unwhiten(whitened(vector)),
  };
}
