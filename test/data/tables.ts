import { expect } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { ReadError } from "../../src/data/read-error.js";
import { readSeries } from "../../src/data/read-series.js";
import type { Observation, Series } from "../../src/data/series.js";

export function csv(rows: unknown[][], separator = ","): string {
  return `${rows.map((row) => row.join(separator)).join("\n")}\n`;
}

/** The date this many days after Monday 1 January 2024. */
export function day(offset: number): string {
  return new Date(Date.UTC(2024, 0, 1 + offset)).toISOString().slice(0, 10);
}

/** A table of counts on these dates. */
export function countsOn(dates: string[]): string {
  return csv([["date", "low", "high"], ...dates.map((date, index) => [date, 100 + index, 200])]);
}

export async function observations(input: string | Uint8Array, options?: ReadOptions): Promise<Observation[]> {
  return (await readSeries(input, options)).series.observations;
}

export async function refusal(input: string | Uint8Array, options?: ReadOptions): Promise<ReadError> {
  const outcome = await readSeries(input, options).catch((error) => error);
  expect(outcome).toBeInstanceOf(ReadError);
  return outcome;
}

/** All that a forecast depends on. The names of levels may differ. */
export function expectSameSeries(actual: Series, expected: Series): void {
  const rounded = ({ axes, period, observations }: Series): unknown => ({
    period,
    levels: axes.map(({ levels }) => levels.length),
    observations: observations.map(({ date, step, shares, sampleSize }) =>
      [date, step, ...shares.map((share) => share.toFixed(9)), sampleSize?.toFixed(6)].join(" "),
    ),
  });
  expect(rounded(actual)).toEqual(rounded(expected));
}
