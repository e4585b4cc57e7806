import { FadingMean, MEDIUM_MEMORY, SHORT_MEMORY } from "./memory.js";
import { eachPart, PARTS, type Parts, type Splitter } from "./parts.js";

/** Each sample is set against the forecasts made at this many periods before it. */
export const SCORED_LEADS = 4;

/** How the forecasts of one sample erred. Lists are by the age of the forecast, newest first. */
export interface ForecastErrors {
  errors: Float64Array[];
  /** What the model expected of their squares. */
  variances: Parts[];
  splitter: Splitter;
  tolerance: number;
  /** The polls of one period err together, so each counts for less than a whole error. */
  weight: number;
}

/** How far the size of errors to come is judged from the latest ones, rather than from all. */
const VOLATILITY_PART = 0.6;
/** Luck alone gives the logarithm of their ratio about this variance, and a smaller departure is mostly ignored. */
const VOLATILITY_LUCK = 0.2;
/** The model's own variances count as this many errors. */
const PRIOR_ERRORS = 12;
/** An error counts for at most this many times the tolerance. */
const CAP = 2.4;

/** The squares of past errors over the model's variances, by which those of the future are scaled. */
export class Calibration {
  private readonly recent = eachPart(() => new FadingMean(SHORT_MEMORY));
  private readonly byAge = eachPart(() => Array.from({ length: SCORED_LEADS }, () => new FadingMean(MEDIUM_MEMORY)));

  /** For the forecasts of one age, in the long run. `prior` is the model's own ratio to the newest's. */
  ratio(part: 0 | 1, age: number, prior = 1): number {
    return this.byAge[part][age].value(age === 0 ? 1 : prior * this.ratio(part, 0), PRIOR_ERRORS);
  }

  /** How stormy the times are: 1 on average. */
  volatility(part: 0 | 1): number {
    const usual = this.ratio(part, 0);
    const ratio = this.recent[part].value(usual, 1) / usual;
    const square = Math.log(ratio) ** 2;
    return 1 + ((VOLATILITY_PART * square) / (square + VOLATILITY_LUCK)) * (ratio - 1);
  }

  /** Of the newest forecast's whole error. */
  expectedSquare({ variances: [variance] }: ForecastErrors): number {
    return PARTS.reduce<number>((sum, part) => sum + variance[part] * this.ratio(part, 0) * this.volatility(part), 0);
  }

  add({ errors, variances, splitter, tolerance, weight }: ForecastErrors): void {
    for (const [age, error] of errors.entries()) {
      splitter.measure(error);
      for (const part of PARTS) {
        const most = CAP * tolerance * this.ratio(part, age) * this.volatility(part);
        const ratio = Math.min(most, splitter.squares[part] / variances[age][part]);
        this.byAge[part][age].add(ratio, weight);
        if (age === 0) this.recent[part].add(ratio, weight);
      }
    }
  }
}
