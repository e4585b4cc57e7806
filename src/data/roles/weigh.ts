/** One way to give columns a role, and the weight of the evidence for it. */
export interface Weighed {
  points: number;
}

/** A reading with fewer points than this is not likely. */
const LIKELY = 1;
/** A reading wins only if it leads every other likely one by this much. */
const CLEAR_LEAD = 2;

/** The likely readings that no other clearly beats, the best first. If there is just one, it has won. */
export function contenders<Reading extends Weighed>(readings: Reading[]): Reading[] {
  const likely = readings.filter(({ points }) => points >= LIKELY).sort((a, b) => b.points - a.points);
  return likely.filter(({ points }) => likely[0].points - points < CLEAR_LEAD);
}

/** The sum of the points of the evidence that holds. */
export function pointsFor(...evidence: [holds: boolean, points: number][]): number {
  return evidence.reduce((total, [holds, points]) => total + (holds ? points : 0), 0);
}
