import type { Point } from "../functional/compiled.js";
import { fieldAt, fieldOf, M, timesOf } from "../functional/fields.js";
import { held } from "../functional/formulation.js";
import type { Objective } from "../functional/objective.js";
import { projectDensity } from "../numerics/simplex.js";
import { addScaled, dot } from "../numerics/vectors.js";

/**
 * The constraints on the stored nodes: data that are held exactly and, where the method asks, densities of fixed mass
 * that are not negative. The Neumann constraint lives in the ghost nodes, which J mirrors afresh from the projected fields.
 */
export class Projection {
  private readonly floor: number;

  /** Unless `bounded`, a density keeps its mass but may go negative. */
  constructor(
    private readonly objective: Objective,
    bounded: boolean = true,
  ) {
    this.floor = bounded && objective.keepsDensity ? 0 : -Infinity;
  }

  /** Moves the fields, in place, to the nearest ones that meet the constraints. */
  project(fields: Float64Array): Float64Array {
    const {
      keepsMass,
      problem: { grid, populations },
    } = this.objective;
    for (const condition of held(this.objective)) fieldAt(fields, condition, grid).set(condition.values);
    for (const [own, { mass }] of keepsMass ? populations.entries() : [])
      for (const m of timesOf(fields, fieldOf(own, M), grid)) projectDensity(m, grid.cells, mass, this.floor);
    return fields;
  }

  /** The point after a step, if any, and the projection. */
  move({ functional, fields }: Point, step?: Float64Array, length: number = 1): Point {
    return functional.at(this.project(step ? addScaled(fields.slice(), length, step) : fields.slice()));
  }

  /** The part of a gradient that the held data and the masses let a descent follow. */
  tangent(gradient: Float64Array): Float64Array {
    const {
      keepsMass,
      problem: { grid, populations },
    } = this.objective;
    const { cells } = grid;
    const [projected, squared] = [gradient.slice(), dot(cells, cells)];
    for (const condition of held(this.objective)) fieldAt(projected, condition, grid).fill(0);
    for (const own of keepsMass ? populations.keys() : [])
      for (const onM of timesOf(projected, fieldOf(own, M), grid)) addScaled(onM, -dot(cells, onM) / squared, cells);
    return projected;
  }
}
