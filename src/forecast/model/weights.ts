import { LONG_MEMORY } from "./noise.js";

import { T } from "./tune.js";

const MIX = T("mix", 0.3),
  QM = 1 - T("qm", 0.1),
  QT = T("qt", 2);
/** A weight below e^−12 of the best is not worth its arithmetic. */
const LEAST_LOG_WEIGHT = -12;

/** The weights that models earn by their scores: prior × exp(fading sum of the scores). */
export class ModelWeights {
  /** The caller adds to these, and then calls `settle`. Higher is better. */
  readonly scores: Float64Array;
  /** They sum to 1. Each `settle` makes a new array. */
  weights: Float64Array;
  quick?: Float64Array;
  last?: Float64Array;
  private readonly logPriors: Float64Array;

  constructor(priors: number[]) {
    this.logPriors = Float64Array.from(priors, Math.log);
    this.scores = new Float64Array(priors.length);
    this.weights = this.among(() => true);
  }

  /** Ends a period. */
  settle(): void {
    const { scores } = this;
    this.weights = this.among();
    if (MIX > 0) {
      const long = scores.slice();
      this.quick ??= new Float64Array(scores.length);
      this.last ??= new Float64Array(scores.length);
      for (let i = 0; i < scores.length; i++) {
        this.quick[i] = QM * this.quick[i] + QT * (scores[i] - this.last[i]);
        this.last[i] = scores[i] * LONG_MEMORY;
      }
      scores.set(this.quick);
      const other = this.among();
      scores.set(long);
      for (let i = 0; i < scores.length; i++) this.weights[i] += MIX * (other[i] - this.weights[i]);
    }
    for (let index = 0; index < scores.length; index++) scores[index] *= LONG_MEMORY;
  }

  among(isEligible?: (index: number) => boolean): Float64Array {
    const { logPriors, scores } = this;
    const weights = new Float64Array(scores.length);
    let best = -Infinity;
    for (let index = 0; index < weights.length; index++) {
      weights[index] = !isEligible || isEligible(index) ? logPriors[index] + scores[index] : -Infinity;
      if (weights[index] > best) best = weights[index];
    }
    let total = 0;
    for (let index = 0; index < weights.length; index++) {
      weights[index] = weights[index] - best < LEAST_LOG_WEIGHT ? 0 : Math.exp(weights[index] - best);
      total += weights[index];
    }
    for (let index = 0; index < weights.length; index++) weights[index] /= total;
    return weights;
  }
}
