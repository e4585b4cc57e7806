import type { Group, Observation, Series } from "../data/series.js";
import { addScaled } from "../numerics/vectors.js";
import { calendarOf } from "./model/panel.js";

/** A group's weight is its part of the samples of this many of its latest periods. */
const RECENT_PERIODS = 12;

/** Equal where some sample size is unknown. Periods after the step `until` are not looked at, unless a group has no others. */
export function weightsOf(groups: Group[], until = Infinity): number[] {
  const sizes = groups.map(({ series: { observations } }) => {
    const recent = observations.filter(({ step }, index) => step <= until || index === 0).slice(-RECENT_PERIODS);
    return recent.reduce((sum, { sampleSize = Number.NaN }) => sum + sampleSize, 0) / recent.length;
  });
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return sizes.map((size) => (Number.isNaN(total) ? 1 / groups.length : size / total));
}

export function weightedSum(weights: number[], rows: number[][]): Float64Array {
  return rows.reduce<Float64Array>(
    (sum, row, group) => addScaled(sum, weights[group], Float64Array.from(row)),
    new Float64Array(rows[0].length),
  );
}

/** A group's latest observation at each step of the calendar; before its first, that one. */
export function carried({ observations }: Series, calendar: Observation[]): Observation[] {
  let index = 0;
  return calendar.map(({ step }) => {
    while (observations[index + 1]?.step <= step) index++;
    return observations[index];
  });
}

/** The groups' drivers, averaged over those groups that give a value. */
function driversOf(groups: Group[], weights: number[]): Series["drivers"] {
  return groups[0].series.drivers?.map(({ name }) => {
    const sums = new Map<number, { date: string; sum: number; weight: number }>();
    for (const [group, { series }] of groups.entries()) {
      for (const { date, step, value } of series.drivers?.find((driver) => driver.name === name)?.values ?? []) {
        const { sum = 0, weight = 0 } = sums.get(step) ?? {};
        sums.set(step, { date, sum: sum + weights[group] * value, weight: weight + weights[group] });
      }
    }
    const values = [...sums].map(([step, { date, sum, weight }]) => ({ date, step, value: sum / weight }));
    return { name, values: values.sort((a, b) => a.step - b.step) };
  });
}

/** The groups' weighted sum in each period. The weights are fixed, so that a change of the sample's mix is no change of mood. */
export function totalOf(groups: Group[], weights: number[], calendar = calendarOf(groups)): Series {
  const { axes, period } = groups[0].series;
  const columns = groups.map(({ series }) => carried(series, calendar));
  const observations = calendar.map(({ date, step }, index) => {
    const own = columns.map((column) => column[index]);
    const variance = own.reduce((sum, { sampleSize = Number.NaN }, group) => sum + weights[group] ** 2 / sampleSize, 0);
    const shares = Array.from(
      weightedSum(
        weights,
        own.map((each) => each.shares),
      ),
    );
    return { date, step, shares, sampleSize: 1 / variance || undefined };
  });
  return { axes, period, observations, drivers: driversOf(groups, weights) };
}
