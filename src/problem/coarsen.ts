import { type Matrix, transpose } from "../numerics/matrix.js";
import { dot, multiplyBy, scale } from "../numerics/vectors.js";
import { type Coefficient, expand } from "./coefficient.js";
import { createGrid, type Grid, isAtRest, regrid } from "./grid.js";
import type { Population } from "./population.js";
import type { Problem } from "./problem.js";

function coarseKernel(factors: Matrix[], fine: Grid, coarse: Grid): Matrix[] {
  const narrowed = ({ rows, values }: Matrix): Matrix => ({
    rows,
    columns: coarse.size,
    values: regrid(values, fine, coarse),
  });
  // The first factor's columns carry the trapezoid weights.
  const perCell = fine.cells.map((cell) => 1 / cell);
  const first = narrowed({ ...factors[0], values: multiplyBy(factors[0].values.slice(), perCell) });
  multiplyBy(first.values, coarse.cells);
  const all = factors.with(0, first);
  return all.with(-1, transpose(narrowed(transpose(all[all.length - 1]))));
}

function coarsePopulation(population: Population, fine: Grid, grid: Grid): Population {
  const { coefficients, kernels, u0, terminal, target, m0, mass } = population;
  const inSpace = (values: Float64Array): Float64Array => regrid(values, fine, grid);
  const asDensity = (values: Float64Array): Float64Array => {
    // Interpolation may undershoot at a jump.
    const density = inSpace(values).map((value) => Math.max(value, 0));
    return scale(density, mass / dot(grid.cells, density));
  };
  const inSpaceTime = (coefficient: Coefficient): Coefficient => {
    if (coefficient.values.length === 1) return coefficient;
    const [from, to] = coefficient.shape[0] === 1 ? [1, 1] : [fine.times.length, grid.times.length];
    return { values: regrid(expand(coefficient, [from, ...fine.shape]), fine, grid, to), shape: [to, ...grid.shape] };
  };
  const entries = Object.entries(coefficients).map(([name, coefficient]) => [name, inSpaceTime(coefficient)]);
  return {
    ...population,
    coefficients: Object.fromEntries(entries),
    kernels: kernels.map(({ of, factors }) => ({ of, factors: coarseKernel(factors, fine, grid) })),
    u0: u0 && inSpace(u0),
    terminal: terminal && inSpace(terminal),
    target: target && asDensity(target),
    m0: asDensity(m0),
  };
}

/** The same problem with steps about `factor` times as long, in time and along every axis. */
export function coarsen(problem: Problem, factor: number): Problem {
  const { grid: fine, spec, populations } = problem;
  const fewer = (nodes: number, least: number): number =>
    Math.min(nodes, 1 + Math.max(least, Math.round((nodes - 1) / factor)));
  const space = spec.grid.space.map((nodes, axis) => fewer(nodes, fine.periodic[axis] ? 3 : 2));
  const time = isAtRest(fine) ? undefined : fewer(fine.times.length, 2);
  const grid = createGrid({ ...spec, horizon: fine.horizon, grid: { space, time } });
  return { ...problem, grid, populations: populations.map((each) => coarsePopulation(each, fine, grid)) };
}
