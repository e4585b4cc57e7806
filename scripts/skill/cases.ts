import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ReadOptions } from "../../src/data/options.js";
import { type Reading, readSeries } from "../../src/data/read-series.js";
import type { Terms } from "../../src/forecast/options.js";

export interface Case {
  name: string;
  file: string;
  options?: ReadOptions;
  /** Whether it had no say in the model's constants. */
  heldOut?: boolean;
  /** Whether it is backtested under each of VARIANTS too. */
  ablated?: boolean;
}

export function readCase({ file, options }: Case, folder: string): Promise<Reading> {
  const path = join(folder, file);
  if (!existsSync(path))
    throw new Error(`${file} is not in ${folder}. results/skill/README.md says where the data come from.`);
  return readSeries(readFileSync(path), options);
}

export const VARIANTS: Record<string, Partial<Terms>> = {
  "With momentum": { momentum: true },
  "Without seasonal": { seasonal: false },
};

const CONCERN = ["very", "somewhat", "not_very", "not_at_all"];

function concern(topic: string, period: "day" | "week"): Case {
  return {
    name: `Concern (${topic}), by ${period}`,
    file: "covid-concern-polls.csv",
    options: { date: "end_date", where: [`subject=concern-${topic}`], levels: CONCERN, period },
  };
}

function group(name: string, file: string, value: string, heldOut = false): Case {
  return { name, file, options: { where: [`group=${value}`] }, heldOut };
}

export const SERIES: Case[] = [
  { name: "Tweets, by day", file: "covid-tweets.csv", ablated: true },
  { name: "Economy Watchers, by month", file: "economy-watchers.csv", ablated: true },
  { name: "Favorability, by week", file: "favorability.csv", ablated: true },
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
  { ...concern("infected", "day"), ablated: true },
  { name: "Valence and arousal, by week", file: "valence-arousal.csv", options: { period: "week" } },
  { name: "Approval, pooled by week", file: "polls-biden-approval.csv", options: { period: "week" } },
  group("Michigan: business now", "michigan-business.csv", "current"),
  group("Michigan: business to come", "michigan-business.csv", "future"),
  group("Michigan: finances now", "michigan-finances.csv", "current", true),
  group("Michigan: finances to come", "michigan-finances.csv", "future", true),
  {
    name: "Biden's favorability, pooled by week",
    file: "polls-biden-favorability.csv",
    options: { period: "week" },
    heldOut: true,
  },
  { ...group("Economy Watchers: car dealers", "panel-watchers-trades.csv", "car dealers", true), ablated: true },
  group("Economy Watchers: travel agents", "panel-watchers-trades.csv", "travel agents", true),
  group("Business: construction", "panel-business-sectors.csv", "NAICS 23", true),
  { ...group("Business: retail", "panel-business-sectors.csv", "NAICS 44", true), ablated: true },
];

function polls(name: string, file: string, heldOut: boolean, levels?: string[]): Case {
  return { name, file, options: { pollster: "pollster", period: "week", levels }, heldOut };
}

export const POLLS: Case[] = [
  polls("Approval", "polls-biden-approval.csv", false),
  polls("Concern (infected)", "polls-concern-infected.csv", false, CONCERN),
  polls("Biden's favorability", "polls-biden-favorability.csv", true),
  polls("Concern (economy)", "polls-concern-economy.csv", true, CONCERN),
];

function panel(name: string, file: string, heldOut = false): Case {
  return { name, file, options: { by: "group" }, heldOut };
}

export const PANELS: Case[] = [
  panel("Economy Watchers, by region", "panel-watchers-regions.csv"),
  panel("Ireland, by age and region", "panel-ireland.csv"),
  panel("Economy Watchers, by trade", "panel-watchers-trades.csv", true),
  panel("Business, by sector", "panel-business-sectors.csv", true),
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
    "economy-watchers.csv, panel-watchers-*.csv",
    "Cabinet Office of Japan; packaged by Suzuki and Sakaji",
    "retarfi/economy-watchers-survey",
    "CC BY 4.0",
  ],
  [
    "Favorability",
    "favorability.csv, polls-biden-favorability.csv",
    "The Economist/YouGov and others, compiled by FiveThirtyEight",
    "Nakiyah24/QFA_Newsletter1_Trump-Analysis",
    "CC BY 4.0 upstream",
  ],
  [
    "Concern",
    "covid-concern-polls.csv, polls-concern-*.csv",
    "FiveThirtyEight",
    "fivethirtyeight/covid-19-polls",
    "not stated",
  ],
  [
    "Approval",
    "polls-biden-approval.csv",
    "FiveThirtyEight",
    "PMCformosa/DATA607_2023_Assignment1",
    "CC BY 4.0 upstream",
  ],
  ["Michigan", "michigan-*.csv", "University of Michigan, Surveys of Consumers", "nwbvt/econ2024", "not stated"],
  [
    "Ireland",
    "panel-ireland.csv",
    "Behaviour & Attitudes; Müller, Pluck and Montano",
    "Irish-Dem-Polling/datasets",
    "not stated",
  ],
  [
    "Business",
    "panel-business-sectors.csv",
    "US Census Bureau (BTOS)",
    "EIG-Research/ai-btos",
    "US government work upstream",
  ],
  [
    "Valence and arousal",
    "valence-arousal.csv",
    "SemEval-2026 Task 2",
    "semeval2026task2/EmotionValArouTimeVariation2026",
    "CC0",
  ],
];
