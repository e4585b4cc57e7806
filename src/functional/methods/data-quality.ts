import { InputError } from "../../common/errors.js";
import { projectDensity } from "../../numerics/simplex.js";
import { largestMagnitude, product, smallest } from "../../numerics/vectors.js";
import { type Grid, rootMeanSquare, secondDifferences, spreadOver } from "../../problem/grid.js";
import { denoise } from "../../problem/noise.js";
import type { Population } from "../../problem/population.js";
import type { Problem } from "../../problem/problem.js";
import { naturalUnits } from "../../problem/units.js";
import type { PerRole } from "../fields.js";
import { fieldOf, M, ROLES, U } from "../fields.js";
import { forcedVariations } from "./forcing.js";

/** A u that varies by less than this, in its natural units, moves nobody, and its own size is no measure for errors. */
export const FLAT = 1e-3;
/** A dip below zero by less than this share of the density's peak is not worth a word. */
export const NEGLIGIBLE_DIP = 1e-4;
/** The grid's relative error is about a twelfth of the relative second differences, in space and in time. */
const TRUNCATION = 0.1;
/** No data are taken to be better than this: J would be too stiff for double precision. */
const LEAST_ERROR = 1e-5;
/** Noise is counted as if the grid had this many cells, since more nodes average more of it away. */
const REFERENCE_CELLS = 20;

/** What is known of the error in the initial data. All but the sizes are relative to the sizes. */
export interface DataQuality {
  /** Root mean squares, that of u about its mean: a constant added to u changes nothing. */
  sizes: PerRole;
  /** The size of the second differences that the noise does not explain. */
  roughness: number;
  gridError: number;
  /** The noise and the grid's error together. */
  errors: PerRole;
  /** m0 less the cosine modes that noise could have made, as a density. */
  smoothDensity: Float64Array;
}

/** Refuses an exact m0 that is below zero by more than this share of its peak. */
export function checkDensity(m0: Float64Array, dip: number, advice: string, key: string = "m0"): void {
  if (smallest(m0) >= -dip * largestMagnitude(m0)) return;
  throw new InputError(`${key}: it falls to ${smallest(m0)}, and an exact density cannot be negative; ${advice}`);
}

function bendOf(values: Float64Array, deviation: number, grid: Grid): number {
  const bend = Math.max(...secondDifferences(values, grid).map((each) => rootMeanSquare(grid, each)));
  // Noise alone gives 6σ² on average; twice that leaves room for chance.
  return Math.sqrt(Math.max(0, bend ** 2 - 12 * deviation ** 2));
}

export function assessData(problem: Problem): DataQuality[] {
  const smooth = problem.populations.flatMap(({ u0, m0, noise, mass }) => {
    const [u, m] = (
      [
        [u0 as Float64Array, noise.u0],
        [m0, noise.m0],
      ] as const
    ).map(([values, deviation]) => (deviation > 0 ? denoise(values, deviation, problem.grid) : values.slice()));
    return [u, projectDensity(m, problem.grid.cells, mass)];
  });
  return forcedVariations(problem, smooth).map((variation, index) => ({
    ...assess(problem, problem.populations[index], variation),
    smoothDensity: smooth[fieldOf(index, M)],
  }));
}

function assess(problem: Problem, population: Population, forcedVariation: number): Omit<DataQuality, "smoothDensity"> {
  const [{ grid }, { noise, m0 }, u0] = [problem, population, population.u0 as Float64Array];
  const [data, deviations] = [
    [u0, m0],
    [noise.u0, noise.m0],
  ] as const;
  const sizes: PerRole = [
    Math.hypot(spreadOver(grid, u0), noise.u0, FLAT * naturalUnits(problem).value),
    rootMeanSquare(grid, m0),
  ];
  const roughness = Math.hypot(
    ...ROLES.map((field) => Math.min(1, bendOf(data[field], deviations[field], grid) / sizes[field])),
  );
  // A mode that evolves freely only gets its rate slightly wrong. One that balances the rewards is thrown off, and grows.
  const forced = Math.min(1, forcedVariation / sizes[U] || 0);
  const gridError = Math.hypot(
    TRUNCATION * forced * Math.hypot(roughness, (2 / (grid.times.length - 1)) ** 2),
    LEAST_ERROR,
  );
  const averaging = Math.sqrt((REFERENCE_CELLS * product(grid.spacings)) / grid.volume);
  const errors = ROLES.map((field) => Math.hypot((averaging * deviations[field]) / sizes[field], gridError)) as PerRole;
  return { sizes, roughness, gridError, errors };
}
