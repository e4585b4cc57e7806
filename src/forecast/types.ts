import type { Period, SeriesAxis } from "../data/series.js";
import type { ProblemSpec } from "../problem/spec.js";
import type { Solution, Status } from "../solver/types.js";

export type Interval = [low: number, high: number];
export type Coverage = "80" | "95";

export interface PeriodIntervals {
  /** For the mean on the first axis. */
  mean: Interval;
  /** For the mean on each axis. */
  means: Interval[];
  shares: Interval[];
  net: Interval;
  nps?: Interval;
}

/** The figures of one distribution. */
export interface Summary {
  shares: number[];
  /** Mean sentiment on the first axis, from −1 to 1. */
  mean: number;
  /** Mean on each axis. */
  means: number[];
  /** Net sentiment on the first axis, from −1 to 1: the share above the middle, less that below. */
  net: number;
  /** On a scale of 0 to 10, the Net Promoter Score, from −100 to 100. */
  nps?: number;
}

export interface ForecastPeriod extends Summary {
  date: string;
  intervals: Record<Coverage, PeriodIntervals>;
}

/** The underlying level of a past period, without sampling noise or leans, as all the data tell it. */
export interface PastPeriod extends ForecastPeriod {
  /** What the data say of the period; null where they have a gap. */
  observed: Summary | null;
}

/** A change of net sentiment, on the scale from −1 to 1. */
export interface NetChange {
  net: number;
  intervals: Record<Coverage, Interval>;
}

/** The last period with data, against what was expected of it. */
export interface Latest {
  date: string;
  observed: Summary;
  /** The period as forecast one period with data earlier; with pollsters, for those who polled in it. */
  expected: ForecastPeriod;
  /** The chance that this forecast gave to a net as low as the observed one, or lower. */
  percentile: number;
  /** Of the observed net, since the period with data before. Where an interval holds 0, noise can explain it. */
  change: NetChange & { since: string };
  /** On a scale of 0 to 10, the same for promoters less detractors: the Net Promoter Score over 100. */
  npsChange?: NetChange;
}

/** The change of the underlying net, from the last period of `history` to the last one forecast. */
export interface Outlook extends NetChange {
  date: string;
  chanceOfRise: number;
  /** On a scale of 0 to 10, the same for the Net Promoter Score over 100. */
  npsChange?: NetChange & { chanceOfRise: number };
}

/** How likely the shares to be observed are to meet a condition. */
export interface Chance {
  question: string;
  /** In each period ahead. */
  periods: number[];
  /** In at least one of them, and in all. */
  ever: number;
  always: number;
}

/** How net departed from its course around an event's dates: a before-and-after comparison, not proof of a cause. */
export interface EventEffect {
  name: string;
  /** The periods that its dates fall in. */
  dates: string[];
  /** `lag` counts periods after the event's own. */
  effect: (NetChange & { lag: number })[];
}

/** The change of net that goes with one more unit of a driver. */
export type DriverEffect = Named<NetChange>;

/** Joint draws of the shares to be observed, as [draw][period][level]. */
export type Paths = number[][][];

export interface PollsterForecast {
  name: string;
  /** How many polls it has made. */
  polls: number;
  /** How far it shifts the mean on the first axis today. */
  lean: number;
  /** The same, on average over its own polls. */
  averageLean?: number;
  leanIntervals: Record<Coverage, Interval>;
  /** What it would report. */
  periods: ForecastPeriod[];
}

/** What would happen in a changed game. */
export interface ScenarioForecast {
  name: string;
  /** The intervals are as wide as the plain forecast's: they take the scenario's assumptions as true. */
  periods: ForecastPeriod[];
  /** What was changed, in plain words. */
  description: string[];
  /** How the search for the changed game's equilibrium ended. */
  status: Status;
  message: string;
}

/** What a stated game makes of one period, past or coming. Lists have an entry for each level. */
export interface InferredPeriod {
  date: string;
  /** Periods after the origin: 0 or less in the window. */
  ahead: number;
  shares: number[];
  /** In the window, the shares that were found, less any leans. */
  surveyed?: number[];
  /** The value function, up to a constant. */
  u: number[];
  /** For each axis, −r ∇u: how far people are pulled in a period. */
  drifts: number[][];
}

