import type { Group, Observation } from "../../data/series.js";
import { addScaled, difference, scale } from "../../numerics/vectors.js";
import type { Terms } from "../options.js";
import { Ensemble, type Persistence } from "./ensemble.js";
import type { Estimate } from "./estimate.js";

/** The movement that the groups share, in one period. */
export interface CommonPeriod {
  shares: Float64Array;
  estimate: Estimate;
  persistence: Persistence;
}

/** What each group is told of the others. It is plain data, so that it can be posted to a worker. */
export interface Panel {
  /** Every period in which some group has data. Only the dates and steps are kept. */
  calendar: Observation[];
  /** By step. Each rests on the periods up to its own alone. */
  common?: Map<number, CommonPeriod>;
}

/** The weight of its newest value in a group's running offset from the common shares. */
const OFFSET_GAIN = 0.2;

interface Report extends Observation {
  group: number;
}

function reportsByStep(groups: Group[]): Report[][] {
  const byStep = new Map<number, Report[]>();
  // By name, so that the sums do not depend on the order of the rows.
  const sorted = groups.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  for (const [group, { series }] of sorted.entries()) {
    for (const observation of series.observations) {
      if (!byStep.has(observation.step)) byStep.set(observation.step, []);
      byStep.get(observation.step)?.push({ ...observation, group });
    }
  }
  return [...byStep.values()].sort((a, b) => a[0].step - b[0].step);
}

/** The groups' average, each less its usual offset, so that a group that comes or goes does not move it. */
function commonShares(reports: Report[], offsets: Map<number, Float64Array>): Float64Array {
  const known = reports.filter(({ group }) => offsets.has(group));
  const common = new Float64Array(reports[0].shares.length);
  let total = 0;
  for (const { group, shares, sampleSize = 1 } of known.length > 0 ? known : reports) {
    const weight = Math.sqrt(sampleSize);
    addScaled(common, weight, Float64Array.from(shares));
    const offset = offsets.get(group);
    if (offset) addScaled(common, -weight, offset);
    total += weight;
  }
  scale(common, 1 / total);
  for (const { group, shares } of reports) {
    const seen = difference(Float64Array.from(shares), common);
    const usual = offsets.get(group) ?? seen;
    offsets.set(group, addScaled(usual, OFFSET_GAIN, difference(seen, usual)));
  }
  return common;
}

export async function panelOf(groups: Group[], terms: Terms, pause: () => Promise<void>): Promise<Panel> {
  const periods = reportsByStep(groups);
  const calendar = periods.map(([{ date, step }]) => ({ date, step, shares: [] }));
  if (groups.length < 2 || groups.some(({ series }) => series.polls)) return { calendar };
  const ensemble = new Ensemble("series", groups[0].series, terms);
  const offsets = new Map<number, Float64Array>();
  const common = new Map<number, CommonPeriod>();
  for (const reports of periods) {
    const { step } = reports[0];
    const shares = commonShares(reports, offsets);
    const sampleSize = reports.reduce((sum, { sampleSize = 1 }) => sum + sampleSize, 0);
    const estimate = ensemble.observe([{ step, time: step, shares, sampleSize }]);
    common.set(step, { shares, estimate, persistence: ensemble.persistence() });
    await pause();
  }
  return { calendar, common };
}
