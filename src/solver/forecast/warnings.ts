import type { Point } from "../../functional/compiled.js";
import { roleOf, U } from "../../functional/fields.js";
import { HELD } from "../../functional/formulation.js";
import { unravel } from "../../numerics/lattice.js";
import { smallest } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import { spreadOver } from "../../problem/grid.js";
import { largestPlausible, typicalNoise } from "../../problem/noise.js";
import type { Population } from "../../problem/population.js";
import { departures, discrepancies } from "./discrepancy.js";

export function negativeNodeWarnings({ name, spec, m0 }: Population, grid: Grid): string[] {
  const least = smallest(m0);
  const deviation = spec.noise?.m0 ?? typicalNoise(m0, grid);
  if (least >= -largestPlausible(grid) * deviation - 1e-9 * spreadOver(grid, m0)) return [];
  const indices = unravel(m0.indexOf(least), grid.shape);
  const position = indices.map((i, axis) => Number(grid.axes[axis][i].toPrecision(4))).join(", ");
  return [
    `${name === undefined ? "" : `${name}: `}m0[${indices.join("][")}] is ${Number(least.toPrecision(3))}, at the node x = ${position}, which is further below zero than ` +
      "the noise of the other nodes explains. Check it: a density cannot be negative.",
  ];
}

export function departureWarnings(point: Point): string[] {
  const { conditions } = point.functional.objective;
  const excess = discrepancies(point);
  const advice = "The equations may have no solution near these data; check them, or shorten the horizon.";
  const isExact = (field: number): boolean => roleOf(field) === U && conditions[field].weight === HELD;
  const fromNoisy = Math.max(...excess.filter((_, field) => !isExact(field)));
  const unmet = excess.findIndex((each, field) => isExact(field) && each > 1);
  const warnings = [];
  if (fromNoisy > 1) {
    warnings.push(
      `The fields at t = 0 are ${fromNoisy.toPrecision(2)} times as far from the data as their noise allows. ${advice}`,
    );
  }
  if (unmet >= 0) {
    const size = departures(point)[unmet].toPrecision(2);
    warnings.push(
      `The exact u0 could not be met: the first step leaves it by ${size}, which the equations do not explain. ${advice}`,
    );
  }
  return warnings;
}
