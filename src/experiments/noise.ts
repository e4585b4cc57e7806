import { InputError } from "../common/errors.js";
import { seededRandom } from "../common/random.js";
import { norm } from "../numerics/vectors.js";
import { discretise } from "../problem/problem.js";
import { nestOn } from "../problem/sample.js";
import type { CrowdSpec, GeneralSpec } from "../problem/spec.js";

export const PAPER_NOISE_LEVEL = 0.03;

/**
 * The problem under the paper's noise model, with the noise's standard deviation stated. Each node of u0 and m0 gets
 * level × ‖data‖₂ × U(−1, 1): the norm is the whole vector's, so the same level is more noise on a finer grid.
 */
export function withPaperNoise<Spec extends GeneralSpec>(spec: Spec, level: number, seed: number): Spec {
  const random = seededRandom(seed);
  const { grid, populations } = discretise(spec);
  const changes = populations.map((population) => {
    const given = (["u0", "terminal", "m0"] as const).filter((name) => population.spec[name] !== undefined);
    const names = given.filter((name) => name !== "terminal" || !population.terminalCost);
    if (names.length === 0)
      throw new InputError("noiseLevel: it adds noise to u0, terminal and m0, but the problem has none");
    const noisy: CrowdSpec = {};
    for (const name of names) {
      const data = population[name] as Float64Array;
      const amplitude = level * norm(data);
      [noisy[name]] = nestOn(
        grid,
        data.map((value) => value + amplitude * (2 * random.uniform() - 1)),
      );
      // An equilibrium holds its data as they are.
      if (name === "terminal" || population.terminal || population.target || spec.stationary) continue;
      const { noise } = population.spec;
      noisy.noise = { ...noise, ...noisy.noise, [name]: Math.hypot(amplitude / Math.sqrt(3), noise?.[name] ?? 0) };
    }
    return noisy;
  });
  if (!spec.populations) return { ...spec, ...changes[0] };
  return { ...spec, populations: spec.populations.map((own, index) => ({ ...own, ...changes[index] })) };
}
