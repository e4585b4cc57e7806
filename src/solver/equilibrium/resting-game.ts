import { CompiledFunctional } from "../../functional/compiled.js";
import type { PerRole } from "../../functional/fields.js";
import { M, U } from "../../functional/fields.js";
import { createObjective } from "../../functional/objective.js";
import { addScaled, largestMagnitude, split } from "../../numerics/vectors.js";
import type { GeneralSpec } from "../../problem/spec.js";
import { ALL_VALUES } from "../../problem/unknowns.js";
import { RootMetric } from "../metric/root.js";

const MOST_STEPS = 100;
/** The change of the fields, relative to them, at which they are at rest. */
const TOLERANCE = 1e-7;

/** A stationary game that is solved again and again under other rewards, on one graph and without pausing. */
export class RestingGame {
  private readonly functional: CompiledFunctional;

  /** The game's `source` is left open. */
  constructor(spec: GeneralSpec) {
    const objective = createObjective({ ...spec, stationary: true });
    const {
      populations: [population],
      grid,
      unknowns,
    } = objective.problem;
    const source = { values: Float64Array.of(0), shape: [1, ...grid.shape], formula: ALL_VALUES };
    const populations = [{ ...population, coefficients: { ...population.coefficients, source } }];
    const problem = { ...objective.problem, populations, unknowns: unknowns.at(new Float64Array(grid.size)) };
    this.functional = new CompiledFunctional({ ...objective, problem });
  }

  /** The fields at rest under this source, by Newton's steps from those given. None lets u more than double. */
  under(source: Float64Array, start: PerRole<Float64Array>): PerRole<Float64Array> {
    const { objective } = this.functional;
    const problem = { ...objective.problem, unknowns: objective.problem.unknowns.at(source) };
    const functional = new CompiledFunctional({ ...objective, problem }, this.functional);
    const metric = new RootMetric();
    const fields = Float64Array.of(...start[U], ...start[M]);
    const [u, m] = split(fields, 2);
    for (let steps = 0, size = Infinity; steps < MOST_STEPS && size > TOLERANCE; steps++) {
      const change = metric.precondition(functional.at(fields.slice()));
      const sizes = split(change, 2).map((each, role) => largestMagnitude(each) / (1 + largestMagnitude([u, m][role])));
      addScaled(fields, -Math.min(1, 1 / sizes[U]), change);
      size = Math.max(...sizes);
    }
    return [u, m];
  }
}
