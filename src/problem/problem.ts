import { InputError, quote } from "../common/errors.js";
import { compress } from "../numerics/low-rank.js";
import type { Matrix } from "../numerics/matrix.js";
import { dot, multiplyBy, scale } from "../numerics/vectors.js";
import { readCrowding } from "./crowding.js";
import type { Expression } from "./formula.js";
import { createGrid, type Grid } from "./grid.js";
import { estimateNoise } from "./noise.js";
import { sample, spaceCoordinates, spaceTimeCoordinates } from "./sample.js";
import type { FunctionSpec, ProblemSpec } from "./spec.js";

/** A problem's functions at the nodes of its grid. */
export interface Problem {
  spec: ProblemSpec;
  grid: Grid;
  diffusion: number;
  /** r, f, source and uPrior are [time][node]. */
  r: Float64Array;
  f: Float64Array;
  source: Float64Array;
  uPrior: Float64Array;
  crowding?: Expression;
  /** Matrices that, applied in order, take m to ∫ K(x,y) m(y) dy. */
  kernel: Matrix[];
  u0?: Float64Array;
  terminal?: Float64Array;
  m0: Float64Array;
  /** ∫ m0 dx. */
  mass: number;
  noise: { u0: number; m0: number };
}

function kernelFactors(kernel: FunctionSpec, grid: Grid): Matrix[] {
  const { size, cells } = grid;
  if (typeof kernel === "number") {
    return [
      { rows: 1, columns: size, values: scale(cells.slice(), kernel) },
      { rows: size, columns: 1, values: new Float64Array(size).fill(1) },
    ];
  }
  const values = sample("kernel", kernel, [...spaceCoordinates(grid), ...spaceCoordinates(grid, "y")]);
  return compress({ rows: size, columns: size, values: multiplyBy(values, cells) });
}

export function discretise(spec: ProblemSpec): Problem {
  const grid = createGrid(spec);
  const [u0, terminal] = (["u0", "terminal"] as const).map((name) =>
    spec[name] === undefined ? undefined : sample(name, spec[name], spaceCoordinates(grid)),
  );
  const m0 = sample("m0", spec.m0, spaceCoordinates(grid));
  const mass = dot(grid.cells, m0);
  if (!(mass > 1e-12 * dot(grid.cells, m0.map(Math.abs)))) {
    throw new InputError(`m0: a density needs positive mass, but ${quote(spec.m0)} integrates to ${mass}`);
  }
  // Only node values can be measurements: a formula is exact.
  const noiseOf = (name: "u0" | "m0", values?: Float64Array): number =>
    spec.noise?.[name] ?? (values && !terminal && Array.isArray(spec[name]) ? estimateNoise(values, grid) : 0);
  return {
    spec,
    grid,
    diffusion: spec.diffusion ?? 1,
    r: sample("r", spec.r ?? -1, spaceTimeCoordinates(grid)),
    f: sample("f", spec.f ?? 0, spaceTimeCoordinates(grid)),
    source: sample("source", spec.source ?? 0, spaceTimeCoordinates(grid)),
    uPrior: sample("uPrior", spec.uPrior ?? 0, spaceTimeCoordinates(grid)),
    crowding: spec.crowding === undefined ? undefined : readCrowding(String(spec.crowding), m0, grid),
    kernel: kernelFactors(spec.kernel ?? 1, grid),
    u0,
    terminal,
    m0,
    mass,
    noise: { u0: noiseOf("u0", u0), m0: noiseOf("m0", m0) },
  };
}
