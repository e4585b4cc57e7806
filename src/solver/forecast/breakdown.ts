import type { Point } from "../../functional/compiled.js";
import { largestMagnitude, smallest } from "../../numerics/vectors.js";
import { densitiesOf, largestOf } from "../diagnostics.js";
import { timeOfSpike } from "../warnings.js";

/** Dips of the density below zero, as shares of its peak at t = 0: one that shows, and one that no grid error explains. */
const DIP = { slight: 0.01, deep: 0.25 };
/** Newton's steps may cross zero on their way to a minimiser, but not for this many in a row. */
const PATIENCE = 5;

/**
 * For one descent, a test of whether the equations have no solution up to T. Where they blow up, J can only be lowered
 * by a density that swings far below zero, and each step costs more than the last.
 */
export function breakdownWatch(): (point: Point) => string | undefined {
  let deepSteps = 0;
  return (point) => {
    const { keepsDensity, problem } = point.functional.objective;
    const { times } = problem.grid;
    const dips = largestOf(densitiesOf(point).map((each) => each.map((m) => -smallest(m) / largestMagnitude(each[0]))));
    deepSteps = keepsDensity && Math.max(...dips) > DIP.deep ? deepSteps + 1 : 0;
    if (deepSteps < PATIENCE) return undefined;
    const firstDip = times[dips.findIndex((dip) => dip > DIP.slight)];
    const time = Number(Math.min(firstDip, timeOfSpike(point) ?? firstDip).toPrecision(3));
    return (
      `on this grid the equations have no solution up to T, as the density breaks down near t = ${time}. ` +
      "Solve with a horizon below that, or with more nodes"
    );
  };
}
