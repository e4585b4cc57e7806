import type { Point } from "../functional/compiled.js";
import { held } from "../functional/formulation.js";
import { levelOf, type Objective } from "../functional/objective.js";
import { projectDensity } from "../numerics/simplex.js";
import { addScaled, dot, split } from "../numerics/vectors.js";

/**
 * The constraints on the stored nodes: data that are held exactly and, where the method asks, a non-negative density
 * of fixed mass. The Neumann constraint lives in the ghost nodes, which J mirrors afresh from the projected fields.
 */
export class Projection {
  private readonly floor: number;

  /** Unless `bounded`, the density keeps its mass but may go negative. */
  constructor(
    private readonly objective: Objective,
    bounded: boolean = true,
  ) {
    this.floor = bounded ? 0 : -Infinity;
  }

  /** Moves the fields, in place, to the nearest ones that meet the constraints. */
  project(fields: Float64Array): Float64Array {
    const { keepsDensity, problem } = this.objective;
    const m = split(fields, 2)[1];
    for (const condition of held(this.objective)) levelOf(fields, condition, problem.grid).set(condition.values);
    if (keepsDensity) {
      for (const level of split(m, problem.grid.times.length))
        projectDensity(level, problem.grid.cells, problem.mass, this.floor);
    }
    return fields;
  }

  /** The point after a step, if any, and the projection. */
  move({ functional, fields }: Point, step?: Float64Array, length: number = 1): Point {
    return functional.at(this.project(step ? addScaled(fields.slice(), length, step) : fields.slice()));
  }

  /** The part of a gradient that the constraints let a descent follow; with `fields`, it minds their bounds too. */
  tangent(gradient: Float64Array, fields: Float64Array = gradient.map(() => 1)): Float64Array {
    const { keepsDensity, problem } = this.objective;
    const { cells, size, times } = problem.grid;
    const projected = gradient.slice();
    const halves = split(projected, 2);
    for (const condition of held(this.objective)) levelOf(projected, condition, problem.grid).fill(0);
    if (!keepsDensity) return projected;
    const { floor } = this;
    const densities = split(split(fields, 2)[1], times.length);
    for (const [time, level] of split(halves[1], times.length).entries()) {
      const m = densities[time];
      const occupied = cells.map((cell, node) => (m[node] > floor ? cell : 0));
      addScaled(level, -dot(occupied, level) / dot(occupied, occupied), cells);
      for (let node = 0; node < size; node++) if (m[node] <= floor) level[node] = Math.min(level[node], 0);
    }
    return projected;
  }
}
