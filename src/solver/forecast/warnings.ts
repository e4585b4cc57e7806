import type { Point } from "../../functional/compiled.js";
import { HELD, M, U } from "../../functional/formulation.js";
import { smallest } from "../../numerics/vectors.js";
import { spreadOver, unravel } from "../../problem/grid.js";
import { largestPlausible, typicalNoise } from "../../problem/noise.js";
import type { Problem } from "../../problem/problem.js";
import { departures, discrepancies } from "./discrepancy.js";

/** The share of its variation by which the first step may leave exact data, whatever the grid, without a word. */
const SMALL_JUMP = 0.01;

export function negativeNodeWarnings({ spec, grid, m0 }: Problem): string[] {
  const least = smallest(m0);
  const deviation = spec.noise?.m0 ?? typicalNoise(m0, grid);
  if (least >= -largestPlausible(grid) * deviation - 1e-9 * spreadOver(grid, m0)) return [];
  const indices = unravel(m0.indexOf(least), grid.shape);
  const position = indices.map((i, axis) => Number(grid.axes[axis][i].toPrecision(4))).join(", ");
  return [
    `m0[${indices.join("][")}] is ${Number(least.toPrecision(3))}, at the node x = ${position}, which is further below zero than ` +
      "the noise of the other nodes explains. Check it: a density cannot be negative.",
  ];
}

export function departureWarnings(point: Point): string[] {
  const { conditions, problem } = point.functional.objective;
  const excess = discrepancies(point);
  const advice = "The equations may have no solution near these data; check them, or shorten the horizon.";
  const exact = conditions[U].weight === HELD;
  const jump = departures(point)[U] / spreadOver(problem.grid, conditions[U].values);
  const fromNoisy = Math.max(exact ? 0 : excess[U], excess[M]);
  const warnings = [];
  if (fromNoisy > 1) {
    warnings.push(
      `The fields at t = 0 are ${fromNoisy.toPrecision(2)} times as far from the data as their noise allows. ${advice}`,
    );
  }
  if (exact && excess[U] > 1 && jump > SMALL_JUMP) {
    const size = departures(point)[U].toPrecision(2);
    warnings.push(
      `The exact u0 could not be met: the first step leaves it by ${size}, which the equations do not explain. ${advice}`,
    );
  }
  return warnings;
}
