import { crowdsOf, forPopulation, questionOf } from "./consistency.js";
import { createGrid, type Grid, isAtRest } from "./grid.js";
import { type Population, readCrowd, readPopulation } from "./population.js";
import type { GeneralSpec } from "./spec.js";
import { halfWidth } from "./units.js";
import { Unknowns } from "./unknowns.js";

/** A problem's functions at the nodes of its grid. */
export interface Problem {
  spec: GeneralSpec;
  /** What it asks for: see docs/method.md. */
  question: ReturnType<typeof questionOf>;
  grid: Grid;
  populations: Population[];
  /** With the values at which the formulas were sampled. */
  unknowns: Unknowns;
}

/** The time in which a crowd crosses the box, by diffusion and by the pull of its rewards. */
function settlingTime(grid: Grid, populations: Population[]): number {
  const length = halfWidth(grid);
  const rates = populations.map(
    ({ diffusion, mobility, rewardSpread }) => diffusion / length ** 2 + Math.sqrt(mobility * rewardSpread) / length,
  );
  return 1 / (Math.max(...rates) || 1);
}

/** Without `values`, the unknowns have their first guesses. */
export function discretise(spec: GeneralSpec, values?: Float64Array, grid: Grid = createGrid(spec)): Problem {
  const question = questionOf(spec);
  const unknowns = new Unknowns(spec, grid, values);
  const scope = { grid, unknowns };
  const crowds = crowdsOf(spec).map((crowd) => forPopulation(crowd.name, () => readCrowd(crowd, scope)));
  const populations = crowds.map(({ name }, own) =>
    forPopulation(name, () => readPopulation(own, crowds, scope, question === "equilibrium")),
  );
  unknowns.checkAllUsed();
  const horizon = settlingTime(grid, populations);
  return {
    spec,
    question,
    grid: isAtRest(grid) ? { ...grid, horizon, timeStep: horizon } : grid,
    populations,
    unknowns,
  };
}

/** The same problem with more diffusion, which makes any equilibrium easier to find. */
export function withExtraDiffusion(problem: Problem, extra: number): Problem {
  const populations = problem.populations.map(({ coefficients, diffusion, ...rest }) => {
    const raised = { ...coefficients.diffusion, values: coefficients.diffusion.values.map((nu) => nu + extra) };
    return { ...rest, diffusion: diffusion + extra, coefficients: { ...coefficients, diffusion: raised } };
  });
  return { ...problem, populations };
}
