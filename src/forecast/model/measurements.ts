import { addScaled } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import { type Design, designOf, eventRowsAt, type Layout } from "./components.js";
import { SampleNoise } from "./noise.js";
import { eachPart, type Parts, Splitter } from "./parts.js";
import { type Sample, type Seating, Seats } from "./samples.js";

/** A sample with all that the candidates' filters need to know of it. */
export interface Measurement {
  sample: Sample;
  /** The rows that it reads, their weights, and their slots in the covariance. */
  rows: Int32Array;
  weights: Float64Array;
  slots: Int32Array;
  seating?: Seating;
  /** The variance of its noise. */
  noise: number;
  splitter: Splitter;
  /** The least that each part of an error can be expected to be, squared: the sampling variance. */
  sampling: Parts;
  /** The square of an error is a surprise beyond this many times the expected one. */
  tolerance: number;
  /** Up to this square, it is never one. */
  trifle: number;
  /** The part of a surprise that is taken to last for good. */
  lasting: number;
  /** The row of an event that is felt in it. */
  eventRow?: number;
}

export function packed(design: Design): Pick<Measurement, "rows" | "weights"> {
  return { rows: Int32Array.from(design, ([row]) => row), weights: Float64Array.from(design, ([, weight]) => weight) };
}

/** A series that tells no sample size and never scatters is still not taken to be exact. */
export const LARGEST_SAMPLE = 100_000;
const ROUNDING = 1e-14;
const TOLERANCE = 2.3;
/** In a sample of this many people, a few rare answers are half of what makes an error large. */
const FEW_PEOPLE = 12;
/** It takes more than this many answers to make a surprise. */
const FEWEST_TO_SURPRISE = 3;
/** This part of a surprise lasts, unless it is one poll's; after a silence of so many usual gaps, half. */
const LASTING = 0.01;
const LONG_SILENCE = 12;

/** How far a large error is news rather than luck: 1 for a large sample, and near 0 for one person. */
export function evidenceOf(people = LARGEST_SAMPLE): number {
  return people / (people + FEW_PEOPLE);
}

/** The samples so far, as the filters took them in. */
export class Measurements {
  readonly all: Measurement[] = [];
  readonly noise = new SampleNoise();
  readonly seats = new Seats();
  private people = 0;
  private expected: Float64Array | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly levels: Levels,
  ) {}

  get last(): Measurement {
    return this.all[this.all.length - 1];
  }

  add(sample: Sample): Measurement {
    const { layout, seats } = this;
    const { pollster, step, sampleSize = LARGEST_SAMPLE } = sample;
    const seating = pollster === undefined ? undefined : seats.admit(pollster);
    const { rows, weights } = packed(designOf(layout, sample, 0));
    const slots = rows.map((row) =>
      row < layout.firstHouse ? row : layout.firstHouse + (seats.taken.get(row - layout.firstHouse) as number),
    );
    // An answer that none of a few people gave is not impossible, so the shares are as if one more had given each.
    this.people += sampleSize;
    const splitter = new Splitter(
      this.levels,
      (this.expected ?? sample.shares).map((share) => share + 1 / this.people),
    );
    this.noise.noteSize(sample);
    this.all.push({
      sample,
      rows,
      weights,
      slots,
      seating,
      noise: this.noise.of(sample),
      splitter,
      sampling: eachPart((part) => Math.max(ROUNDING, splitter.personal[part] / sampleSize)),
      tolerance: TOLERANCE / evidenceOf(sampleSize),
      trifle: (FEWEST_TO_SURPRISE / sampleSize) ** 2,
      lasting: this.lastingAt(sample),
      eventRow: eventRowsAt(layout, step).at(-1),
    });
    return this.last;
  }

  /** The next sample is split about the shares that were forecast for the last, moved part of the way to those found. */
  noteError(error: Float64Array): void {
    const { sample, tolerance } = this.last;
    this.expected = addScaled(sample.shares.slice(), 1 / tolerance - 1, error);
  }

  private lastingAt({ step, pollster }: Sample): number {
    const { all } = this;
    if (all.length < 2) return 0;
    const [first, last] = [all[0].sample.step, this.last.sample.step];
    const gaps = Math.max(0, step - last - 1) / Math.max(1, (last - first) / (all.length - 1));
    const least = pollster === undefined ? LASTING : 0;
    return least + ((1 - least) * gaps ** 2) / (gaps ** 2 + LONG_SILENCE ** 2);
  }
}
