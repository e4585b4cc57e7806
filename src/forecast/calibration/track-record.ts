import { addScaled, dot, scale } from "../../numerics/vectors.js";

const MEMORY = 0.995;
const USUAL_LOSS_MEMORY = 0.98;
/** However large its errors, one period counts for at most this many usual ones. */
const LARGEST_SAY = 2.5;
/** A loss this small is rounding error. */
const ROUNDING = 1e-9;
/** Added to every record, so that candidates that never erred tie. */
const LEAST_LOSS = 1e-3;
/** A weight below e^−14 of the best is not worth its arithmetic. */
const LEAST_LOG_WEIGHT = -14;
/** How many errors each one counts as. The best candidates differ by little, and at 1 poor ones keep too much weight. */
const SHARPNESS = 2;

/** Each observation scores the forecasts made at the four before it, the nearest most. */
export const LEAD_WEIGHTS = [0.4, 0.27, 0.19, 0.14];

/** The candidates' past losses, and the weights that they earn. */
export class TrackRecord {
  private readonly logPriors: Float64Array;
  private readonly losses: Float64Array;
  private readonly logLikelihoods: Float64Array;
  private evidence = 0;
  private usualSum = 0;
  private usualCount = 0;
  private current: Float64Array;

  constructor(priors: number[]) {
    this.logPriors = Float64Array.from(priors, Math.log);
    this.logLikelihoods = new Float64Array(priors.length);
    this.losses = new Float64Array(priors.length);
    this.current = this.weightsAmong(() => true);
  }

  /** They sum to 1. */
  get weights(): Float64Array {
    return this.current;
  }

  /** Adds one period's losses, in units of the usual loss, so that stormy times do not drown out calm ones. */
  add(losses: Float64Array, evidence: number, noise: number): void {
    const loss = dot(this.current, losses) / (evidence * Math.sqrt(noise));
    this.usualSum = USUAL_LOSS_MEMORY * this.usualSum + loss;
    this.usualCount = USUAL_LOSS_MEMORY * this.usualCount + 1;
    const unit = Math.max(this.usualSum / this.usualCount, loss / LARGEST_SAY, ROUNDING);
    addScaled(scale(this.losses, MEMORY), 1 / (unit * Math.sqrt(noise)), losses);
    this.evidence = MEMORY * this.evidence + evidence;
    this.current = this.weightsAmong(() => true);
  }

  /** Sets the evidence on each candidate that its losses do not hold. */
  weighAlso(logLikelihoods: number[]): void {
    this.logLikelihoods.set(logLikelihoods);
    this.current = this.weightsAmong(() => true);
  }

  /** prior × loss^(−n) is the posterior of a candidate whose n errors are Laplace, of unknown scale. */
  weightsAmong(isEligible: (index: number) => boolean): Float64Array {
    const { logPriors, logLikelihoods, losses } = this;
    const weights = new Float64Array(losses.length).fill(-Infinity);
    let [best, total] = [-Infinity, 0];
    for (let index = 0; index < weights.length; index++) {
      if (!isEligible(index)) continue;
      const fit = SHARPNESS * this.evidence * Math.log(losses[index] + LEAST_LOSS);
      weights[index] = logPriors[index] + logLikelihoods[index] - fit;
      best = Math.max(best, weights[index]);
    }
    for (let index = 0; index < weights.length; index++) {
      weights[index] = weights[index] - best < LEAST_LOG_WEIGHT ? 0 : Math.exp(weights[index] - best);
      total += weights[index];
    }
    return scale(weights, 1 / total);
  }
}