/** `estimates` and `fit` come with a stated or learnt game. An unknown function's estimate has a number for each level. */
export interface Forecast extends Pick<Solution, "estimates" | "fit"> {
  format: "mfgcast-forecast";
  version: 1;
  /** Date of the last period seen. */
  origin: string;
  period: Period;
  axes: SeriesAxis[];
  /** With pollsters, what one with no lean would report. */
  periods: ForecastPeriod[];
  /** In the order given. */
  scenarios?: ScenarioForecast[];
  /** With a stated game, the periods of its window and of the forecast. */
  inferred?: InferredPeriod[];
  /** From the highest lean to the lowest. */
  pollsters?: PollsterForecast[];
  /** Every past period up to the origin, gaps included. */
  history?: PastPeriod[];
  latest?: Latest;
  outlook?: Outlook;
  /** The finding, in two to six plain sentences. */
  summary?: string[];
  paths?: Paths;
  /** These three are in the order given. */
  chances?: Chance[];
  events?: EventEffect[];
  drivers?: DriverEffect[];
  /** With the game "learn", the weight that it has earned against the default model, from 0 to 1. */
  gameWeight?: number;
  /** For a group whose data end before the origin, by how many periods. */
  periodsSinceData?: number;
  /** How the minimisation of J ended. */
  status: Status;
  message: string;
  /** How many periods ahead the solution can be believed. */
  trustedPeriods: number;
  /** The fitted model, in plain words. */
  description: string[];
  warnings: string[];
  /** The calibrated problem, or the stated game with its surveys: `solve` on it gives these shares. */
  problem: ProblemSpec;
}

export type Forecaster = "model" | "persistence" | "historicalMean" | "smoothing";

export interface Errors {
  wasserstein: number;
  rankedProbability: number;
  meanError: number;
}

export interface HorizonScores extends Record<Forecaster, Errors> {
  horizon: number;
  /** Where `model` is a stated game, the errors of the forecasts without it. */
  defaultModel?: Errors;
  /** Number of forecasts scored. */
  count: number;
  /** Fraction of outcomes inside the model's intervals. */
  coverage: Record<Coverage, { mean: number; shares: number; net: number }>;
}

export interface PastForecast
  extends Pick<Forecast, "origin" | "status" | "periods" | "paths" | "estimates" | "fit" | "gameWeight"> {
  pollsters?: Pick<PollsterForecast, "name" | "periods">[];
}

export interface Backtest {
  format: "mfgcast-backtest";
  version: 1;
  /** With pollsters, each poll is an outcome; without, each period. */
  scores: HorizonScores[];
  /** Who won, in plain words. */
  verdict: string[];
  warnings: string[];
  forecasts: PastForecast[];
}

export type Named<Result> = { name: string } & Result;

export interface GroupResults<Result> {
  groups: Named<Result>[];
  /** The groups that have no result, and why. */
  skipped: Named<{ reason: string }>[];
  /** Those of all the groups, gathered. */
  warnings: string[];
}

/** A group's place in the total. */
export interface Membership {
  /** Its part of the recent samples; equal parts where their sizes are unknown. The weights sum to 1. */
  weight?: number;
  /** Its part of `total.latest.change.net`. */
  contribution?: number;
}

export interface GroupForecast
  extends GroupResults<Forecast & Membership>,
    Pick<Forecast, "origin" | "period" | "axes" | "summary"> {
  format: "mfgcast-group-forecast";
  version: 1;
  /** All the groups together: its shares are their weighted sum. */
  total?: Forecast;
}

/** `scores` and `verdict` are over the forecasts of all the groups. */
export interface GroupBacktest extends GroupResults<Backtest>, Pick<Backtest, "scores" | "verdict"> {
  format: "mfgcast-group-backtest";
  version: 1;
  /** Of the groups' weighted sum, where they have enough origins in common. */
  total?: Backtest;
}
