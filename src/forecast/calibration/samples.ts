import { PERIOD_LENGTH, timeOf } from "../../data/calendar.js";
import type { Series } from "../../data/series.js";

/** Shares as a filter takes them in: one poll, or a whole period where the sources are unknown. */
export interface Sample {
  step: number;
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

export function samplesOf({ period, observations, polls }: Series): Samples {
  if (!polls) {
    const samples = observations.map(({ step, shares, sampleSize }) => [
      { step, time: step, shares: Float64Array.from(shares), sampleSize },
    ]);
    return { pollsters: [], samples };
  }
  const pollsters = [...new Set(polls.map(({ pollster }) => pollster))];
  const numbers = new Map(pollsters.map((name, number) => [name, number]));
  const byStep = new Map(observations.map(({ step }): [number, Sample[]] => [step, []]));
  for (const { step, date, shares, sampleSize, pollster } of polls) {
    const time = timeOf(date) / PERIOD_LENGTH[period];
    byStep
      .get(step)
      ?.push({ step, time, shares: Float64Array.from(shares), sampleSize, pollster: numbers.get(pollster) });
  }
  return { pollsters, samples: [...byStep.values()] };
}

export interface Pollster {
  name: string;
  polls: number;
}

/** Those who made the samples, by number. */
export function pollstersOf(names: string[], samples: Sample[][]): Pollster[] {
  const pollsters: Pollster[] = [];
  for (const { pollster } of samples.flat()) {
    if (pollster === undefined) break;
    pollsters[pollster] ??= { name: names[pollster], polls: 0 };
    pollsters[pollster].polls++;
  }
  return pollsters;
}
