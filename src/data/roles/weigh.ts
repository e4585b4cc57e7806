import { isCalled, mentions, type Topic } from "../words/phrases.js";
import { EVIDENCE, type Rule } from "./evidence.js";

/** A reading with fewer points than this is not likely. */
export const LIKELY = 1;
/** A reading wins only if it leads every other likely one by this much. */
const CLEAR_LEAD = 2;
/** A rule counts so many times at most, or any wide file would outweigh what its names say. */
const MOST_TIMES = 3;

/** What the evidence says of the items that a reading gives one role. A feature is true, false, or a degree. */
export function weigh<Item extends object, Reading>(
  role: Rule[0],
  features: Record<string, (item: Item, reading: Reading) => unknown>,
  items: Item[],
  reading: Reading,
): { points: number; mustAsk: boolean } {
  function degreeOf(test: string, item: Item): number {
    if (test.startsWith("!")) return Number(!degreeOf(test.slice(1), item));
    const [name, topic] = test.split(" ") as [string, Topic?];
    const value = topic
      ? (name === "called" ? isCalled : mentions)("heading" in item ? String(item.heading) : "", topic)
      : features[name](item, reading);
    return typeof value === "number" ? value : Number(Boolean(value));
  }
  const weight = { points: 0, mustAsk: false };
  for (const [, points, ...tests] of EVIDENCE.filter((rule) => rule[0] === role)) {
    let times = 0;
    for (const item of items) times += tests.reduce((degree, test) => degree && degree * degreeOf(test, item), 1);
    if (points === "ask") weight.mustAsk ||= times > 0;
    else weight.points += points * Math.min(times, MOST_TIMES);
  }
  return weight;
}

/** The readings that no other clearly beats, the best first. If there is just one, it has won. */
export function contenders<Reading extends { points: number }>(readings: Reading[]): Reading[] {
  const ranked = readings.toSorted((a, b) => b.points - a.points);
  return ranked.filter(({ points }) => ranked[0].points - points < CLEAR_LEAD);
}
