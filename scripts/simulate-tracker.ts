// Usage: npx tsx scripts/simulate-tracker.ts. Writes the tutorial's simulated tracker, from a fixed seed.
import { writeFileSync } from "node:fs";
import { seededRandom } from "../src/common/random.js";
import { toCsv } from "../src/report/csv.js";

const ANSWERS = ["very_dissatisfied", "dissatisfied", "neutral", "satisfied", "very_satisfied"];
/** A person's answer is the number of these that their mood exceeds. */
const THRESHOLDS = [-1.3, -0.5, 0.3, 1.2];
const REGIONS = [
  { name: "North", people: 900, mood: 0.55 },
  { name: "South", people: 700, mood: 0.4 },
  { name: "West", people: 400, mood: 0.25 },
];
const MONTHS = 48;
/** April 2023 and October 2024, in months from January 2022. Each lowers the mood, which then recovers. */
const FARE_RISES = [15, 33];

const random = seededRandom(3);
const rows: (string | number)[][] = [];
let drift = 0;
for (let month = 0; month < MONTHS; month++) {
  drift = 0.9 * drift + 0.03 * random.normal();
  const late = Math.round(12 + 2 * random.normal());
  const fares = FARE_RISES.reduce((sum, rise) => sum + (month >= rise ? -0.3 * 0.55 ** (month - rise) : 0), 0);
  for (const { name, people, mood } of REGIONS) {
    const trouble = name === "North" && month === MONTHS - 1 ? -0.55 : 0;
    const centre = mood + drift + fares + trouble - 0.012 * (late - 12);
    const counts = ANSWERS.map(() => 0);
    for (let person = 0; person < people; person++) {
      const own = centre + random.normal();
      counts[THRESHOLDS.filter((threshold) => own > threshold).length]++;
    }
    rows.push([new Date(Date.UTC(2022, month)).toISOString().slice(0, 7), name, ...counts, late]);
  }
}
writeFileSync(
  new URL("../examples/tracker.csv", import.meta.url),
  toCsv(["month", "region", ...ANSWERS, "trains_late"], rows),
);
