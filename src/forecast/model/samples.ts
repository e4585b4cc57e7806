import { PERIOD_LENGTH, timeOf } from "../../data/calendar.js";
import type { Poll, Series } from "../../data/series.js";
import { MOST_SEATS, type Reading } from "./components.js";

/** Shares as the filter takes them in: one poll, or a whole period where the sources are unknown. */
export interface Sample extends Reading {
  /** In periods. Polls keep their own dates within a period. */
  time: number;
  shares: Float64Array;
  sampleSize?: number;
  /** Its number among the pollsters, who are numbered as they first appear. */
  pollster?: number;
}

export interface Samples {
  pollsters: string[];
  /** For each observation. */
  samples: Sample[][];
}

/** An order that does not depend on that of the file's rows. */
function byDateAndContent(a: Poll, b: Poll): number {
  const level = a.shares.findIndex((share, index) => share !== b.shares[index]);
  return (
    timeOf(a.date) - timeOf(b.date) ||
    Number(a.pollster > b.pollster) - Number(a.pollster < b.pollster) ||
    (a.sampleSize ?? 0) - (b.sampleSize ?? 0) ||
    (level < 0 ? 0 : a.shares[level] - b.shares[level])
  );
}

export function samplesOf({ period, observations, polls }: Series, driversAt?: (step: number) => number[]): Samples {
  const sampleOf = ({ step, shares, sampleSize }: Omit<Poll, "pollster">): Sample => ({
    step,
    time: step,
    shares: Float64Array.from(shares),
    sampleSize,
    drivers: driversAt?.(step),
  });
  if (!polls) return { pollsters: [], samples: observations.map((observation) => [sampleOf(observation)]) };
  const numbers = new Map<string, number>();
  const byStep = new Map(observations.map(({ step }): [number, Sample[]] => [step, []]));
  for (const poll of polls.toSorted(byDateAndContent)) {
    const pollster = numbers.get(poll.pollster) ?? numbers.size;
    numbers.set(poll.pollster, pollster);
    const time = timeOf(poll.date) / PERIOD_LENGTH[period];
    byStep.get(poll.step)?.push({ ...sampleOf(poll), time, pollster, houses: [[pollster, 1]] });
  }
  return { pollsters: [...numbers.keys()], samples: [...byStep.values()] };
}

/** A pollster takes a seat in the covariance, from another who then rests. */
export interface Seating {
  seat: number;
  leaver?: number;
}

/** The pollsters heard most lately are estimated jointly. The others keep their effects and variances until they return. */
export class Seats {
  /** By pollster. The one heard least lately comes first. */
  readonly taken = new Map<number, number>();

  /** What must change for the pollster to have a seat, if anything. */
  admit(pollster: number): Seating | undefined {
    const { taken } = this;
    const own = taken.get(pollster);
    const [leaver, seat] =
      own !== undefined ? [pollster, own] : taken.size < MOST_SEATS ? [undefined, taken.size] : [...taken][0];
    if (leaver !== undefined) taken.delete(leaver);
    taken.set(pollster, seat);
    return own === undefined ? { seat, leaver } : undefined;
  }
}
