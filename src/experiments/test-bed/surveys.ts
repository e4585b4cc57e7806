import { type Random, seededRandom } from "../../common/random.js";
import { multiplyBy, sum } from "../../numerics/vectors.js";
import { createGrid } from "../../problem/grid.js";
import { nestOn, sample, spaceCoordinates } from "../../problem/sample.js";
import type { GeneralSpec, ProblemSpec } from "../../problem/spec.js";
import type { Fields } from "../../solver/types.js";
import { flatten } from "../nodes.js";
import type { Game } from "./games.js";
import { randomGame } from "./games.js";

function drawCounts(shares: Float64Array, people: number, { uniform }: Random): number[] {
  const counts = Array.from(shares, () => 0);
  for (let person = 0; person < people; person++) {
    let node = 0;
    for (let rest = uniform() - shares[0]; rest > 0 && node < shares.length - 1; rest -= shares[node]) node++;
    counts[node]++;
  }
  return counts;
}

/** A game that is seen only through simulated surveys at its first times, with its density scaled to unit mass. */
export function surveyed(
  { problem, truth, strength, shape }: Game & { truth: Fields },
  { surveys, people, seed }: { surveys: number; people: number; seed: number },
): Game & { truth: Fields } {
  const { cells, times } = createGrid(problem);
  const random = seededRandom(seed);
  const masses = truth.m.map((level) => sum(multiplyBy(flatten(level), cells)));
  const m = flatten(truth.m).map((value, i) => value / masses[Math.floor(i / cells.length)]);
  const observations = times.slice(0, surveys).map((t, level) => ({
    t,
    counts: drawCounts(multiplyBy(m.slice(level * cells.length, (level + 1) * cells.length), cells), people, random),
  }));
  const scaled = strength * masses[0];
  const seen: ProblemSpec = {
    ...problem,
    kernel: `${scaled} * ${shape}`,
    m0: undefined,
    terminal: undefined,
    observations,
  };
  return {
    problem: { ...seen, diffusion: problem.diffusion },
    strength: scaled,
    shape,
    truth: { u: truth.u, m: nestOn(createGrid(problem), m) },
  };
}

/** A random game with a random smooth reward, which its problem leaves as the unknown V. `truth` has it at the nodes. */
export async function rewardedGame(
  seed: number,
  grid: ProblemSpec["grid"],
  sampling: { surveys: number; people: number },
): Promise<{ problem: GeneralSpec; reward: string; truth: Float64Array }> {
  const { uniform } = seededRandom(-seed);
  const upTo = (size: number): string => (size * (2 * uniform() - 1)).toFixed(2);
  const reward = [
    `${upTo(0.5)} * cos(pi * x) + ${upTo(0.5)} * sin(pi * x / 2)`,
    `${upTo(1)} * x^2 + ${upTo(0.5)} * x`,
    `${(0.5 + 0.5 * uniform()).toFixed(2)} * exp(-${(2 + 5 * uniform()).toFixed(1)} * (x - ${upTo(0.5)})^2)`,
  ][seed % 3];
  const { problem } = surveyed(await randomGame(seed, grid, { source: reward }), { ...sampling, seed });
  const truth = sample("reward", reward, spaceCoordinates(createGrid(problem)));
  return { problem: { ...problem, source: "V", unknowns: { V: { of: ["x"], guess: 0 } } }, reward, truth };
}
