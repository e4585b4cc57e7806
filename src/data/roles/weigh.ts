/** How far something holds of a column in a reading: true is 1, and false is 0. */
export type Feature<Column, Reading> = (column: Column, reading: Reading) => boolean | number;

/** The points that a feature is worth. With `ask`, a reading that has it may be offered, but is never taken unasked. */
export type Rule<Column, Reading> = [points: number, feature: Feature<Column, Reading>, ask?: "ask"];

export interface Weight {
  points: number;
  mustAsk: boolean;
}

/** A reading with fewer points than this is not likely. */
export const LIKELY = 1;
/** A reading wins only if it leads every other likely one by this much. */
const CLEAR_LEAD = 2;
/** A rule counts for so many columns at most, or any wide file would outweigh what its names say. */
const MOST_COUNTED = 3;

/** What the rules of one role say of the columns that a reading gives it. */
export function weigh<Column, Reading>(rules: Rule<Column, Reading>[], columns: Column[], reading: Reading): Weight {
  const weight = { points: 0, mustAsk: false };
  for (const [points, feature, ask] of rules) {
    const times = columns.reduce((total, column) => total + Number(feature(column, reading)), 0);
    weight.points += points * Math.min(times, MOST_COUNTED);
    weight.mustAsk ||= times > 0 && ask !== undefined;
  }
  return weight;
}

/** The readings that no other clearly beats, the best first. If there is just one, it has won. */
export function contenders<Reading extends { points: number }>(readings: Reading[]): Reading[] {
  const ranked = readings.toSorted((a, b) => b.points - a.points);
  return ranked.filter(({ points }) => ranked[0].points - points < CLEAR_LEAD);
}
