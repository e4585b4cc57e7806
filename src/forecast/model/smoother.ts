import { addScaled, dot, split } from "../../numerics/vectors.js";
import { type Candidate, type Design, designOf, type Layout, type Reading, read } from "./components.js";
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
    private readonly places: number,
    private readonly size: number,
  ) {
    this.r = split(new Float64Array(places * size), places);
    this.n = split(new Float64Array(places * places), places);
  }

  /** Corrects a filtered sum, which had these covariances with the places. */
  correct(sum: Smoothed, links: Float64Array): void {
    for (let place = 0; place < this.places; place++) {
      if (links[place] === 0) continue;
      addScaled(sum.mean, links[place], this.r[place]);
      sum.variance -= links[place] * dot(this.n[place], links);
    }
  }

  /** Back through a period in which the place kept this fraction of itself. */
  fade(place: number, kept: number): void {
    if (kept === 1) return;
    const { r, n } = this;
    for (let level = 0; level < this.size; level++) r[place][level] *= kept;
    for (let other = 0; other < this.places; other++) {
      n[place][other] *= kept;
      n[other][place] *= kept;
    }
  }

  /** Back through Kalman's update, for a sample of this sum of places. */
  takeIn(terms: Design, error: Float64Array, variance: number, links: Float64Array): void {
    const { r, n } = this;
    const pulls = links.map((_, place) => dot(n[place], links) / variance);
    const own = (1 + dot(links, pulls)) / variance;
    for (let place = 0; place < this.places; place++) if (links[place] !== 0) addScaled(error, -links[place], r[place]);
    for (const [place, weight] of terms) {
      addScaled(r[place], weight / variance, error);
      addScaled(n[place], -weight, pulls);
      for (let other = 0; other < this.places; other++) n[other][place] -= weight * pulls[other];
      for (const [other, factor] of terms) n[place][other] += weight * factor * own;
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
  const places = filter.links.length;
  const hindsight = new Hindsight(places, size);
  const backwards: (() => void)[] = [];
  let now = measurements[0].sample.time;
  const advanceTo = (time: number): void => {
    const periods = time - now;
    now = time;
    filter.advanceTo(time);
    backwards.push(() => {
      for (let place = 0; place < places; place++) hindsight.fade(place, filter.kept(place, periods));
    });
  };
  const watch = (design: Design, slots = packed(design).rows): Smoothed => {
    const links = new Float64Array(places);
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
    const { sample, seating, slots, rows, weights } = measurement;
    advanceTo(sample.time);
    if (seating) backwards.push(() => hindsight.fade(filter.places[layout.firstHouse + seating.seat], 0));
    filter.predict(measurement);
    filter.weigh(measurement);
    const [error, variance, links] = [filter.error.slice(), filter.variance, filter.links.slice()];
    const terms = Array.from(slots, (slot, term): Design[number] => [filter.places[slot], weights[term]]).filter(
      ([place]) => place >= 0,
    );
    backwards.push(() => hindsight.takeIn(terms, error, variance, links));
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
