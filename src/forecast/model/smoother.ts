import { addScaled, dot, split } from "../../numerics/vectors.js";
import { type Candidate, type Design, designOf, type Layout, persistenceOf, type Reading, read } from "./components.js";
import { Filter } from "./filter.js";
import { type Measurement, packed } from "./measurements.js";

/** A sum of the state's rows at some time, given all the samples. The variance is in units of the noise. */
export interface Smoothed {
  mean: Float64Array;
  variance: number;
}

/** A period whose underlying shares are wanted. It comes after so many measurements. */
export interface Stop extends Reading {
  time: number;
  after: number;
}

/** What later samples say of the state: de Jong's r, with a column for each level, and its variance N. */
class Hindsight {
  private readonly r: Float64Array[];
  private readonly n: Float64Array[];

  constructor(
    private readonly slots: number,
    private readonly size: number,
  ) {
    this.r = split(new Float64Array(slots * size), slots);
    this.n = split(new Float64Array(slots * slots), slots);
  }

  /** Corrects a filtered sum, which had these covariances with the slots. */
  correct(sum: Smoothed, links: Float64Array): void {
    for (let slot = 0; slot < this.slots; slot++) {
      if (links[slot] === 0) continue;
      addScaled(sum.mean, links[slot], this.r[slot]);
      sum.variance -= links[slot] * dot(this.n[slot], links);
    }
  }

  /** Back through a period in which the slot kept this fraction of itself. */
  fade(slot: number, kept: number): void {
    const { r, n } = this;
    for (let level = 0; level < this.size; level++) r[slot][level] *= kept;
    for (let other = 0; other < this.slots; other++) {
      n[slot][other] *= kept;
      n[other][slot] *= kept;
    }
  }

  /** Back through Kalman's update. */
  takeIn({ slots, weights }: Measurement, error: Float64Array, variance: number, links: Float64Array): void {
    const { r, n } = this;
    const pulls = links.map((_, slot) => dot(n[slot], links) / variance);
    const own = (1 + dot(links, pulls)) / variance;
    for (let slot = 0; slot < this.slots; slot++) if (links[slot] !== 0) addScaled(error, -links[slot], r[slot]);
    for (let term = 0; term < slots.length; term++) {
      const [slot, weight] = [slots[term], weights[term]];
      addScaled(r[slot], weight / variance, error);
      addScaled(n[slot], -weight, pulls);
      for (let other = 0; other < this.slots; other++) n[other][slot] -= weight * pulls[other];
      for (let next = 0; next < slots.length; next++) n[slot][slots[next]] += weight * weights[next] * own;
    }
  }
}

/**
 * Runs one candidate's filter forwards and de Jong's smoother back. It gives the underlying shares at each stop, the house
 * effect in each poll, and the filter as it ended.
 */
export function smooth(
  candidate: Candidate,
  layout: Layout,
  measurements: Measurement[],
  stops: Stop[],
): { levels: Smoothed[]; houses: Smoothed[]; filter: Filter } {
  const size = measurements[0].sample.shares.length;
  const filter = new Filter(candidate, layout, size);
  const hindsight = new Hindsight(layout.slots, size);
  const backwards: (() => void)[] = [];
  let now = measurements[0].sample.time;
  const advanceTo = (time: number): void => {
    const periods = time - now;
    now = time;
    filter.advanceTo(time);
    if (periods > 0)
      backwards.push(() => {
        for (const row of filter.fading) hindsight.fade(row, persistenceOf(row) ** periods);
        const kept = filter.houseKept(periods);
        for (let slot = layout.firstHouse; kept < 1 && slot < layout.slots; slot++) hindsight.fade(slot, kept);
      });
  };
  const watch = (design: Design, slots = packed(design).rows): Smoothed => {
    const links = new Float64Array(layout.slots);
    const sum = {
      mean: read(filter.mean, design, size),
      variance: filter.linksTo(slots, packed(design).weights, links),
    };
    backwards.push(() => hindsight.correct(sum, links));
    return sum;
  };

  const levels: Smoothed[] = [];
  const houses: Smoothed[] = [];
  for (const [index, measurement] of measurements.entries()) {
    const { sample, seating, slots, rows } = measurement;
    advanceTo(sample.time);
    if (seating) backwards.push(() => hindsight.fade(layout.firstHouse + seating.seat, 0));
    filter.predict(measurement);
    filter.weigh(measurement);
    const [error, variance, links] = [filter.error.slice(), filter.variance, filter.links.slice()];
    backwards.push(() => hindsight.takeIn(measurement, error, variance, links));
    filter.update();
    if (sample.pollster !== undefined) houses.push(watch([[rows[rows.length - 1], 1]], slots.slice(-1)));
    for (let stop = stops[levels.length]; stop?.after === index + 1; stop = stops[levels.length]) {
      advanceTo(stop.time);
      levels.push(watch(designOf(layout, stop, 0)));
    }
  }
  for (const step of backwards.reverse()) step();
  return { levels, houses, filter };
}
