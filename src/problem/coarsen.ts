import { resample } from "../numerics/interpolation.js";
import type { Matrix } from "../numerics/matrix.js";
import { dot, isUniform, multiplyBy, scale } from "../numerics/vectors.js";
import { createGrid, type Grid } from "./grid.js";
import type { Problem } from "./problem.js";

function coarseKernel(factors: Matrix[], fine: Grid, coarse: Grid): Matrix[] {
  const [first, ...rest] = factors;
  // The first factor's columns carry the trapezoid weights.
  const unweighted = multiplyBy(
    first.values.slice(),
    fine.cells.map((cell) => 1 / cell),
  );
  const values = multiplyBy(resample(unweighted, fine.shape, coarse.shape), coarse.cells);
  const narrowed = [{ rows: first.rows, columns: coarse.size, values }, ...rest];
  const { columns, values: last } = narrowed[narrowed.length - 1];
  return narrowed.with(-1, {
    rows: coarse.size,
    columns,
    values: resample(last, [...fine.shape, columns], [...coarse.shape, columns]),
  });
}

/** The same problem with steps about `factor` times as long, in time and along every axis. */
export function coarsen(problem: Problem, factor: number): Problem {
  const { grid: fine, spec } = problem;
  const fewer = (nodes: number): number => Math.min(nodes, 1 + Math.max(2, Math.round((nodes - 1) / factor)));
  const grid = createGrid({ ...spec, grid: { space: fine.shape.map(fewer), time: fewer(fine.times.length) } });
  const inSpace = (values: Float64Array): Float64Array => resample(values, fine.shape, grid.shape);
  const inSpaceTime = (values: Float64Array): Float64Array =>
    isUniform(values)
      ? values.slice(0, grid.times.length * grid.size)
      : resample(values, [fine.times.length, ...fine.shape], [grid.times.length, ...grid.shape]);
  // Interpolation may undershoot at a jump.
  const m0 = inSpace(problem.m0).map((value) => Math.max(value, 0));
  return {
    ...problem,
    grid,
    r: inSpaceTime(problem.r),
    f: inSpaceTime(problem.f),
    source: inSpaceTime(problem.source),
    uPrior: inSpaceTime(problem.uPrior),
    kernel: coarseKernel(problem.kernel, fine, grid),
    u0: problem.u0 && inSpace(problem.u0),
    terminal: problem.terminal && inSpace(problem.terminal),
    m0: scale(m0, problem.mass / dot(grid.cells, m0)),
  };
}
