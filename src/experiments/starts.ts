import { type Random, seededRandom } from "../common/random.js";
import { fieldOf, M, U } from "../functional/fields.js";
import { unravel } from "../numerics/lattice.js";
import { addScaled, norm } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import { isAtRest } from "../problem/grid.js";
import { discretise } from "../problem/problem.js";
import { nestOn } from "../problem/sample.js";
import type { GeneralSpec } from "../problem/spec.js";
import type { Fields, StartingFields } from "../solver/types.js";
import { heldFields } from "./nodes.js";

export const STARTS = ["constant", "smooth", "rough"] as const;
export type StartName = (typeof STARTS)[number];

/** The disturbance's root mean square, as a fraction of the data's. */
const SIZE = 0.5;
const WAVES = 6;
const HIGHEST_MODE = 3;

/** A disturbance at the node with indices [t, x, …]. */
type Disturbance = (index: number[]) => number;

/** A few low cosines in space, which meet the wall condition, growing from 0 at t = 0. */
function smoothDisturbance({ shape, steps }: Grid, random: Random): Disturbance {
  const waves = Array.from({ length: WAVES }, () => ({
    amplitude: random.normal(),
    power: random.uniform() < 0.5 ? 1 : 2,
    modes: shape.map(() => Math.floor(random.uniform() * (HIGHEST_MODE + 1))),
  }));
  return ([level, ...node]) =>
    waves.reduce((sum, { amplitude, power, modes }) => {
      const inSpace = modes.reduce(
        (product, mode, axis) => product * Math.cos((Math.PI * mode * node[axis]) / (shape[axis] - 1)),
        1,
      );
      return sum + amplitude * (level / steps) ** power * inSpace;
    }, 0);
}

/** The initial data held constant and, after t = 0, disturbed by low cosines (smooth) or white noise (rough). */
export function randomStart(spec: GeneralSpec, kind: "smooth" | "rough", seed: number): Fields & StartingFields {
  const random = seededRandom(seed);
  const problem = discretise(spec);
  const { grid } = problem;
  // A game at rest has its one time disturbed, as the last of two.
  const [shape, first] = [[grid.times.length, ...grid.shape], isAtRest(grid) ? grid.size : 0];
  const fields = heldFields(problem).map((values) => {
    const rough: Disturbance = ([level]) => (level === 0 ? 0 : random.normal());
    const disturbance = kind === "rough" ? rough : smoothDisturbance(grid, random);
    const offsets = values.map((_, index) => disturbance(unravel(first + index, shape.with(0, grid.steps + 1))));
    return nestOn(grid, addScaled(values, (SIZE * norm(values)) / norm(offsets), offsets));
  });
  const populations = problem.populations.map((_, own) => ({ u: fields[fieldOf(own, U)], m: fields[fieldOf(own, M)] }));
  return { ...populations[0], ...(spec.populations && { populations }) };
}
