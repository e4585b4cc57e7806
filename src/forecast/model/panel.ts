import type { Group, Observation } from "../../data/series.js";
import { addScaled, difference, scale } from "../../numerics/vectors.js";
import { floored, levelsOf } from "../levels.js";
import type { Settings } from "../options.js";
import { Calibration, type ForecastErrors, SCORED_LEADS } from "./calibration.js";
import { advanced, cycleOf, layoutOf } from "./components.js";
import { Ensemble } from "./ensemble.js";
import { FadingMean, LONG_MEMORY } from "./memory.js";
import { eachPart, PARTS, type Parts, type Splitter } from "./parts.js";
import type { Sample } from "./samples.js";

/** The movement that the groups share, in one period. It rests on the periods up to its own alone. */
export interface CommonPeriod {
  shares: Float64Array;
  mean: Float64Array;
  /** Of its forecasts, by their age. */
  errors: Float64Array[];
}

/** What each group is told of the others. It is plain data, so that it can be posted to a worker. */
export interface Panel {
  groups: number;
  calendar: Observation[];
  /** By step. */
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

/** Every period in which some group has data. Only the dates and steps are kept. */
export function calendarOf(groups: Group[]): Observation[] {
  const dates = new Map(groups.flatMap(({ series }) => series.observations.map(({ step, date }) => [step, date])));
  return [...dates].map(([step, date]) => ({ date, step, shares: [] })).sort((a, b) => a.step - b.step);
}

/** With pollsters, events or drivers each group stands alone: the common shares would hold part of their effects. */
export async function panelOf(
  groups: Group[],
  { terms, events }: Pick<Settings, "terms" | "events">,
  pause: () => Promise<void>,
): Promise<Panel> {
  const panel = { groups: groups.length, calendar: calendarOf(groups) };
  if (groups.length < 2 || events.length > 0 || groups.some(({ series }) => series.polls || series.drivers?.length))
    return panel;
  const { axes, period } = groups[0].series;
  const ensemble = new Ensemble("series", layoutOf(cycleOf(period, terms)), levelsOf(axes), period, terms);
  const offsets = new Map<number, Float64Array>();
  const common = new Map<number, CommonPeriod>();
  for (const reports of reportsByStep(groups)) {
    const { step } = reports[0];
    const shares = commonShares(reports, offsets);
    const sampleSize = reports.reduce((sum, { sampleSize = Number.NaN }) => sum + sampleSize, 0) || undefined;
    const [found] = ensemble.observe([{ step, time: step, shares, sampleSize }]);
    common.set(step, { shares, mean: ensemble.estimate.mean, errors: found?.errors ?? [] });
    await pause();
  }
  return { ...panel, common };
}

/** The shared forecast starts with half the weight, which counts as this many periods' evidence. */
const PRIOR_PERIODS = 20;

/**
 * A group as the common shares plus an offset. That forecast is blended with the group's own, by the weight that would have
 * given the best score so far.
 */
export class Sharing {
  readonly calibration = new Calibration();
  /** Means of (own error)·(gap between the two errors), and of that gap's square. */
  private readonly record = eachPart(() => ({ gain: new FadingMean(LONG_MEMORY), gap: new FadingMean(LONG_MEMORY) }));
  /** Added to the offsets, as an ensemble needs shares. */
  private base: Float64Array | undefined;

  constructor(
    private readonly common: Map<number, CommonPeriod>,
    private readonly offset: Ensemble,
  ) {}

  /** Returns the errors of the blend, given those of the group's own forecasts. */
  observe(sample: Sample, own: ForecastErrors | undefined): ForecastErrors[] {
    const common = this.common.get(sample.step) as CommonPeriod;
    this.base ??= floored(this.offset.levels, common.shares);
    const [offset] = this.offset.observe([
      { ...sample, shares: addScaled(difference(sample.shares, common.shares), 1, this.base) },
    ]);
    if (!own) return [];
    const { splitter, variances } = own;
    const squaresOf = (change: Float64Array): Float64Array => {
      splitter.measure(change);
      return splitter.squares.slice();
    };
    const weights = this.weights();
    const errors = own.errors.map((error, age) => {
      const shared = addScaled(offset.errors[age].slice(), 1, common.errors[age]);
      const gap = difference(error, shared);
      const [alone, together, apart] = [error, shared, gap].map(squaresOf);
      for (const part of PARTS) {
        const unit = variances[age][part] + (alone[part] + together[part]) / own.tolerance;
        this.record[part].gain.add((alone[part] + apart[part] - together[part]) / (2 * unit), 1 / SCORED_LEADS);
        this.record[part].gap.add(apart[part] / unit, 1 / SCORED_LEADS);
      }
      return splitter.join(eachPart((part) => addScaled(error.slice(), -weights[part], gap)));
    });
    this.calibration.add({ ...own, errors });
    return [{ ...own, errors }];
  }

  /** The blend of the group's own mean at a step with the shared one. */
  blend(own: Float64Array, step: number, splitter: Splitter): Float64Array {
    const { estimate, levels } = this.offset;
    const shared = addScaled(
      advanced(estimate.mean, levels.size, step - estimate.step),
      1,
      (this.common.get(step) as CommonPeriod).mean,
    );
    addScaled(shared.subarray(0, levels.size), -1, this.base as Float64Array);
    const [gap, weights] = [difference(shared, own), this.weights()];
    return splitter.join(eachPart((part) => addScaled(own.slice(), weights[part], gap)));
  }

  private weights(): Parts {
    return eachPart((part) => {
      const { gain, gap } = this.record[part];
      const best = gap.value() > 0 ? Math.min(1, Math.max(0, gain.value() / gap.value())) : 0.5;
      return (gap.count * best + PRIOR_PERIODS / 2) / (gap.count + PRIOR_PERIODS);
    });
  }
}
