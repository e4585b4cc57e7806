import type { Period } from "../../data/series.js";
import { addScaled, difference, split } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import type { Terms } from "../options.js";
import { Calibration, type ForecastErrors, SCORED_LEADS } from "./calibration.js";
import { candidatesFor, type Subject } from "./candidates.js";
import { designOf, eventRowsAt, type Layout, read } from "./components.js";
import { Filter, type Measurement, packed } from "./filter.js";
import { SampleNoise } from "./noise.js";
import { eachPart, type Parts, Splitter } from "./parts.js";
import { type Sample, Seats } from "./samples.js";
import { T } from "./tune.js";
import { ModelWeights } from "./weights.js";

/** A series that tells no sample size and never scatters is still not taken to be exact. */
export const LARGEST_SAMPLE = 100_000;
/** An error is a surprise where its square is this many times the expected one. */
const SURPRISE = T("surprise", 2.8);
/** A sample of this many people has twice that tolerance, as a few rare answers make a large error. */
const FEW_PEOPLE = T("few", 40);
const FIRST = T("first", 1);
const LEAST_VARIANCE = 1e-14;
const NU = T("nu", 4),
  TA = [T("tAm", 1), T("tAs", 2)],
  SAY = T("say", 0.6),
  SAY2 = T("say2", 0),
  PW = T("pw", 0.5),
  PA = T("pa", 1),
  SC = T("sc", 0.6),
  SV = T("sv", 0),
  NUS = T("nus", 4);

/** The average of the filters' means at the end of a period. */
export interface Estimate {
  step: number;
  time: number;
  mean: Float64Array;
}

/** Runs every candidate's filter through the samples, and weighs them by the log score of their forecasts. */
export class Ensemble {
  readonly filters: Filter[];
  readonly weights: Parts<ModelWeights>;
  readonly calibration = new Calibration();
  readonly noise = new SampleNoise();
  readonly seats = new Seats();
  /** Every sample so far, as the filters took it in. */
  readonly measurements: Measurement[] = [];
  /** Newest first. */
  private readonly snapshots: Estimate[] = [];
  private expected: Float64Array | undefined;

  constructor(
    subject: Subject,
    readonly layout: Layout,
    readonly levels: Levels,
    period: Period,
    { momentum }: Terms,
  ) {
    const candidates = candidatesFor(subject, layout, period, momentum);
    this.filters = candidates.map((candidate) => new Filter(candidate, layout, levels.size));
    this.weights = eachPart(() => new ModelWeights(candidates.map(({ prior }) => prior)));
  }

  get estimate(): Estimate {
    return this.snapshots[0];
  }

  /** That of the last sample. */
  get splitter(): Splitter {
    return this.measurements[this.measurements.length - 1].splitter;
  }

  /** Takes in the samples of the next period, and returns how the averaged forecasts of each had erred. */
  observe(samples: Sample[]): ForecastErrors[] {
    const { snapshots } = this;
    const found = samples.flatMap((sample) => this.takeIn(sample, samples.length ** -PW) ?? []);
    for (const each of this.weights) each.settle();
    const { sample, splitter } = this.measurements[this.measurements.length - 1];
    snapshots.unshift({ step: sample.step, time: sample.time, mean: this.mean(splitter) });
    snapshots.splice(SCORED_LEADS);
    return found;
  }

  /** The average of the filters' means, under the weights of each part. */
  mean(splitter: Splitter, weights = eachPart((part) => this.weights[part].weights)): Float64Array {
    const { rows } = this.layout;
    const averages = eachPart((part) => {
      const average = new Float64Array(rows * this.levels.size);
      for (let index = 0; index < this.filters.length; index++)
        if (weights[part][index] > 0) addScaled(average, weights[part][index], this.filters[index].mean);
      return average;
    });
    return splitter.join(averages);
  }

  private measurementOf(sample: Sample): Measurement {
    const { layout, seats } = this;
    const { pollster, step, sampleSize = LARGEST_SAMPLE } = sample;
    const seating = pollster === undefined ? undefined : seats.admit(pollster);
    const { rows, weights } = packed(designOf(layout, sample, 0));
    const slots = rows.map((row) =>
      row < layout.firstHouse ? row : layout.firstHouse + (seats.taken.get(row - layout.firstHouse) as number),
    );
    const splitter = new Splitter(this.levels, this.expected ?? sample.shares);
    this.noise.noteSize(sample);
    return {
      sample,
      rows,
      weights,
      slots,
      seating,
      noise: this.noise.of(sample),
      splitter,
      sampling: eachPart((part) => Math.max(LEAST_VARIANCE, splitter.personal[part] / sampleSize)),
      tolerance: SURPRISE * (1 + FEW_PEOPLE / sampleSize),
      eventRow: eventRowsAt(layout, step).at(-1),
    };
  }

  private takeIn(sample: Sample, weight: number): ForecastErrors | undefined {
    const { filters, measurements } = this;
    const before = measurements.at(-1)?.sample;
    const measurement = this.measurementOf(sample);
    measurements.push(measurement);
    const { splitter, tolerance } = measurement;
    const { squares } = splitter;
    const [variance, movement, seen] = split(new Float64Array(6), 3);
    const canScore = measurements.length > 3;
    const [byMean, byShape] = this.weights;
    const [c0, c1] = eachPart((part) => SC * this.calibration.volatility(part) ** SV);
    const pa = measurement.seating ? FIRST : weight ** PA;
    for (let index = 0; index < filters.length; index++) {
      const filter = filters[index];
      filter.predict(measurement);
      for (let part = 0; part < 2; part++) {
        const share = this.weights[part].weights[index];
        variance[part] += share * filter.scales[part] * filter.variance;
        movement[part] += share * filter.scales[part] * filter.movement;
        seen[part] += share * squares[part];
      }
      if (canScore) {
        const v0 = filter.scales[0] * filter.variance,
          v1 = filter.scales[1] * filter.variance;
        const a = -0.5 * Math.log(v0) - ((NU + 1) / 2) * Math.log(1 + squares[0] / (NU * v0 * c0));
        const b = -0.5 * Math.log(v1) - ((NUS + 1) / 2) * Math.log(1 + squares[1] / (NUS * v1 * c1));
        byMean.scores[index] += pa * (TA[0] * a + SAY * b);
        byShape.scores[index] += pa * (TA[1] * b + SAY2 * a);
      }
      filter.weigh(measurement);
      filter.update();
    }
    this.noise.noteError(
      sample,
      Math.min(Math.sqrt(tolerance) * 1.5, Math.sqrt((seen[0] + seen[1]) / (variance[0] + variance[1]))),
    );
    if (!before || this.snapshots.length === 0) return undefined;

    const variances = this.snapshots.map(({ step }) =>
      eachPart(
        (part) => variance[part] + movement[part] * Math.max(0, sample.step - step - (sample.time - before.time)),
      ),
    );
    const errors = this.snapshots.map(({ time, mean }) =>
      difference(sample.shares, read(mean, designOf(this.layout, sample, sample.time - time), this.levels.size)),
    );
    this.expected = addScaled(difference(sample.shares, errors[0]), 1 / tolerance, errors[0]);
    const found = { errors, variances, splitter, tolerance, weight };
    if (canScore) this.calibration.add(found);
    return canScore ? found : undefined;
  }
}
