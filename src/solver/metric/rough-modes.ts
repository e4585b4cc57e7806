import type { Objective } from "../../functional/objective.js";
import { dot, multiplyBy, split } from "../../numerics/vectors.js";
import { type Grid, unravel } from "../../problem/grid.js";
import type { Curvature } from "./curvature.js";
import type { ModalCurvature } from "./mode-block.js";

/** −Δ on a cosine mode multiplies it by this. */
function laplacianEigenvalue({ shape, spacings }: Grid, mode: number): number {
  return unravel(mode, shape).reduce(
    (sum, k, axis) => sum + ((2 / spacings[axis]) * Math.sin((Math.PI * k) / (2 * (shape[axis] - 1)))) ** 2,
    0,
  );
}

/** On a rough mode the second derivatives dominate, so it is taken alone, with coefficients averaged over space. */
export function roughModeCurvature(
  objective: Objective,
  { point, springs }: Curvature,
): (mode: number) => ModalCurvature {
  const { steps, r, f, problem } = objective;
  const { grid, diffusion } = problem;
  const volume = grid.cells.reduce((sum, cell) => sum + cell);
  const means = (values: Float64Array): number[] =>
    split(values, steps).map((level) => dot(grid.cells, level) / volume);
  const meanSprings =
    springs &&
    Float64Array.from(
      split(split(springs, 2)[1], steps + 1),
      (level) => level.reduce((sum, each) => sum + each) / volume,
    );
  if (!point) return () => ({ springs: meanSprings });

  const m = split(point.functional.equations.overSteps(point.fields).values, 2)[1];
  const mobility = means(multiplyBy(m, r));
  const reward = means(f);
  const jacobians = new Float64Array(4 * steps);
  return (mode) => {
    const eigenvalue = laplacianEigenvalue(grid, mode);
    for (let step = 0; step < steps; step++) {
      jacobians[4 * step] = -diffusion * eigenvalue;
      jacobians[4 * step + 1] = mobility[step] * eigenvalue;
      jacobians[4 * step + 2] = reward[step];
      jacobians[4 * step + 3] = diffusion * eigenvalue;
    }
    return { jacobians, springs: meanSprings };
  };
}
