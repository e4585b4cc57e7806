import type { Entries } from "./entries.js";
import type { Scale } from "./scale.js";
import type { Schedule } from "./schedule.js";
import type { Observation } from "./series.js";

/** Each record adds its weight to its level. The sample size is Kish's: (Σw)² / Σw². */
export function poolRecords(
  entries: Entries,
  scales: Scale[],
  areCounts: boolean,
  { slots, slotOf }: Schedule,
): Observation[] {
  const size = scales.reduce((product, { levels }) => product * levels.length, 1);
  const masses = slots.map(() => new Array<number>(size).fill(0));
  const squares = slots.map(() => 0);
  for (let row = 0; row < entries.times.length; row++) {
    const slot = slotOf(entries.times[row]);
    const level = scales.reduce(
      (index, { levels, levelOf }, axis) => index * levels.length + levelOf(entries.values[axis][row]),
      0,
    );
    const weight = entries.weights?.[row] ?? 1;
    const count = entries.counts?.[row] ?? 1;
    masses[slot][level] += count * weight;
    squares[slot] += count * weight ** 2;
  }
  return slots.map((slot, index) => ({
    ...slot,
    shares: normalised(masses[index]),
    ...(areCounts && { sampleSize: sum(masses[index]) ** 2 / squares[index] }),
  }));
}

/** Rows of one period are averaged by their sample sizes, or equally where these are unknown. */
export function poolLevels(entries: Entries, areCounts: boolean, { slots, slotOf }: Schedule): Observation[] {
  const sizes = entries.counts ?? entries.weights;
  const masses = slots.map(() => entries.values.map(() => 0));
  const people = slots.map(() => 0);
  for (const [row, time] of entries.times.entries()) {
    const slot = slotOf(time);
    const amounts = amountsAt(entries, row);
    const total = sum(amounts);
    const size = sizes?.[row] ?? (areCounts ? total : 1);
    const weight = size * ((entries.counts && entries.weights?.[row]) ?? 1);
    for (const [level, amount] of amounts.entries()) masses[slot][level] += amount * (weight / total);
    people[slot] += size;
  }
  return slots.map((slot, index) => ({
    ...slot,
    shares: normalised(masses[index]),
    ...((sizes || areCounts) && { sampleSize: people[index] }),
  }));
}

export function amountsAt(entries: Entries, row: number): number[] {
  return entries.values.map((column) => column[row]);
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function normalised(masses: number[]): number[] {
  const total = sum(masses);
  return masses.map((mass) => mass / total);
}
