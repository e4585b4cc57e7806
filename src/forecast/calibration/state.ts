// A filter's state is a stack of rows with one entry per level. Then come the seasonal rows, one per phase, and the leans.
export const WALK = 0;
export const SWING = 1;
export const TRANSIENT = 2;
export const DRIFT = 3;
export const SEASON = 4;

// The fraction of each part that is left after one period. A candidate chooses its transient's.
export const SWING_PERSISTENCE = 0.97;
export const DRIFT_PERSISTENCE = 0.8;
export const PERSISTENCES = [0.5, 0.75, 0.9];

/** How far a drift of 1 carries the equilibrium in so many periods, as it fades. */
export function driftAfter(periods: number): number {
  return (1 - DRIFT_PERSISTENCE ** periods) / (1 - DRIFT_PERSISTENCE);
}
