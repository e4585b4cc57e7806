import { difference, scale, sum } from "../../numerics/vectors.js";
import type { Future, Spread } from "../futures/future.js";
import { SCORED_LEADS } from "./calibration.js";
import { designOf, type Reading, read } from "./components.js";
import { CALM_PATIENCE } from "./filter.js";
import { expectedShares, type Fit, readingAt } from "./fit.js";
import { LARGEST_SAMPLE } from "./measurements.js";
import { eachPart } from "./parts.js";

/** Below this many people, the shares of a sample take too few values for Student's shape. */
const FEW_PEOPLE = 30;
/** Makes up for the largest past errors having been capped, in each part. */
const WIDENING = [1.2, 1.07];

/** Who will take the samples ahead. By default it is the average pollster, with a typical sample. */
export interface Source {
  houses?: Reading["houses"];
  /** Relative to a typical sample's. */
  noise?: number;
  sampleSize?: number;
}

/**
 * The factor on the model's variance in each period ahead. Up to the leads that were scored, it makes the variance that of
 * past errors. It is then raised as far as need be for no period to be surer than the one before.
 */
export function calibrationOf(fit: Fit, horizon: number, part: 0 | 1): number[] {
  const { calibration, origin, ensemble } = fit;
  const { step } = ensemble.estimate;
  const uncertainty = fit.uncertainty[part];
  const modelled = Array.from({ length: origin - step + horizon }, (_, index) => {
    const reading = { ...readingAt(fit, step + index + 1), drivers: readingAt(fit, step).drivers, isUneventful: true };
    return uncertainty.between(reading) + uncertainty.noise;
  });
  let [factor, widest] = [1, 0];
  const factors = modelled.map((variance, age) => {
    // Past errors were measured against a random walk's growth.
    const ratio = variance / (modelled[0] + age * uncertainty.movement);
    if (age < SCORED_LEADS) factor = calibration.ratio(part, age, ratio) / ratio;
    widest = Math.max(widest, WIDENING[part] * factor * variance * calibration.volatility(part));
    return widest / variance;
  });
  return factors.slice(origin - step);
}

function spreadOf(
  fit: Fit,
  part: 0 | 1,
  readings: Reading[],
  factors: number[],
  source: Source,
  isJoint: boolean,
): Spread {
  const uncertainty = fit.uncertainty[part];
  const modelled = readings.map((reading) => Math.max(0, uncertainty.between(reading)));
  const sampling = fit.present.personal[part] / (source.sampleSize ?? fit.noise.typicalSize ?? LARGEST_SAMPLE);
  // Where errors grow faster than the model says, it is the level that strays, not the noise.
  const ofNoise = factors.map((factor) => Math.min(factor, factors[0]));
  const level = modelled.map(
    (variance, index) => factors[index] * variance + (factors[index] - ofNoise[index]) * uncertainty.noise,
  );
  const noise = ofNoise.map((factor, index) =>
    Math.max(factor * uncertainty.noise * (source.noise ?? 1), sampling - level[index]),
  );
  const correlationOf = (i: number, j: number): number =>
    uncertainty.between(readings[i], readings[j]) / Math.sqrt(modelled[i] * modelled[j]) || 0;
  return {
    direction: fit.directions[part],
    level,
    noise,
    ...(isJoint && { correlations: readings.map((_, i) => readings.map((_, j) => correlationOf(i, j))) }),
  };
}

/** One course of errors for each shock that a driver may yet have. */
function driverModes({ drivers, layout, levels, mean, ensemble }: Fit, readings: Reading[]): Future["modes"] {
  const { step: last } = ensemble.estimate;
  const steps = Array.from({ length: readings[readings.length - 1].step - last }, (_, index) => last + index + 1);
  return drivers.flatMap(({ response }, driver) => {
    const effect = read(mean, [[layout.firstDriver + driver, 1]], levels.size);
    const courses = steps.filter((shocked) => response(shocked, shocked) > 0);
    return courses.map((shocked) => readings.map(({ step }) => scale(effect.slice(), response(shocked, step))));
  });
}

/** The part of a surprise in the last survey that the model did not follow is as likely as not to last. */
function breakModes({ ensemble, levels, layout, uncertainty, pollsters }: Fit, horizon: number): Future["modes"] {
  const { sample, splitter, noise, tolerance } = ensemble.measurements.last;
  const left = difference(sample.shares, read(ensemble.estimate.mean, designOf(layout, sample, 0), levels.size));
  splitter.measure(left);
  const usual = CALM_PATIENCE * tolerance * noise * (uncertainty[0].noise + uncertainty[1].noise);
  const beyond = 1 - usual / sum(splitter.squares);
  return pollsters.length === 0 && beyond > 0 ? [new Array(horizon).fill(scale(left, Math.sqrt(beyond / 2)))] : [];
}

/**
 * The distribution of the periods ahead, after any that are skipped, for any source. `isJoint` also works out how they go
 * together, which draws need.
 */
export function futuresOf(fit: Fit, horizon: number, isJoint: boolean, skipped = 0): (source?: Source) => Future {
  const factors = eachPart((part) => calibrationOf(fit, skipped + horizon, part).slice(skipped));
  return (source = {}) => {
    const readings = Array.from({ length: horizon }, (_, index) =>
      readingAt(fit, fit.origin + skipped + index + 1, source.houses),
    );
    const people = source.sampleSize ?? fit.noise.typicalSize ?? LARGEST_SAMPLE;
    return {
      shares: readings.map((reading) => expectedShares(fit, reading)),
      spreads: eachPart((part) =>
        spreadOf(fit, part, readings, factors[part], source, isJoint && source.houses === undefined),
      ),
      modes: [...driverModes(fit, readings), ...breakModes(fit, horizon)],
      ...(people < FEW_PEOPLE && { people: Math.max(1, Math.round(people)) }),
    };
  };
}
