import type { ReadOptions } from "../../src/data/options.js";
import type { Series } from "../../src/data/series.js";
import type { Terms } from "../../src/forecast/options.js";
import type { Backtest } from "../../src/forecast/types.js";

export interface Case {
  name: string;
  file: string;
  options?: ReadOptions;
  /** Whether it counts towards the headline figure. */
  headline?: boolean;
}

export interface Result {
  name: string;
  headline: boolean;
  series: Series;
  usual: Backtest;
  /** In the order of VARIANTS. */
  variants: Backtest[];
}

export const VARIANTS: Record<string, Partial<Terms>> = {
  "With kernel": { kernel: true },
  "With momentum": { momentum: true },
  "Without seasonal": { seasonal: false },
};

function concern(topic: string, period: "day" | "week"): Case {
  const levels = ["very", "somewhat", "not_very", "not_at_all"];
  return {
    name: `Concern (${topic}), by ${period}`,
    file: "covid-concern-polls.csv",
    options: { date: "end_date", where: [`subject=concern-${topic}`], levels, period },
  };
}

export const CASES: Case[] = [
  { name: "Tweets, by day", file: "covid-tweets.csv", headline: true },
  { name: "Economy Watchers, by month", file: "economy-watchers.csv", headline: true },
  { name: "Favorability, by week", file: "favorability.csv", headline: true },
  { name: "Tweets, by week", file: "covid-tweets.csv", options: { period: "week" } },
  {
    name: "Tweets, 1 to 14 June, by hour",
    file: "covid-tweets.csv",
    options: { period: "hour", bins: [5], from: "2021-06-01", until: "2021-06-14" },
  },
  { name: "Economy Watchers to 2012, by month", file: "economy-watchers.csv", options: { until: "2012-12-31" } },
  { name: "Favorability, by month", file: "favorability.csv", options: { period: "month" } },
  concern("infected", "week"),
  concern("economy", "week"),
  concern("infected", "day"),
  { name: "Valence and arousal, by week", file: "valence-arousal.csv", options: { period: "week" } },
];

export const CREDITS = [
  [
    "Tweets",
    "covid-tweets.csv",
    "Rabindra Lamsal, GeoCOV19Tweets",
    "LindseyWU/Big-Data-for-Social-Science-Project",
    "not stated",
  ],
  [
    "Economy Watchers",
    "economy-watchers.csv",
    "Cabinet Office of Japan; packaged by Suzuki and Sakaji",
    "retarfi/economy-watchers-survey",
    "CC BY 4.0",
  ],
  [
    "Favorability",
    "favorability.csv",
    "The Economist/YouGov, compiled by FiveThirtyEight",
    "Nakiyah24/QFA_Newsletter1_Trump-Analysis",
    "CC BY 4.0 upstream",
  ],
  ["Concern", "covid-concern-polls.csv", "FiveThirtyEight", "fivethirtyeight/covid-19-polls", "not stated"],
  [
    "Valence and arousal",
    "valence-arousal.csv",
    "SemEval-2026 Task 2",
    "semeval2026task2/EmotionValArouTimeVariation2026",
    "CC0",
  ],
];
