import * as tf from "@tensorflow/tfjs";
import { onFloat64 } from "../../backend/float64/register.js";
import { toTensor } from "../../backend/tensors.js";
import { repeatInto, split } from "../../numerics/vectors.js";
import { spreadOver } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import { U } from "../formulation.js";
import { coefficientsOf } from "../tensors/coefficients.js";
import { interaction, localTerms } from "../tensors/equations.js";
import { neighbourhood } from "../tensors/stencils.js";

/**
 * The variation in u that the rewards and the drift sustain against diffusion, with the fields held as they start: the
 * largest spread of L1's other terms, times the time for which they act before the slowest mode has mixed.
 */
export function forcedVariation(problem: Problem, u0: Float64Array, m0: Float64Array): number {
  const { grid, diffusion } = problem;
  const steps = grid.times.length - 1;
  let forcing!: Float64Array;
  onFloat64(() =>
    tf.tidy(() => {
      const [u, m] = [u0, m0].map((values) =>
        toTensor(repeatInto(new Float64Array(steps * grid.size), values), [steps, ...grid.shape]),
      );
      const coefficients = coefficientsOf({ ...problem, diffusion: 0 }, new Float64Array(steps).fill(1));
      const terms = tf.add(
        localTerms(neighbourhood(u), neighbourhood(m), coefficients)[U],
        interaction(m, coefficients),
      );
      forcing = terms.dataSync() as unknown as Float64Array;
    }),
  );
  const longestSide = Math.max(...grid.spacings.map((h, axis) => h * (grid.shape[axis] - 1)));
  const mixingRate = diffusion * (Math.PI / longestSide) ** 2;
  return Math.max(...split(forcing, steps).map((level) => spreadOver(grid, level))) / (mixingRate + 1 / grid.horizon);
}
