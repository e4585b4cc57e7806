import type { Point } from "../functional/compiled.js";
import { held } from "../functional/formulation.js";
import { levelOf, type Objective } from "../functional/objective.js";
import { addScaled, dot, largestMagnitude, smallest, split } from "../numerics/vectors.js";

/** A relative error in mass that is only rounding. */
const ROUNDING = 1e-13;

/** The nearest density with this mass is max(m − level, floor); the level is found by Michelot's iteration. */
function projectDensity(m: Float64Array, cells: Float64Array, mass: number, floor: number): void {
  if (smallest(m) >= floor && Math.abs(dot(cells, m) - mass) <= ROUNDING * mass) return;
  let level = -Infinity;
  for (;;) {
    let excess = -mass;
    let volume = 0;
    for (let node = 0; node < m.length; node++) {
      if (m[node] - level <= floor) continue;
      excess += cells[node] * m[node];
      volume += cells[node];
    }
    if (!(excess / volume > level)) break;
    level = excess / volume;
  }
  for (let node = 0; node < m.length; node++) m[node] = Math.max(m[node] - level, floor);
}

/**
 * The constraints on the stored nodes: data that are held exactly and, where the method asks, a non-negative density
 * of fixed mass. The Neumann constraint lives in the ghost nodes, which J mirrors afresh from the projected fields.
 */
export class Projection {
  /** Whether the density is kept non-negative now. */
  bounded: boolean;

  /** With `relaxed`, the density may go negative until `tighten` is called. */
  constructor(
    private readonly objective: Objective,
    relaxed: boolean = false,
  ) {
    this.bounded = objective.keepsDensity && !relaxed;
  }

  private get floor(): number {
    return this.bounded ? 0 : -Infinity;
  }

  /** Brings in the bound if these fields break it by more than `allowance` times their peak, and says whether it did. */
  tighten(fields: Float64Array, allowance: number = 0): boolean {
    const m = split(fields, 2)[1];
    if (this.bounded || !this.objective.keepsDensity || smallest(m) >= -allowance * largestMagnitude(m)) return false;
    this.bounded = true;
    return true;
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
