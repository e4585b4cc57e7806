import { InputError } from "../common/errors.js";
import { seededRandom } from "../common/random.js";
import { norm } from "../numerics/vectors.js";
import { nest } from "../problem/sample.js";
import type { ProblemSpec } from "../problem/spec.js";
import { dataAtNodes, dataNames } from "./nodes.js";

export const PAPER_NOISE_LEVEL = 0.03;

/**
 * The problem under the paper's noise model, with the noise's standard deviation stated. Each node of u0 and m0 gets
 * level × ‖data‖₂ × U(−1, 1): the norm is the whole vector's, so the same level is more noise on a finer grid.
 */
export function withPaperNoise(problem: ProblemSpec, level: number, seed: number): ProblemSpec {
  const random = seededRandom(seed);
  const noisy = { ...problem };
  const names = dataNames(problem).filter((each) => problem[each] !== undefined);
  if (names.length === 0)
    throw new InputError("noiseLevel: it adds noise to u0, terminal and m0, but the problem has none");
  for (const name of names) {
    const data = dataAtNodes(problem, name);
    const amplitude = level * norm(data);
    noisy[name] = nest(
      data.map((value) => value + amplitude * (2 * random.uniform() - 1)),
      problem.grid.space,
    );
    // An equilibrium holds its data as they are.
    if (name === "terminal" || problem.terminal !== undefined) continue;
    noisy.noise = { ...noisy.noise, [name]: Math.hypot(amplitude / Math.sqrt(3), problem.noise?.[name] ?? 0) };
  }
  return noisy;
}
