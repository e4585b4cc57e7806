import { unaccented } from "../words/phrases.js";
import { MONTH_SPELLINGS } from "../words/vocabulary.js";

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl"];
const SHORTEST_NAME = 3;

const monthNames = new Map<string, string[]>();

function namesIn(language: string): string[] {
  if (!monthNames.has(language)) {
    const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
    const nameOf = (month: number): string => unaccented(format.format(Date.UTC(2000, month))).toLowerCase();
    monthNames.set(language, [...Array(12).keys()].map(nameOf));
  }
  return monthNames.get(language) as string[];
}

/** The number, from 1, of a month that is named or abbreviated in English or a western European language; else NaN. */
export function monthNumber(word: string): number {
  const start = unaccented(word).toLowerCase().replace(/\.$/, "");
  if (start.length < SHORTEST_NAME) return Number.NaN;
  if (Object.hasOwn(MONTH_SPELLINGS, start)) return MONTH_SPELLINGS[start];
  for (const language of LANGUAGES) {
    const names = namesIn(language);
    const matches = names.filter((name) => name.startsWith(start));
    if (matches.length === 1) return names.indexOf(matches[0]) + 1;
  }
  return Number.NaN;
}
