// Writes examples/sample.csv: a weekly poll of simulated people. Run with `npx tsx scripts/simulate-sample.ts`.
import { writeFileSync } from "node:fs";
import { seededRandom } from "../src/common/random.js";
import { DAY, formatDate } from "../src/data/calendar.js";
import { toCsv } from "../src/report/csv.js";

const SEED = 1;
const PEOPLE = 20_000;
const WEEKS = 104;
const FIRST_WEEK = Date.UTC(2023, 0, 2);
const LEVELS = ["very_negative", "negative", "neutral", "positive", "very_positive"];

/** Each day a person moves by these fractions of the way to their own conviction and to the crowd's mean. */
const CONVICTION = 0.05;
const CONFORMITY = 0.03;
const WHIM = 0.08;
/** On some days news moves everyone at once; the climate behind all convictions moves a little every day. */
const NEWS_CHANCE = 0.12;
const NEWS_SIZE = 0.08;
const CLIMATE_STEP = 0.003;

const random = seededRandom(SEED);
const convictions = Float64Array.from({ length: PEOPLE }, () => 0.1 + 0.55 * random.normal());
let opinions = convictions.map(reflect);
let climate = 0;

/** Opinions stay on the scale from −1 to 1. */
function reflect(opinion: number): number {
  return Math.abs(opinion) <= 1 ? opinion : reflect(2 * Math.sign(opinion) - opinion);
}

function liveOneDay(): void {
  const crowd = opinions.reduce((sum, opinion) => sum + opinion) / PEOPLE;
  const news = random.uniform() < NEWS_CHANCE ? NEWS_SIZE * random.normal() : 0;
  climate += CLIMATE_STEP * random.normal();
  opinions = opinions.map((opinion, person) => {
    const pull = CONVICTION * (convictions[person] + climate - opinion) + CONFORMITY * (crowd - opinion);
    return reflect(opinion + pull + news + WHIM * random.normal());
  });
}

/** The answers of 800 to 1,200 people drawn at random, each naming the level nearest to their opinion. */
function poll(): number[] {
  const counts = LEVELS.map(() => 0);
  for (let left = 800 + Math.round(400 * random.uniform()); left > 0; left--) {
    const opinion = opinions[Math.floor(PEOPLE * random.uniform())];
    counts[Math.round(((opinion + 1) / 2) * (LEVELS.length - 1))]++;
  }
  return counts;
}

function live(days: number): void {
  for (let day = 0; day < days; day++) liveOneDay();
}

live(100);
const rows = Array.from({ length: WEEKS }, (_, week) => {
  live(7);
  return [formatDate(FIRST_WEEK + 7 * DAY * week, "week"), ...poll()];
});
writeFileSync(new URL("../examples/sample.csv", import.meta.url), toCsv(["date", ...LEVELS], rows));
