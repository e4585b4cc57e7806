import { DRIFT_PERSISTENCE } from "./candidates.js";

// A filter's state is a stack of rows with one entry per level. The seasonal rows, one per phase, come last.
export const EQUILIBRIUM = 0;
export const TRANSIENT = 1;
export const DRIFT = 2;
export const SEASON = 3;

/** How far a drift of 1 carries the equilibrium in so many periods, as it fades. */
export function driftAfter(periods: number): number {
  return (1 - DRIFT_PERSISTENCE ** periods) / (1 - DRIFT_PERSISTENCE);
}
