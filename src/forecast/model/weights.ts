import { addScaled, scale } from "../../numerics/vectors.js";
import type { Filter } from "./filter.js";
import { evidenceOf } from "./measurements.js";
import { LONG_MEMORY, SHORT_MEMORY } from "./memory.js";
import { eachPart, type Parts } from "./parts.js";

/** A weight below e^−7 of the best is not worth its arithmetic. */
const LEAST_LOG_WEIGHT = -7;
/** The part of the weight that goes by the latest scores alone, which count double: a series can change its ways. */
const RECENT_PART = 0.3;
const RECENT_SHARPNESS = 2;
/** The shape has several dimensions, so its score counts double. */
const SHAPE_SHARPNESS = 2;
/** It counts this much for the mean too, as more evidence of how the series moves, up to a limit: it may move otherwise. */
const SHAPE_SAY = 0.75;
const LOUDEST_SAY = 15;
/** A period seldom moves the shares by more than this part of the variance of one person's answer. */
const USUAL_MOVEMENT = 0.003;

/** Replaces logarithms by weights that sum to 1. */
function normalise(logs: Float64Array): Float64Array {
  let [best, total] = [-Infinity, 0];
  for (let index = 0; index < logs.length; index++) if (logs[index] > best) best = logs[index];
  for (let index = 0; index < logs.length; index++) {
    logs[index] = logs[index] - best < LEAST_LOG_WEIGHT ? 0 : Math.exp(logs[index] - best);
    total += logs[index];
  }
  return scale(logs, 1 / total);
}

/** The weights that the filters earn, for each part: prior × exp(fading sum of their log scores). */
export class ModelWeights {
  /** The caller adds each period's scores to these, and then calls `settle`. */
  readonly scores: Parts<Float64Array>;
  current: Parts<Float64Array>;
  private readonly logPriors: Float64Array;
  private readonly lasting: Parts<Float64Array>;
  private readonly recent: Parts<Float64Array>;
  private people: number | undefined;

  constructor(private readonly filters: Filter[]) {
    const zeros = (): Parts<Float64Array> => eachPart(() => new Float64Array(filters.length));
    [this.scores, this.lasting, this.recent] = [zeros(), zeros(), zeros()];
    this.logPriors = Float64Array.from(filters, ({ candidate }) => Math.log(candidate.prior));
    this.current = this.among();
  }

  /** `people` is the size of a typical sample. In small ones, a recent run is mostly luck. */
  settle(people: number | undefined): void {
    const { scores, lasting, recent } = this;
    for (let part = 0; part < 2; part++) {
      addScaled(scale(lasting[part], LONG_MEMORY), 1, scores[part]);
      addScaled(scale(recent[part], SHORT_MEMORY), RECENT_SHARPNESS, scores[part]);
      scores[part].fill(0);
    }
    // The priors are worked out again once the size has changed by a tenth.
    if (people && !(Math.abs(people / (this.people ?? 0) - 1) < 0.1)) this.expectSamplesOf(people);
    const [usual, latest] = [this.among(), this.weightsBy(recent)];
    const part = RECENT_PART * evidenceOf(people);
    this.current = eachPart((each) => addScaled(scale(usual[each], 1 - part), part, latest[each]));
  }

  /** By the lasting scores, as if there were no other filters. */
  among(isEligible?: (filter: Filter) => boolean): Parts<Float64Array> {
    return this.weightsBy(this.lasting, isEligible);
  }

  /** Variances are relative to the noise, so large ones are unlikely where samples are too small to tell. */
  private expectSamplesOf(people: number): void {
    this.people = people;
    for (const [index, { candidate, movement }] of this.filters.entries()) {
      const size = (movement + candidate.seasonVariance) / (USUAL_MOVEMENT * people);
      this.logPriors[index] = Math.log(candidate.prior) - 2 * (1 - evidenceOf(people)) * Math.log(1 + size);
    }
  }

  private weightsBy(
    [ofMean, ofShape]: Parts<Float64Array>,
    isEligible?: (filter: Filter) => boolean,
  ): Parts<Float64Array> {
    const priors = isEligible
      ? this.logPriors.map((prior, index) => (isEligible(this.filters[index]) ? prior : -Infinity))
      : this.logPriors;
    let best = -Infinity;
    for (let index = 0; index < priors.length; index++) if (ofShape[index] > best) best = ofShape[index];
    const byMean = addScaled(priors.slice(), 1, ofMean);
    for (let index = 0; index < priors.length; index++)
      byMean[index] += Math.max(-LOUDEST_SAY, SHAPE_SAY * (ofShape[index] - best));
    return [normalise(byMean), normalise(addScaled(priors.slice(), SHAPE_SHARPNESS, ofShape))];
  }
}
