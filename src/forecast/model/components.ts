// The model. For all levels alike, with one row of the state α for each term:
//
//   shares(t) = level + transient + trend + season(t) + event(t) + driver · x(t) + house effect + noise
//   α(t + 1)  = persistence · α(t) + shock
//
// A Layout says where each component's rows are and how a sample reads them; a Candidate says how large they are.

import type { Period } from "../../data/series.js";
import type { Terms } from "../options.js";

/**
 * The first rows: the level, three transients, and the trend. A trend is held as the movement that is still to come,
 * negated: as that fades, the sum of the rows moves on.
 */
export const [LEVEL, QUICK, MIDDLING, SLOW, TREND] = [0, 1, 2, 3, 4];
/** The fraction of each that is left after one period. Every later row keeps all of itself. */
const PERSISTENCES = [1, 0.3, 0.75, 0.95, 0.97];

/** The lags at which an event has an effect of its own. */
export const EVENT_LAGS = Array.from({ length: 15 }, (_, index) => index - 3);
/** A filter's work on a poll grows with the square of this. */
export const MOST_SEATS = 40;

/** One hypothesis about how the series moves. Variances are in units of a typical sample's noise. */
export interface Candidate {
  prior: number;
  /** Of the level's step in one period. */
  levelVariance: number;
  transients: { row: number; variance: number }[];
  /** The transient that takes up a surprise; by default the quick one. */
  shockRow?: number;
  /** Of the slope. */
  trendVariance: number;
  seasonVariance: number;
  /** Of a pollster's house effect, and of its step in one period. */
  houseVariance: number;
  houseStepVariance: number;
  usesDrivers: boolean;
}

/** Plain data, so that it can be posted to a worker. */
export interface Layout {
  /** The periods in a seasonal cycle; 0 when there is none. */
  cycle: number;
  /** The steps at which each event falls. */
  events: number[][];
  /** The first row of each component. `rows` counts them all. */
  firstSeason: number;
  firstEvent: number;
  firstDriver: number;
  firstHouse: number;
  rows: number;
  /** The rows that a covariance holds: all before the house effects, and a seat for some of those. */
  slots: number;
}

const CYCLES: Partial<Record<Period, number>> = { hour: 24, day: 7, month: 12, quarter: 4, "half-year": 2 };

export function cycleOf(period: Period, { seasonal }: Terms): number {
  return seasonal ? (CYCLES[period] ?? 0) : 0;
}

export function layoutOf(cycle: number, events: number[][] = [], drivers = 0, pollsters = 0): Layout {
  const firstSeason = PERSISTENCES.length;
  const firstEvent = firstSeason + cycle;
  const firstDriver = firstEvent + events.length * EVENT_LAGS.length;
  const firstHouse = firstDriver + drivers;
  const slots = firstHouse + Math.min(pollsters, MOST_SEATS);
  return { cycle, events, firstSeason, firstEvent, firstDriver, firstHouse, rows: firstHouse + pollsters, slots };
}

export function persistenceOf(row: number): number {
  return PERSISTENCES[row] ?? 1;
}

/** A copy of a state's mean, as it will stand so many periods on if nothing is seen. Each row has `size` entries. */
export function advanced(mean: Float64Array, size: number, periods: number): Float64Array {
  const later = mean.slice();
  if (periods > 0)
    for (let at = 0; at < PERSISTENCES.length * size; at++) later[at] *= PERSISTENCES[Math.floor(at / size)] ** periods;
  return later;
}

/** What shocks of variance 1 a period add up to, where a period keeps this fraction of the covariance. */
export function accumulated(kept: number, periods: number): number {
  return kept === 1 || periods === 1 ? periods : (1 - kept ** periods) / (1 - kept);
}

/** A weighted sum of rows. */
export type Design = [row: number, weight: number][];

export function read(mean: Float64Array, design: Design, size: number): Float64Array {
  const sum = new Float64Array(size);
  for (let term = 0; term < design.length; term++) {
    const weight = design[term][1];
    for (let level = 0, at = design[term][0] * size; level < size; level++, at++) sum[level] += weight * mean[at];
  }
  return sum;
}

/** What is read of the state: a period, with the drivers' values in it, and the weight of each pollster. */
export interface Reading {
  step: number;
  drivers?: number[];
  houses?: [pollster: number, weight: number][];
  /** Whether to leave the events out. */
  isUneventful?: boolean;
}

export function eventRow({ firstEvent }: Layout, event: number, lag: number): number {
  return firstEvent + event * EVENT_LAGS.length + lag - EVENT_LAGS[0];
}

/** The rows of the events that are felt at a step. */
export function eventRowsAt(layout: Layout, step: number): number[] {
  return layout.events.flatMap((steps, event) =>
    steps.filter((start) => EVENT_LAGS.includes(step - start)).map((start) => eventRow(layout, event, step - start)),
  );
}

