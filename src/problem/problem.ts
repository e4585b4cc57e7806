import { InputError, quote } from "../common/errors.js";
import { compress } from "../numerics/low-rank.js";
import type { Matrix } from "../numerics/matrix.js";
import { dot, multiplyBy, scale } from "../numerics/vectors.js";
import { readCrowding } from "./crowding.js";
import type { Expression } from "./formula.js";
import { createGrid, type Grid } from "./grid.js";
import { estimateNoise } from "./noise.js";
import { type Coordinate, kernelCoordinates, sample, spaceCoordinates, spaceTimeCoordinates } from "./sample.js";
import type { FunctionSpec, ProblemSpec } from "./spec.js";
import { pooledDensity, readSurveys, type Survey } from "./surveys.js";
import { asCoordinates, type Unknowns } from "./unknowns.js";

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
  /** Where the problem gives none, that of its pooled surveys, as a first guess. */
  m0: Float64Array;
  surveys: Survey[];
  /** The values at which the formulas were sampled. */
  unknowns: Unknowns;
  /** ∫ m0 dx. */
  mass: number;
  noise: { u0: number; m0: number };
}

function kernelFactors(kernel: FunctionSpec, grid: Grid, constants: Coordinate[]): Matrix[] {
  const { size, cells } = grid;
  if (typeof kernel === "number") {
    return [
      { rows: 1, columns: size, values: scale(cells.slice(), kernel) },
      { rows: size, columns: 1, values: new Float64Array(size).fill(1) },
    ];
  }
  const values = sample("kernel", kernel, kernelCoordinates(grid), constants);
  return compress({ rows: size, columns: size, values: multiplyBy(values, cells) });
}

function diffusionOf(spec: number | string, constants: Coordinate[]): number {
  const [value] = sample("diffusion", spec, [{ names: [], positions: [0] }], constants);
  if (typeof spec === "number" || value > 0) return value;
  throw new InputError(`diffusion: a formula must be positive, but ${quote(spec)} is ${value}`);
}

export function discretise(spec: ProblemSpec, unknowns: Unknowns = spec.unknowns ?? {}): Problem {
  const grid = createGrid(spec);
  const constants = asCoordinates(unknowns);
  const inSpace = (name: "u0" | "terminal" | "m0"): Float64Array | undefined =>
    spec[name] === undefined ? undefined : sample(name, spec[name], spaceCoordinates(grid), constants);
  const inSpaceTime = (name: "r" | "f" | "source" | "uPrior", otherwise: number): Float64Array =>
    sample(name, spec[name] ?? otherwise, spaceTimeCoordinates(grid), constants);
  const surveys = spec.observations ? readSurveys(spec.observations, grid) : [];
  const [u0, terminal, m0] = [inSpace("u0"), inSpace("terminal"), inSpace("m0") ?? pooledDensity(surveys, grid)];
  const mass = dot(grid.cells, m0);
  if (!(mass > 1e-12 * dot(grid.cells, m0.map(Math.abs)))) {
    throw new InputError(`m0: a density needs positive mass, but ${quote(spec.m0)} integrates to ${mass}`);
  }
  // Only node values can be measurements: a formula is exact, and an equilibrium takes its data as they are.
  const noiseOf = (name: "u0" | "m0", values?: Float64Array): number =>
    spec.noise?.[name] ?? (values && !terminal && Array.isArray(spec[name]) ? estimateNoise(values, grid) : 0);
  return {
    spec,
    grid,
    diffusion: diffusionOf(spec.diffusion ?? 1, constants),
    r: inSpaceTime("r", -1),
    f: inSpaceTime("f", 0),
    source: inSpaceTime("source", 0),
    uPrior: inSpaceTime("uPrior", 0),
    crowding: spec.crowding === undefined ? undefined : readCrowding(String(spec.crowding), m0, grid, constants),
    kernel: kernelFactors(spec.kernel ?? 1, grid, constants),
    u0,
    terminal,
    m0,
    surveys,
    unknowns,
    mass,
    noise: { u0: noiseOf("u0", u0), m0: noiseOf("m0", m0) },
  };
}

/** What a problem asks for: see docs/method.md. */
export function questionOf({ surveys, terminal }: Problem): "history" | "equilibrium" | "forecast" {
  return surveys.length > 0 ? "history" : terminal ? "equilibrium" : "forecast";
}
