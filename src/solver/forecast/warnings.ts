import type { Point } from "../../functional/compiled.js";
import { HELD, M, U } from "../../functional/formulation.js";
import { smallest } from "../../numerics/vectors.js";
import { spreadOver, unravel } from "../../problem/grid.js";
import { largestPlausible, typicalNoise } from "../../problem/noise.js";
import type { Problem } from "../../problem/problem.js";
import { departures, discrepancies } from "./discrepancy.js";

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
  const { conditions } = point.functional.objective;
  const excess = discrepancies(point);
  const advice = "The equations may have no solution near these data; check them, or shorten the horizon.";
  const exact = conditions[U].weight === HELD;
  const fromNoisy = Math.max(exact ? 0 : excess[U], excess[M]);
  const warnings = [];
  if (fromNoisy > 1) {
    warnings.push(
      `The fields at t = 0 are ${fromNoisy.toPrecision(2)} times as far from the data as their noise allows. ${advice}`,
    );
  }
  if (exact && excess[U] > 1) {
    const size = departures(point)[U].toPrecision(2);
    warnings.push(
      `The exact u0 could not be met: the first step leaves it by ${size}, which the equations do not explain. ${advice}`,
    );
  }
  return warnings;
}
