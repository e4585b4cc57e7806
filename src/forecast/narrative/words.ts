// Dates, figures and names as an analyst would write them.
import type { Period } from "../../data/series.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** "March 2024", "the week of 4 March 2024", "Q1 2024". */
export function periodName(date: string, period: Period): string {
  const [year, month, day] = date.slice(0, 10).split("-").map(Number);
  const monthName = `${MONTHS[month - 1]} ${year}`;
  const names: Record<Period, string> = {
    hour: `${date.slice(11, 16)} UTC on ${day} ${monthName}`,
    day: `${day} ${monthName}`,
    week: `the week of ${day} ${monthName}`,
    fortnight: `the fortnight of ${day} ${monthName}`,
    month: monthName,
    quarter: `Q${Math.ceil(month / 3)} ${year}`,
    "half-year": `the ${month <= 6 ? "first" : "second"} half of ${year}`,
    year: String(year),
  };
  return names[period];
}

/** The period's name, after its preposition. */
export function during(date: string, period: Period): string {
  return `${period === "hour" ? "at" : period === "day" ? "on" : "in"} ${periodName(date, period)}`;
}

/** The size of a net from −1 to 1, in points. */
export function pointSize(net: number): string {
  return Math.abs(100 * net).toFixed(1);
}

export function signedPoints(net: number): string {
  const size = pointSize(net);
  return Number(size) === 0 ? size : `${net < 0 ? "−" : "+"}${size}`;
}

export function wholePercent(fraction: number): string {
  return `${Math.round(100 * fraction)}%`;
}

/** A chance read from simulated futures is never a certainty. */
export function chanceText(chance: number): string {
  if (chance < 0.01) return "under 1%";
  return chance > 0.99 ? "over 99%" : wholePercent(chance);
}

/** A column's name as words: "slightly worse" for slightly_worse. */
export function asWords(name: string): string {
  return name.replace(/(?<=[\p{L}\p{N}])_+(?=[\p{L}\p{N}])/gu, " ");
}

export function capitalised(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}`;
}

export const EVENT_CAVEAT =
  "An event's effect is a before-and-after comparison: whatever else happened around its dates is counted in it.";
