import { type Random, seededRandom } from "../common/random.js";
import { addScaled, norm } from "../numerics/vectors.js";
import { unravel } from "../problem/grid.js";
import type { NodeValues, ProblemSpec } from "../problem/spec.js";
import type { Fields } from "../solver/types.js";
import { flatten, heldConstant, nestField } from "./nodes.js";

export const STARTS = ["constant", "smooth", "rough"] as const;
export type StartName = (typeof STARTS)[number];

/** The disturbance's root mean square, as a fraction of the data's. */
const SIZE = 0.5;
const WAVES = 6;
const HIGHEST_MODE = 3;

/** A disturbance at the node with indices [t, x, …]. */
type Disturbance = (index: number[]) => number;

/** A few low cosines in space, which meet the wall condition, growing from 0 at t = 0. */
function smoothDisturbance({ grid }: ProblemSpec, random: Random): Disturbance {
  const waves = Array.from({ length: WAVES }, () => ({
    amplitude: random.normal(),
    power: random.uniform() < 0.5 ? 1 : 2,
    modes: grid.space.map(() => Math.floor(random.uniform() * (HIGHEST_MODE + 1))),
  }));
  return ([level, ...node]) =>
    waves.reduce((sum, { amplitude, power, modes }) => {
      const shape = modes.reduce(
        (product, mode, axis) => product * Math.cos((Math.PI * mode * node[axis]) / (grid.space[axis] - 1)),
        1,
      );
      return sum + amplitude * (level / (grid.time - 1)) ** power * shape;
    }, 0);
}

/** The initial data held constant and, after t = 0, disturbed by low cosines (smooth) or white noise (rough). */
export function randomStart(problem: ProblemSpec, kind: "smooth" | "rough", seed: number): Fields {
  const random = seededRandom(seed);
  const shape = [problem.grid.time, ...problem.grid.space];
  const disturb = (field: NodeValues[]): NodeValues[] => {
    const rough: Disturbance = ([level]) => (level === 0 ? 0 : random.normal());
    const disturbance = kind === "rough" ? rough : smoothDisturbance(problem, random);
    const values = flatten(field);
    const offsets = values.map((_, index) => disturbance(unravel(index, shape)));
    return nestField(addScaled(values, (SIZE * norm(values)) / norm(offsets), offsets), problem);
  };
  const { u, m } = heldConstant(problem);
  return { u: disturb(u), m: disturb(m) };
}
