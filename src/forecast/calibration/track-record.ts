import { addScaled, dot, scale } from "../../numerics/vectors.js";

const MEMORY = 0.995;
const USUAL_LOSS_MEMORY = 0.98;
/** However large its errors, one period counts for at most this many usual ones. */
const LARGEST_SAY = 4;
/** A loss this small is rounding error. */
const ROUNDING = 1e-9;
/** Added to every record, so that candidates that never erred tie. */
const LEAST_LOSS = 1e-3;
/** A weight below e^−14 of the best is not worth its arithmetic. */
const LEAST_LOG_WEIGHT = -14;
/** The evidence counts this much within a family, and this part of that between families, which rare events decide. */
const SHARPNESS = 2;
const BETWEEN_FAMILIES = 0.3;

/** Each observation scores the forecasts made at the four before it, the nearest most. */
export const LEAD_WEIGHTS = [0.4, 0.27, 0.19, 0.14];

export interface Entrant {
  prior: number;
  family: string;
}

/** The entrants' past losses, and the weights that they earn. */
export class TrackRecord {
  private readonly logPriors: Float64Array;
  /** The indices of the entrants in each. */
  private readonly families: number[][];
  private readonly losses: Float64Array;
  private logLikelihoods: number[] = [];
  private evidence = 0;
  private usualSum = 0;
  private usualCount = 0;
  private current: Float64Array;

  constructor(entrants: Entrant[]) {
    this.logPriors = Float64Array.from(entrants, ({ prior }) => Math.log(prior));
    this.families = [...new Set(entrants.map(({ family }) => family))].map((family) =>
      [...entrants.keys()].filter((index) => entrants[index].family === family),
    );
    this.losses = new Float64Array(entrants.length);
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

  /** Sets the evidence on each entrant that its losses do not hold. */
  weighAlso(logLikelihoods: number[]): void {
    this.logLikelihoods = logLikelihoods;
    this.current = this.weightsAmong(() => true);
  }

  /** prior × loss^(−n) is the posterior of an entrant whose n errors are Laplace, of unknown scale. */
  weightsAmong(isEligible: (index: number) => boolean): Float64Array {
    const { logPriors, logLikelihoods, losses } = this;
    const weights = new Float64Array(losses.length);
    const families = this.families.map((members) => members.filter(isEligible)).filter(({ length }) => length > 0);
    const logTotals = families.map((members) => {
      let [best, total] = [-Infinity, 0];
      for (const index of members) {
        weights[index] =
          logPriors[index] +
          (logLikelihoods[index] ?? 0) -
          SHARPNESS * this.evidence * Math.log(losses[index] + LEAST_LOSS);
        best = Math.max(best, weights[index]);
      }
      for (const index of members) {
        weights[index] = relativeWeight(weights[index] - best);
        total += weights[index];
      }
      for (const index of members) weights[index] /= total;
      return BETWEEN_FAMILIES * (best + Math.log(total));
    });
    const best = Math.max(...logTotals);
    const shares = logTotals.map((log) => relativeWeight(log - best));
    const total = shares.reduce((sum, share) => sum + share);
    for (const [family, members] of families.entries())
      for (const index of members) weights[index] *= shares[family] / total;
    return weights;
  }
}

function relativeWeight(log: number): number {
  return log < LEAST_LOG_WEIGHT ? 0 : Math.exp(log);
}
