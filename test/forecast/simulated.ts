import { seededRandom } from "../../src/common/random.js";
import { csv, day } from "../data/tables.js";
import { autoregression, bell, meanOf, polled, sum } from "./series.js";

export const LEVELS = ["very bad", "bad", "neutral", "good", "very good"];

/** A row is a date, a name and the counts at each level. */
export type Row = [string, string, ...number[]];

export const tableOf = (rows: unknown[][], ...names: string[]): string => csv([["date", ...names, ...LEVELS], ...rows]);

interface PollDesign {
  days: number;
  pollsters: number;
  seed: number;
  leanSize?: number;
  size?: number;
}

/** A poll a day of a wandering mood. The first pollsters are the busiest. `leans` are their true shifts of the mean, from their average. */
export function simulatedPolls({ days, pollsters, seed, leanSize = 0.06, size = 1000 }: PollDesign) {
  const random = seededRandom(seed);
  const shifts = Array.from({ length: pollsters }, () => leanSize * random.normal());
  const moods = autoregression(days, 0.995, 0.006, seed + 1);
  const sources = moods.map(() => Math.floor(pollsters * random.uniform() ** 2));
  const truths = moods.map((mood, index) => bell(mood + shifts[sources[index]]));
  const rows = polled(truths, size, seed + 2).map((counts, i): Row => [day(i), `P${sources[i]}`, ...counts]);
  const mood = moods[days - 1];
  const seen = [...new Set(sources)];
  const reported = seen.map((source) => meanOf(bell(mood + shifts[source])));
  const leans = new Map(seen.map((source, i) => [`P${source}`, reported[i] - sum(reported) / seen.length]));
  return { rows, leans, means: moods.map((each) => meanOf(bell(each))) };
}

interface PanelDesign {
  weeks: number;
  groups: number;
  seed: number;
  /** The step of the mood that all share, and of each one's own. */
  common?: number;
  own?: number;
  size?: number;
}

export function simulatedPanel({ weeks, groups, seed, common = 0.04, own = 0.004, size = 100 }: PanelDesign): Row[] {
  const shared = autoregression(weeks, 0.97, common, seed);
  return Array.from({ length: groups }, (_, group) => {
    const moods = autoregression(weeks, 0.97, own, seed + 1 + group);
    const truths = moods.map((mood, week) => bell(0.4 * (group / groups - 0.5) + mood + shared[week]));
    return polled(truths, size, 1000 * seed + group).map(
      (counts, week): Row => [day(7 * week), `G${group}`, ...counts],
    );
  }).flat();
}
