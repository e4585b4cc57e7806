import { type Random, seededRandom } from "../../common/random.js";
import { resample } from "../../numerics/interpolation.js";
import { largestMagnitude } from "../../numerics/vectors.js";
import { createGrid, spreadOver } from "../../problem/grid.js";
import { nestOn } from "../../problem/sample.js";
import type { ProblemSpec } from "../../problem/spec.js";
import { solve } from "../../solver/solve.js";
import type { Fields } from "../../solver/types.js";
import { flatten } from "../nodes.js";

/** The truth comes from a grid this many times finer. */
const REFINEMENT = 4;
/** Games are drawn again until their density has no peak above this, which a coarse grid could not follow. */
const HIGHEST_PEAK = 3;

/** A classical game in one dimension, whose kernel is `strength` times `shape`. */
export interface Game {
  problem: ProblemSpec & { diffusion: number };
  strength: number;
  shape: string;
}

function drawGame({ uniform }: Random, grid: ProblemSpec["grid"]): Game {
  const between = (low: number, high: number): number => Number((low + (high - low) * uniform()).toFixed(3));
  const oneOf = <Each>(...choices: Each[]): Each => choices[Math.floor(uniform() * choices.length)];
  const bump = (): string => `exp(-${between(4, 14)} * (x - ${between(-0.5, 0.5)})^2)`;
  const wave = (size: number): string =>
    `${between(-size, size)} * sin(pi * x / 2) + ${between(-size, size)} * cos(pi * x)`;
  const shape = oneOf(
    "x * y",
    "(x - y)^2",
    `exp(-${between(2, 8)} * (x - y)^2)`,
    "cos(pi * (x - y) / 2)",
    "sin(2 * (x - y))",
  );
  const strength = oneOf(-1, 1) * between(0.2, 1);
  const problem = {
    horizon: between(0.5, 1.5),
    grid,
    diffusion: Number((0.04 * 15 ** uniform()).toFixed(4)),
    r: oneOf(-1, -1, -1, between(-2, -0.5)),
    kernel: `${strength} * ${shape}`,
    source: oneOf<string | number>(0, wave(0.3), `(${wave(0.4)}) * cos(${between(1, 4)} * t)`),
    m0: oneOf(`0.1 + ${bump()}`, `0.05 + 0.7 * ${bump()} + 0.5 * ${bump()}`, `0.5 + ${wave(0.2)}`),
    terminal: oneOf<string | number>(
      0,
      wave(0.2),
      wave(0.4),
      `${between(-0.4, 0.4)} * exp(-${between(2, 6)} * (x - ${between(-0.5, 0.5)})^2)`,
    ),
  };
  return { problem, strength, shape };
}

/** A seeded random game, and its equilibrium at the nodes of the grid, from a finer one. */
export async function randomGame(
  seed: number,
  grid: ProblemSpec["grid"],
  change: Partial<Game["problem"]> = {},
): Promise<Game & { truth: Fields }> {
  const random = seededRandom(seed);
  const sizes = [grid.time, ...grid.space];
  const [time, ...space] = sizes.map((nodes) => REFINEMENT * (nodes - 1) + 1);
  for (;;) {
    const drawn = drawGame(random, grid);
    const game = { ...drawn, problem: { ...drawn.problem, ...change } };
    const fine = await solve({ ...game.problem, grid: { space, time } }, { maxIterations: 0 });
    if (fine.status !== "converged" || largestMagnitude(flatten(fine.m)) > HIGHEST_PEAK) continue;
    const [u, m] = [fine.u, fine.m].map((field) =>
      nestOn(createGrid(game.problem), resample(flatten(field), [time, ...space], sizes)),
    );
    return { ...game, truth: { u, m } };
  }
}

/** The forecast that starts from a game's truth. Its noise is that share of each field's spread, and is not stated. */
export function forecastOf(
  { problem, truth }: Game & { truth: Fields },
  noiseLevel: number,
  seed: number,
): ProblemSpec {
  const { normal } = seededRandom(seed);
  const [u0, m0] = [truth.u[0], truth.m[0]].map(flatten).map((values) => {
    const deviation = noiseLevel * spreadOver(createGrid(problem), values);
    return Array.from(values, (value) => value + deviation * normal());
  });
  return { ...problem, terminal: undefined, u0, m0 };
}