/** The expected shares of a period as a sum of rows, from a state that is `lead` periods older. */
export function designOf(
  layout: Layout,
  { step, drivers = [], houses = [], isUneventful }: Reading,
  lead: number,
): Design {
  const design: Design = PERSISTENCES.map((persistence, row) => [row, persistence ** lead]);
  if (layout.cycle > 0) design.push([layout.firstSeason + (step % layout.cycle), 1]);
  if (!isUneventful) for (const row of eventRowsAt(layout, step)) design.push([row, 1]);
  for (const [driver, value] of drivers.entries()) design.push([layout.firstDriver + driver, value]);
  for (const [pollster, weight] of houses) design.push([layout.firstHouse + pollster, weight]);
  return design;
}

/** The covariance of two rows at the start, and that of their shocks in one period. Each pair stands once. */
export type Block = [row: number, other: number, initial: number, shock: number][];

/** The variance of what is not known at all. */
const DIFFUSE = 1e6;
/** The part of the seasonal variance that neighbouring phases do not share, and the part renewed each cycle. */
const SEASON_ROUGHNESS = 0.4;
const SEASON_RENEWAL = 0.02;
/** An event's effect is expected to be about five times a period's usual change, and alike at neighbouring lags. */
const EVENT_VARIANCE = 25;
const EVENT_CORRELATION = 0.5;
/** So wide that it shrinks nothing: the candidates without drivers do that. */
const DRIVER_VARIANCE = 1e4;

function steady(row: number, variance: number): Block {
  return [[row, row, variance, variance * (1 - persistenceOf(row) ** 2)]];
}

/** A shock to a trend changes what is to come, and not the present: the level takes it with the opposite sign. */
function trendBlock(variance: number): Block {
  const row = TREND;
  const [[, , initial, shock]] = steady(row, variance / (1 - persistenceOf(row)) ** 2);
  return [
    [row, row, initial, shock],
    [row, LEVEL, -initial, -shock],
    [LEVEL, LEVEL, initial, shock],
  ];
}

function correlated(first: number, correlations: number[], initial: number, shock: number): Block {
  const block: Block = [];
  for (let i = 0; i < correlations.length; i++) {
    for (let apart = 0; apart <= i; apart++)
      block.push([first + i, first + i - apart, initial * correlations[apart], shock * correlations[apart]]);
  }
  return block;
}

/** By the distance between two phases. The effects sum to 0 over a cycle. */
function seasonalCorrelations(cycle: number): number[] {
  const raw = Array.from({ length: cycle }, (_, apart) =>
    apart === 0 ? 1 : (1 - SEASON_ROUGHNESS) * Math.exp(-4 * Math.sin((Math.PI * apart) / cycle) ** 2),
  );
  const mean = raw.reduce((sum, value) => sum + value, 0) / cycle;
  return raw.map((value) => (value - mean) / (1 - mean));
}

/** The variance of the underlying shares' change in one period. */
export function movementOf({ levelVariance, transients, trendVariance }: Candidate): number {
  const steps = transients.map(({ row, variance }) => 2 * variance * (1 - persistenceOf(row)));
  return steps.reduce((sum, step) => sum + step, levelVariance + trendVariance);
}

/** All the components but the house effects, which join as their pollsters do. */
export function blocksOf(layout: Layout, candidate: Candidate): Block {
  const { cycle, events, firstSeason, firstDriver, firstHouse } = layout;
  const { levelVariance, transients, shockRow = QUICK, trendVariance, seasonVariance: season, usesDrivers } = candidate;
  const eventVariance = EVENT_VARIANCE * (1 + movementOf(candidate));
  const eventCorrelations = EVENT_LAGS.map((_, apart) => EVENT_CORRELATION ** apart);
  const drivers = Array.from({ length: usesDrivers ? firstHouse - firstDriver : 0 }, (_, index) => firstDriver + index);
  return [
    [LEVEL, LEVEL, DIFFUSE, levelVariance],
    ...steady(shockRow, 0),
    ...transients.flatMap(({ row, variance }) => steady(row, variance)),
    ...(trendVariance > 0 ? trendBlock(trendVariance) : []),
    ...(season > 0
      ? correlated(firstSeason, seasonalCorrelations(cycle), season, (season * SEASON_RENEWAL) / cycle)
      : []),
    ...events.flatMap((_, event) =>
      correlated(eventRow(layout, event, EVENT_LAGS[0]), eventCorrelations, eventVariance, 0),
    ),
    ...drivers.flatMap((row) => steady(row, DRIVER_VARIANCE * (1 + movementOf(candidate)))),
  ];
}
